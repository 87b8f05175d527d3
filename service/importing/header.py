"""Reads a table's header, which may take two rows."""

from __future__ import annotations

import re
import unicodedata

from service.importing.column_roles import ColumnRoles
from service.importing.figures import is_nothing, is_number
from service.importing.grid import Cell
from service.importing.headings import (
    AMOUNT_ROLES,
    NUMERIC_ROLES,
    Header,
    is_informative_heading,
    read_heading,
    total_in,
    unit_or_none,
)
from service.importing.log import Log

# A positive power is left out, as "u ×10³" may mean that the figures have been multiplied already.
_SCALE = re.compile(r"[×x*]?\s*10\^?\(?[-−]([0-9]{1,2})\)?\s*(.*)")


def is_second_row(row: list[Cell]) -> bool:
    """Whether a row holds only units or further headings."""
    own = [cell.text for cell in row if not is_nothing(cell.text) and not cell.is_continuation]
    if not own:
        return True  # only dashes, for columns without a unit
    units = [text != "1" and unit_or_none(text) is not None for text in own]
    # One heading alone, such as "Type B", opens a section of the table.
    return (any(units) or len(own) > 1) and all(
        is_unit or (read_heading(text)[0] and not is_number(text)) for text, is_unit in zip(own, units, strict=True)
    )


def _heading(top: Cell, second: list[Cell]) -> tuple[str | None, str | None]:
    role, unit = read_heading(top.text)
    below = second[top.column] if top.column < len(second) else None
    if below is None or below.is_continuation or is_nothing(below.text):
        return role, unit
    lower_role, lower_unit = read_heading(below.text)
    is_unit = unit_or_none(below.text) is not None and (
        lower_role is None or role in ("half_width", "value", "u", "contribution")
    )
    if role and is_unit:
        return role, below.text
    return lower_role or role, lower_unit or unit


def _read_unit(header: Header, role: str, cell: Cell, text: str, log: Log) -> None:
    scale = _SCALE.fullmatch(unicodedata.normalize("NFKC", text)) if role in (*AMOUNT_ROLES, "sensitivity") else None
    if unit := unit_or_none((scale[2] or "1") if scale else text):
        header.units[role] = unit
        header.scales |= {role: -int(scale[1])} if scale else {}
    elif role in NUMERIC_ROLES:
        log.refuse(cell, "heading_unit", heading=cell.text, unit=text)


def read_header(top: list[Cell], second: list[Cell], body: list[list[Cell]], log: Log) -> Header:
    cells = top + [Cell(top[0].sheet, top[0].row, column) for column in range(len(top), len(second))]
    headings = {cell.column: _heading(cell, second) for cell in cells}
    found = ColumnRoles(cells, headings, body, log).settled()
    header = Header(cells)
    for cell in cells:
        role, unit_text = found.get(cell.column, "unused"), headings[cell.column][1]
        if role == "unused" and total_in(cell.text) in ("u_c", "U"):
            header.totals[cell.column] = cell
        if role == "relative_u":
            header.is_relative = True
            role = "u" if {"contribution", "sensitivity"} & set(found.values()) else "contribution"
        if role in header.columns and role in (*NUMERIC_ROLES, "unit"):
            log.refuse(cell, "column_twice", heading=cell.text, other=cells[header.columns[role]].text)
        elif role in ("estimate", "informative", *header.columns):
            header.informative.add(cell.column)
        elif role != "unused":
            header.columns[role] = cell.column
            if unit_text:
                _read_unit(header, role, cell, unit_text, log)
        elif is_informative_heading(cell.text):
            header.informative.add(cell.column)
    if header.scales.keys() & AMOUNT_ROLES:
        for role in AMOUNT_ROLES:  # a column would take on its neighbour's unit, but not its power of ten
            if role in header.columns and role not in header.units:
                log.refuse(cells[header.columns[role]], "scale_unclear")
    return header
