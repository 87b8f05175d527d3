"""Reads a table's header, which may take two rows."""

from __future__ import annotations

from service.importing.figures import is_nothing, is_number
from service.importing.grid import Cell
from service.importing.headings import NUMERIC_ROLES, Header, read_heading, total_in, unit_or_none
from service.importing.log import Log


def is_second_row(row: list[Cell]) -> bool:
    """Whether a row holds only units or further headings."""
    own = [cell.text for cell in row if not is_nothing(cell.text) and not cell.is_continuation]
    if not own:
        return True  # only dashes, for columns without a unit
    units = [text != "1" and unit_or_none(text) is not None for text in own]
    # One heading alone, such as "Type B", opens a section of the table.
    return (any(units) or len(own) > 1) and all(
        is_unit or read_heading(text)[0] for text, is_unit in zip(own, units, strict=True)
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


def _settle(found: dict[int, str], body: list[list[Cell]]) -> None:
    """Decides the headings that mean one thing or another by their neighbours and their cells."""
    for column, role in found.items():
        roles = set(found.values())
        if role == "component":
            texts = [row[column].text for row in body if column < len(row) and row[column].text]
            if 2 * sum(map(is_number, texts)) > len(texts):
                found[column] = "contribution" if roles & {"u", "sensitivity"} else "u"
            else:
                found[column] = "name" if "name" not in roles else "symbol" if "symbol" not in roles else "unused"
        elif role == "value":  # beside a half-width, it is the estimate
            has_means = roles & {"distribution", "divisor", "type"}
            found[column] = "half_width" if "half_width" not in roles and has_means else "unused"
        elif role == "expanded":  # each row's own U, or else the budget's
            found[column] = "half_width" if "divisor" in roles and not roles & {"half_width", "value"} else "unused"
        elif role == "error_item":
            found[column] = "name"


def read_header(top: list[Cell], second: list[Cell], body: list[list[Cell]], log: Log) -> Header:
    cells = top + [Cell(top[0].sheet, top[0].row, column) for column in range(len(top), len(second))]
    headings = {cell.column: _heading(cell, second) for cell in cells}
    found = {column: role for column, (role, _) in headings.items() if role}
    _settle(found, body)
    header = Header(cells)
    for cell in cells:
        role, unit_text = found.get(cell.column, "unused"), headings[cell.column][1]
        if role == "unused" and total_in(cell.text) in ("u_c", "U"):
            header.totals[cell.column] = cell
        if role == "relative_u":
            header.is_relative = True
            role = "u" if {"contribution", "sensitivity"} & set(found.values()) else "contribution"
        if role in header.columns and role in NUMERIC_ROLES:
            log.refuse(cell, "column_twice", heading=cell.text, other=cells[header.columns[role]].text)
        elif role != "unused" and role not in header.columns:
            header.columns[role] = cell.column
            if unit_text and (unit := unit_or_none(unit_text)):
                header.units[role] = unit
            elif unit_text and role in NUMERIC_ROLES:
                log.refuse(cell, "heading_unit", heading=cell.text, unit=unit_text)
    return header
