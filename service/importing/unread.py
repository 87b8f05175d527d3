"""Refuses a figure in a column of unknown meaning, which may be a sensitivity or a second case."""

from __future__ import annotations

import re

from service.importing.estimates import agrees, derived_u, size_in, weighted
from service.importing.figures import is_figure
from service.importing.grid import Cell
from service.importing.headings import squeezed
from service.importing.log import Log
from service.importing.rows import Row

_CORRELATION = re.compile(r"correl|相关")
_BY_TYPE = re.compile(r"type-?[ab](?![a-z])|[ab]类")
_TOLERANCE = 0.05


def _is_confirmed(row: Row) -> bool:
    """Whether the printed contribution follows from the columns that were read."""
    printed = row.contribution
    if printed is None:
        return False
    u = derived_u(row)
    if row.u and (u is None or not u.unit.measures_same_as(row.u.quantity.unit)):
        u = row.u.quantity
    if (product := weighted(u, row)) is None:
        return True
    size = size_in(product, printed.quantity.unit)
    if row.sensitivity and agrees(printed, abs(float(product.value)), _TOLERANCE):
        return True  # a bare sensitivity may hold the change of unit
    return row.sensitivity is None if size is None else agrees(printed, size, _TOLERANCE)


def _is_harmless(cell: Cell, row: Row, number: int) -> bool:
    line = row.line
    if cell.column in line.header.informative or not is_figure(cell.text):
        return True
    heading = squeezed(line.header.heading(cell.column))
    if _CORRELATION.search(heading):
        return not re.search("[1-9]", cell.text)
    if _BY_TYPE.match(heading) and cell.text in (line["u"].text, line["contribution"].text):
        return True
    is_counter = not heading and cell.column < min(line.header.columns.values(), default=0) and cell.text == str(number)
    return is_counter or _is_confirmed(row)


def refuse_unread_figures(rows: list[Row], log: Log) -> None:
    """Each column once. A cell that has a fault already gets no second."""
    refused: set[tuple[int, int]] = set()
    faulty = {fault.pointer for fault in log.faults}
    for number, row in enumerate(rows, 1):
        for cell in [] if row.is_negligible else row.line.unread:
            column = (id(row.line.header), cell.column)
            if column not in refused and cell.pointer not in faulty and not _is_harmless(cell, row, number):
                refused.add(column)
                heading = row.line.header.heading(cell.column)
                variant = "correlation" if _CORRELATION.search(squeezed(heading)) else "unread_figure"
                log.refuse(cell, variant, text=cell.text)
