"""Makes a measurand of one budget found in the file."""

from __future__ import annotations

import re
from collections import Counter
from typing import Any

from rules.folding import fold
from service.importing.components import ComponentWriter
from service.importing.coverage import read_coverage
from service.importing.drafts import Draft
from service.importing.estimates import combined, contribution_of, size_in
from service.importing.figures import Figure, is_number, read_figure, settle_decimal_commas, split_prefix, try_figure
from service.importing.grid import Cell
from service.importing.headings import NUMERIC_ROLES, unit_or_none
from service.importing.log import Log
from service.importing.rows import Row, RowReader
from service.importing.scales import apply_scales
from service.importing.subtotals import nest
from service.importing.totals import read_totals, take_result_row, total_cells, totals_in_columns
from service.importing.unread import refuse_unread_figures
from units.text import QuantityError
from units.unit import NUMBER, Unit

_REPEATABILITY = re.compile("repeatab|重复")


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
    totals = [cells[-1] for line in draft.totals.values() if (cells := total_cells(line))]
    written = [_written_unit(cell) for cell in (*totals, *(line[role] for line in draft.lines)) if is_number(cell.text)]
    in_cells = next((unit for unit in written if unit), None)
    headed = next((header.units[role] for role in roles if role in header.units), None)
    if headed and in_cells and totals and all(written) and not headed.measures_same_as(in_cells):
        log.note(header.cells[0].line, "cells_over_heading", unit=in_cells.symbol)
        return in_cells
    if unit := headed or declared or (in_cells if role in roles or (totals and written[0]) else None):
        return unit
    of_results = {unit for line in draft.lines if (unit := unit_or_none(line["result_unit"].text))}
    of_inputs = (*header.units.values(), *written, *(unit_or_none(line["unit"].text) for line in draft.lines))
    others = of_results or {unit for unit in of_inputs if unit}
    unit = NUMBER if header.is_relative else others.pop() if len(others) == 1 else None
    if unit:
        log.note(header.cells[0].line, "unit_inferred", unit=unit.symbol)
    return unit


def _unique_ids(rows: list[Row], log: Log) -> None:
    seen: Counter[str] = Counter()
    for row in rows:
        seen[row.id] += 1
        if seen[row.id] > 1:
            renamed = f"{row.id}#{seen[row.id]}"
            log.note(row.line.cells[0].line, "renamed", id=row.id, new=renamed)
            row.id = renamed


def _refuse_large_negligibles(rows: list[Row], unit: Unit, bare_unit: Unit, log: Log) -> None:
    """A lab may drop a small source, but not one that outweighs all that it counts."""
    marked = [row for row in rows if row.is_negligible]
    counted = combined(rows, unit) if marked else None
    reader = RowReader(unit, bare_unit, Log())  # cells that are not used need not be readable
    for row in marked if counted is not None else []:
        unmarked = reader.read_inputs(row)
        figure, size = unmarked.value or unmarked.u or unmarked.contribution, size_in(contribution_of(unmarked), unit)
        if figure and size and size > (counted or 0):
            log.refuse(figure.cell, "not_negligible", id=row.id)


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
    draft.totals = totals_in_columns(draft, log) | draft.totals
    cells = [line[role] for line in draft.lines for role in NUMERIC_ROLES] + list(draft.settings.values())
    cells += [claim.cell for claim in draft.claims]
    cells += [cell for line in draft.totals.values() for cell in line.cells] + [
        c for b in draft.readings for c in b.cells
    ]
    if not settle_decimal_commas(cells, log):  # a column held as text keeps the points that were typed
        for role in NUMERIC_ROLES:
            settle_decimal_commas([line[role] for line in draft.lines], log)
    apply_scales(draft, log)
    declared = _declared_unit(draft, unit_option, log)
    unit = _budget_unit(draft, declared, log)
    if unit is None:
        log.refuse(header.cells[max(header.columns.values(), default=0)], "no_unit")
        return None
    # Beside cells in per cent, a bare 5×10⁻⁶ is a pure number, unless a heading or a line says otherwise.
    bare_unit = declared or (NUMBER if unit.is_ratio and not header.units else unit)
    for later in draft.headers[1:]:
        if header.units and not (later.units or declared):
            log.note(later.cells[0].line, "unit_carried", unit=bare_unit.symbol)
            if header.scales:
                log.refuse(later.cells[max(later.columns.values(), default=0)], "scale_unclear")
    reader = RowReader(unit, bare_unit, log)
    rows = [reader.read(line, f"#{number}") for number, line in enumerate(draft.lines, 1)]
    _unique_ids(rows, log)
    refuse_unread_figures(rows, log)
    top_level = nest(rows, log)
    result = None if "u_c" in draft.totals or header.has_limits else take_result_row(top_level, log)
    _refuse_large_negligibles(top_level, unit, bare_unit, log)
    readings = _attach_readings(draft, rows, bare_unit, log)
    writer = ComponentWriter(unit, takes_limits, log)
    stated, factors = read_totals(draft, bare_unit if unit.is_ratio else unit, log)
    stated |= {"u_c": result} if result else {}
    totals = read_coverage(draft, top_level, stated, factors, log) | ({"stated": stated} if stated else {})
    measurand: dict[str, Any] = {"name": draft.title.text[:2000]} if draft.title else {}
    measurand["unit"] = unit.symbol
    measurand |= {
        key: read_figure(cell, declared or unit, log) for key, cell in draft.settings.items() if key != "unit"
    }
    measurand["budget"] = {"components": [writer.write(row, unit) for row in top_level], **totals}
    if readings:
        measurand["repeatability"] = {"readings": readings}
    return {key: value for key, value in measurand.items() if value}
