"""Makes a measurand of one budget found in the file."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from rules.folding import fold
from service.importing.components import ComponentWriter, Fields
from service.importing.figures import Figure, is_number, read_figure, settle_decimal_commas, split_prefix, try_figure
from service.importing.grid import Cell
from service.importing.headings import NUMERIC_ROLES, Header, total_in, unit_or_none
from service.importing.layout import Draft, Line
from service.importing.log import Log
from service.importing.rows import Row, RowReader
from service.importing.subtotals import nest
from units.text import QuantityError
from units.unit import NUMBER, Unit

_K = re.compile(r"[\s,，;；(（]*k\s*[=＝]\s*([√0-9.]+)[)）]?")
_REPEATABILITY = re.compile("repeatab|重复")
_RESULT_ROLES = ("contribution", "result", "u")


def _total_cells(line: Line) -> list[Cell]:
    """The numbers of a total's row, without any "k=2", the result last."""
    cells = []
    for cell in line.cells:
        text = re.sub(
            r"(?<=[^\W\d])\s*[(（][0-9.]+\s*[^\s()（）]+[)）]$", "", _K.sub("", cell.text[:300])
        )  # 5.1 mV (1.2 ℃)
        text = text.rpartition("=")[2] if cell is not line["formula"] and is_number(text.rpartition("=")[2]) else text
        is_other = any(cell is line[role] for role in ("dof", "number", "formula"))
        if (is_number(text) or cell.problem) and not (is_other or cell.is_continuation):
            cells.append(Cell(cell.sheet, cell.row, cell.column, text.strip(), cell.stored, cell.problem))
    used = set(line.header.columns.values())
    cells = [cell for cell in cells if cell.column in used] or cells
    column = next((line.header.columns[role] for role in _RESULT_ROLES if role in line.header.columns), None)
    return sorted(cells, key=lambda cell: cell.column == column)


def _totals_in_columns(draft: Draft, log: Log) -> dict[str, Line]:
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


def _written_unit(cell: Cell) -> Unit | None:
    try:
        figure = try_figure(cell, split_prefix(cell.text)[1], NUMBER)
    except QuantityError:
        return None
    return None if figure.is_bare else figure.quantity.unit


def _declared_unit(draft: Draft, option: Unit | None, log: Log) -> Unit | None:
    cell = draft.settings.get("unit")
    unit = unit_or_none(cell.text) if cell else None
    if cell and unit is None:
        log.refuse(cell, "row_unit", unit=cell.text)
    if cell and unit and option and unit != option:
        log.refuse(cell, "setting_twice", other=option.symbol)
    return unit or option


def _budget_unit(draft: Draft, declared: Unit | None, log: Log) -> Unit | None:
    header = draft.lines[0].header
    # With sensitivities, the inputs' unit says nothing of the result's.
    roles = ["contribution", "result"] + ([] if "sensitivity" in header.columns else ["u", "half_width", "raw"])
    role = next((role for role in (*roles, "u", "half_width") if role in header.columns), "half_width")
    totals = [cells[-1] for name, line in draft.totals.items() if name != "k" and (cells := _total_cells(line))]
    written = [_written_unit(cell) for cell in (*totals, *(line[role] for line in draft.lines)) if is_number(cell.text)]
    in_cells = next((unit for unit in written if unit), None)
    headed = next((header.units[role] for role in roles if role in header.units), None)
    if headed and in_cells and totals and all(written) and not headed.measures_same_as(in_cells):
        log.note(header.cells[0].line, "cells_over_heading", unit=in_cells.symbol)
        return in_cells
    if unit := headed or declared or (in_cells if role in roles or (totals and written[0]) else None):
        return unit
    others = {
        unit
        for unit in (*header.units.values(), *written, *(unit_or_none(line["unit"].text) for line in draft.lines))
        if unit
    }
    unit = NUMBER if header.is_relative else others.pop() if len(others) == 1 else None
    if unit:
        log.note(header.cells[0].line, "unit_inferred", unit=unit.symbol)
    return unit


def _totals(draft: Draft, unit: Unit, log: Log) -> Fields:
    budget: Fields = {"stated": {}}
    for name, line in draft.totals.items():
        cells = _total_cells(line)
        is_k_alone = name == "k" or (len(cells) == 1 and cells[0].column == line.header.columns.get("divisor"))
        if cells and not is_k_alone:
            own_unit = next((line.header.units[role] for role in _RESULT_ROLES[:2] if role in line.header.units), unit)
            budget["stated"][name] = read_figure(cells.pop(), own_unit, log, is_input=False)
        said = [Cell(c.sheet, c.row, c.column, match[1]) for c in line.cells if (match := _K.search(c.text[:300]))]
        for cell in said + cells:
            is_k = name != "u_c" and "%" not in cell.text
            k = read_figure(cell, NUMBER, log) if is_k else None
            if k and budget.setdefault("k", k).quantity != k.quantity:
                log.refuse(cell, "two_divisors", k=k.text, divisor=budget["k"].text)
            elif not is_k:
                log.note(cell.place, "cell_unused", text=cell.text)
    budget["stated"] = {name: figure for name, figure in budget["stated"].items() if figure}
    return {key: value for key, value in budget.items() if value}


def _unique_ids(rows: list[Row], log: Log) -> None:
    seen: Counter[str] = Counter()
    for row in rows:
        seen[row.id] += 1
        if seen[row.id] > 1:
            renamed = f"{row.id}#{seen[row.id]}"
            log.note(row.line.cells[0].line, "renamed", id=row.id, new=renamed)
            row.id = renamed


def _attach_readings(draft: Draft, rows: list[Row], unit: Unit, log: Log) -> list[Figure]:
    """Readings that stand apart are the repeatability test's, and its row's too if that has no source of its own."""
    readings = [
        f for block in draft.readings for cell in block.cells if (f := read_figure(cell, block.unit or unit, log))
    ]
    if not readings:
        return []
    lacking = [row for row in rows if not row.has_source and not row.members]
    owners = [row for row in lacking if _REPEATABILITY.search(fold(row.name))] or [
        row for row in lacking if row.is_type_a
    ]
    place = draft.readings[0].label.place
    if len(owners) == 1 and not owners[0].line.header.has_limits:
        owners[0].readings = readings
        log.note(place, "readings_for_row", count=len(readings), id=owners[0].id)
    else:
        log.note(place, "readings_for_test", count=len(readings))
    return readings


def build_measurand(draft: Draft, unit_option: Unit | None, takes_limits: bool, log: Log) -> dict[str, Any] | None:
    """Its quantities are still `Figure`s."""
    header = draft.lines[0].header
    draft.totals = _totals_in_columns(draft, log) | draft.totals
    cells = [line[role] for line in draft.lines for role in NUMERIC_ROLES] + list(draft.settings.values())
    cells += [cell for line in draft.totals.values() for cell in line.cells] + [
        c for b in draft.readings for c in b.cells
    ]
    if not settle_decimal_commas(cells, log):  # a column held as text keeps the points that were typed
        for role in NUMERIC_ROLES:
            settle_decimal_commas([line[role] for line in draft.lines], log)
    declared = _declared_unit(draft, unit_option, log)
    unit = _budget_unit(draft, declared, log)
    if unit is None:
        log.refuse(header.cells[max(header.columns.values())], "no_unit")
        return None
    # Beside cells in per cent, a bare 5×10⁻⁶ is a pure number, unless a heading or a line says otherwise.
    bare_unit = declared or (NUMBER if unit.is_ratio and not header.units else unit)
    reader = RowReader(unit, bare_unit, log)
    rows = [reader.read(line, f"#{number}") for number, line in enumerate(draft.lines, 1)]
    _unique_ids(rows, log)
    top_level = nest(rows, log)
    readings = _attach_readings(draft, rows, bare_unit, log)
    writer = ComponentWriter(unit, takes_limits, log)
    totals = _totals(draft, bare_unit if unit.is_ratio else unit, log)
    if "k" not in totals and not header.has_limits:
        log.note(header.cells[0].line, "k_assumed")
    measurand: dict[str, Any] = {"name": draft.title.text[:2000]} if draft.title else {}
    measurand["unit"] = unit.symbol
    measurand |= {
        key: read_figure(cell, declared or unit, log) for key, cell in draft.settings.items() if key != "unit"
    }
    measurand["budget"] = {"components": [writer.write(row, unit) for row in top_level], **totals}
    if readings:
        measurand["repeatability"] = {"readings": readings}
    return {key: value for key, value in measurand.items() if value}
