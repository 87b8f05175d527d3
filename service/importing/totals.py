"""Reads a budget's printed u_c and U."""

from __future__ import annotations

import re

from service.importing.claims import without_claims
from service.importing.drafts import Draft, Line
from service.importing.estimates import agrees, combined
from service.importing.figures import Figure, is_figure, is_number, read_figure
from service.importing.grid import Cell
from service.importing.headings import Header, is_estimate_heading, split_unit, squeezed, total_in
from service.importing.log import Log
from service.importing.rows import Row
from units.unit import Unit

_RESULT_ROLES = ("contribution", "result", "u")
_NAMES_THE_RESULT = re.compile(r"uc.*|u\(y\)|y|result|measurand|output|rss|合成|(?:测量)?结果|被测量|输出量")
_TOLERANCE = 0.02


def total_cells(line: Line) -> list[Cell]:
    """The numbers of a total's row, without any "k=2", the result last."""
    cells = []
    for cell in line.cells:
        # The second unit of "5.1 mV (1.2 ℃)" is left out.
        text = re.sub(r"(?<=[^\W\d])\s*[(（][0-9.]+\s*[^\s()（）]+[)）]$", "", without_claims(cell.text[:300]))
        last = re.split("[=＝≈]", text)[-1]
        text = last if cell is not line["formula"] and is_number(last) else text
        is_other = any(cell is line[role] for role in ("dof", "number", "formula"))
        if (is_number(text) or cell.problem) and not (is_other or cell.is_continuation):
            cells.append(Cell(cell.sheet, cell.row, cell.column, text.strip(), cell.stored, cell.problem))
    used = set(line.header.columns.values())
    cells = [cell for cell in cells if cell.column in used] or cells
    column = next((line.header.columns[role] for role in _RESULT_ROLES if role in line.header.columns), None)
    return sorted(cells, key=lambda cell: cell.column == column)


def totals_in_columns(draft: Draft, log: Log) -> dict[str, Line]:
    """u_c and U may each have a column, with one figure in it."""
    header, totals = draft.lines[0].header, {}
    for column, heading in header.totals.items():
        below = [
            cells[column] for cells in (header.cells, *(line.cells for line in draft.lines)) if column < len(cells)
        ]
        figures = [cell for cell in below if is_number(cell.text) and not cell.is_continuation]
        if len({cell.text for cell in figures}) == 1:
            totals[total_in(heading.text) or ""] = Line(Header([]), [heading, figures[0]])
        elif figures:
            log.note(figures[0].place, "column_unused", heading=heading.text)
    return totals


def _unit_of(line: Line, unit: Unit) -> Unit:
    """A total is in the unit of its label, else of its own table, as tables that were joined may differ."""
    header = line.header
    labelled = [split_unit(without_claims(cell.text[:300]).strip())[1] for cell in line.own[:2]]
    roles = ("contribution", "result", *(() if "sensitivity" in header.columns else ("u", "half_width")))
    headed = [header.units[role] for role in roles if role in header.units]
    return next((own for own in labelled + headed if own and own.measures_same_as(unit)), unit)


def read_totals(draft: Draft, unit: Unit, log: Log) -> tuple[dict[str, Figure], list[Cell]]:
    """The printed totals, and the other numbers in the row of U, which can only be its k."""
    stated: dict[str, Figure] = {}
    factors = []
    for name, line in draft.totals.items():
        cells = total_cells(line)
        is_k_alone = len(cells) == 1 and cells[0].column == line.header.columns.get("divisor")
        if cells and not is_k_alone:
            figure = read_figure(cells.pop(), _unit_of(line, unit), log, is_input=False)
            stated |= {name: figure} if figure else {}
        for cell in cells:
            if name == "U" and "%" not in cell.text:
                factors.append(cell)
            else:
                log.note(cell.place, "cell_unused", text=cell.text)
    return stated, factors


def take_result_row(rows: list[Row], log: Log) -> Figure | None:
    """Removes a last row that gives u_c under the measurand's own symbol, as in EA-4/02.

    It must equal the root sum of squares of the rest. That may be chance, so it must also look like a result.
    """
    *others, last = rows
    printed = last.contribution or last.u
    if not others or printed is None or last.has_source or last.members or last.sensitivity:
        return None
    size = combined(others, printed.quantity.unit)
    if size is None or not agrees(printed, size, _TOLERANCE):
        return None
    line = last.line
    is_named = any(_NAMES_THE_RESULT.fullmatch(squeezed(label)) for label in line.labels)
    stands_out = last.u is None and len(others) > 1 and all(row.has_source or row.u for row in others)
    has_estimate = any(is_estimate_heading(line.header.heading(c.column)) and is_figure(c.text) for c in line.unread)
    # In ua, ub, uc, the last is only the third.
    is_third = last.id == "uc" and others[-1].id == "ub" and bool(last.name)
    if (is_named and not is_third) or (stands_out and has_estimate):
        log.note(line.cells[0].line, "result_row")
        rows.pop()
        return printed
    if stands_out or is_third or not any(line.labels):
        log.refuse(printed.cell, "result_or_component", text=printed.text)
    return None
