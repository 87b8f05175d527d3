"""Decides what a row's figures mean, and writes it as a component."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from budgets.guesses import averaged_by, is_largest_of, is_nearer, is_resolution_divisor, readings_averaged
from rules.folding import fold
from service.importing.figures import Figure, is_nothing, read_figure
from service.importing.grid import Cell
from service.importing.headings import AMOUNT_ROLES
from service.importing.log import Log
from service.importing.rows import Row
from units.quantity import Quantity
from units.real import ONE, Real
from units.unit import NUMBER, Unit, conversion

_RESOLUTION = re.compile("resolution|分辨|分度")
_INFINITE = re.compile(r"∞|inf(?:inity|inite)?|无穷大?")
_AT_LEAST = re.compile(r"(?:>=?|[＞≥⩾])\s*([0-9]+)")

Fields = dict[str, Any]
"""A component whose quantities are still `Figure`s."""


class ComponentWriter:
    def __init__(self, unit: Unit, takes_limits: bool, log: Log) -> None:
        self._unit = unit
        self._takes_limits = takes_limits
        self._log = log

    def write(self, row: Row, target: Unit | None) -> Fields:
        """`target` is the unit that the row must reach; None inside a group that has its own sensitivity."""
        fields: Fields = {"id": row.id, **({"name": row.name[:2000]} if row.name else {})}
        if row.is_negligible:
            return fields | {"negligible": True}
        if row.members:
            fields |= self._group(row, target)
        elif row.line.header.has_limits:
            fields |= self._limit(row)
        else:
            fields |= self._uncertainty(row, target)
        dof = row.line["dof"]
        if least := _AT_LEAST.fullmatch(dof.text):
            self._log.note(dof.place, "dof_at_least", text=dof.text, dof=least[1])
            fields["dof"] = read_figure(dof, NUMBER, self._log, least[1])
        elif not is_nothing(dof.text):
            fields["dof"] = "∞" if _INFINITE.fullmatch(fold(dof.text)) else read_figure(dof, NUMBER, self._log)
        fields["stated"] = {key: figure for key, figure in fields.get("stated", {}).items() if figure}
        return {key: value for key, value in fields.items() if value}

    def _note(self, row: Row, key: str, **values: object) -> None:
        self._log.note(row.line.cells[0].line, key, id=row.id, **values)

    def _empty(self, row: Row) -> Fields:
        cells = [row.line[role] for role in AMOUNT_ROLES if role in row.line.header.columns]
        if all(cell.text and is_nothing(cell.text) for cell in cells):
            self._note(row, "struck_out")
        elif not any(fault.pointer == cell.pointer for fault in self._log.faults[-8:] for cell in cells):
            self._log.refuse(cells[0] if cells else row.line.cells[0], "no_figure", id=row.id)
        return {"negligible": True}

    def _limit(self, row: Row) -> Fields:
        value, printed = row.value, row.contribution
        fits = value is not None and conversion(value.quantity.unit, self._unit) is not None
        if value and printed and fits and "formula" not in row.line.header.columns:
            # With no formula, a result unlike its raw figure holds a factor that the table does not give.
            fits = conversion(printed.quantity.unit, self._unit) is None or (
                value.quantity.difference_in(self._unit) == printed.quantity.difference_in(self._unit)
            )
        if value and (fits or printed is None):
            return {"limit": value, "factor": row.factor, "stated": {"contribution": printed}}
        if printed is None:
            return self._empty(row)
        self._note(row, "as_printed")
        return {"limit": printed}

    def _sensitivity(self, row: Row, source: Unit, target: Unit | None) -> tuple[bool, Figure | None]:
        """Whether the source can reach the target, and the sensitivity with which it does."""
        given = row.sensitivity
        is_one = given is None or given.quantity == Quantity(ONE, NUMBER)
        if target is None or given is None or is_one or given.quantity.unit != NUMBER:
            reached = source if given is None else source * given.quantity.unit
            return target is None or conversion(reached, target) is not None, None if is_one else given
        factor = conversion(source, target)
        if factor == ONE or (factor is not None and not self._converts_too(row, given, factor, target)):
            return True, given
        if factor is None and (
            abs(given.quantity.value) == ONE or (row.u and not row.u.quantity.unit.measures_same_as(source))
        ):
            return False, given
        self._log.note(given.cell.place, "sensitivity_unit", number=given.text, unit=(target / source).symbol)
        return True, given.in_unit(target / source)

    def _converts_too(self, row: Row, given: Figure, factor: Real, target: Unit) -> bool:
        """Whether a bare sensitivity already turns μm into mm, which must then not be done twice."""
        size, before, after = abs(given.quantity.value), row.u or row.value, row.contribution
        if before and after and conversion(after.quantity.unit, target) is not None:
            if conversion(before.quantity.unit, target) != factor:
                return False
            plain = before.quantity.value * size
            return is_nearer(after.quantity.difference_in(target), plain, plain * factor)
        if is_nearer(size, factor, ONE):
            self._log.refuse(given.cell, "converting_sensitivity", number=given.text)
        return False

    def _uncertainty(self, row: Row, target: Unit | None) -> Fields:
        first = row.value or (row.readings[0] if row.readings else None)
        if first is not None:
            reaches, sensitivity = self._sensitivity(row, first.quantity.unit, target)
            if reaches or not (row.u or row.contribution):
                u = row.u if row.u and row.u.quantity.unit.measures_same_as(first.quantity.unit) else None
                if row.u and not u:
                    self._log.note(row.u.cell.place, "other_dimension")
                return self._source(row, first) | {
                    "sensitivity": sensitivity,
                    "stated": {"u": u, "contribution": row.contribution},
                }
        if row.u is not None:
            reaches, sensitivity = self._sensitivity(row, row.u.quantity.unit, target)
            if reaches or row.contribution is None:
                self._note(row, "as_printed" if first else "only_u")
                return {
                    "standard": self._as_input(row.u),
                    "sensitivity": sensitivity,
                    "stated": {"contribution": row.contribution},
                }
        if row.contribution is None:
            return self._empty(row)
        self._note(row, "contribution_as_printed")
        return {"standard": self._as_input(row.contribution)}

    def _as_input(self, printed: Figure) -> Figure:
        return (printed.cell.stored and read_figure(printed.cell, printed.quantity.unit, self._log)) or printed

    def _source(self, row: Row, first: Figure) -> Fields:
        divisor, name, prefix = row.divisor, row.distribution, fold(row.prefix)
        averaged = averaged_by(divisor.quantity.value) if divisor else 1
        if row.readings:
            return self._readings(row, averaged)
        is_s = prefix.startswith("s") or (row.is_type_a and name in (None, "normal", "t") and not prefix)
        if is_s and averaged is not None:
            if divisor is None:
                self._note(row, "single_reading")
            return {"s": first, "averaged": averaged}
        if divisor is None and row.prefix.startswith("u"):
            return {"standard": first}
        if divisor is None and name is None and self._takes_limits:
            return {"limit": first}
        if divisor is None and name in (None, "normal", "t"):
            cell = row.line["divisor" if "divisor" in row.line.header.columns else "half_width"]
            self._log.refuse(cell, "no_divisor", id=row.id)
        elif divisor and _RESOLUTION.search(fold(row.name)) and is_resolution_divisor(divisor.quantity.value):
            return {"resolution": first}
        elif divisor and row.prefix.startswith("U"):
            return {"expanded": first, "k": divisor}
        return {"half_width": first, "distribution": name, "divisor": divisor}

    def _readings(self, row: Row, averaged: int | None) -> Fields:
        unit, printed = row.readings[0].quantity.unit, row.u or (None if row.sensitivity else row.contribution)
        if row.divisor and averaged is None:
            self._log.refuse(row.divisor.cell, "readings_divisor")
        elif row.divisor is None:
            figures = [*row.readings, *([printed] if printed else [])]
            if printed and all(figure.quantity.unit.measures_same_as(unit) for figure in figures):
                values = [figure.quantity.difference_in(unit) for figure in row.readings]
                averaged = readings_averaged(values, printed.quantity.difference_in(unit))
            self._note(row, "averaged", count=averaged)
        return {"readings": row.readings, "averaged": averaged or 1}

    def _group(self, row: Row, target: Unit | None) -> Fields:
        own = row.sensitivity
        has_own = own is not None and own.quantity != Quantity(ONE, NUMBER)
        members = row.members
        if own and has_own and all(m.sensitivity and m.sensitivity.quantity == own.quantity for m in members):
            self._note(row, "shared_sensitivity")
            members = [replace(m, sensitivity=None, contribution=None) if m.has_source or m.u else m for m in members]
        elif has_own:
            members = [replace(m, contribution=None) if m.has_source or m.u else m for m in members]
            self._note(row, "member_contributions")
        first = next((figure for m in members for figure in (m.u, m.value) if figure), None)
        inner = row.u or first
        _, sensitivity = (
            self._sensitivity(row, inner.quantity.unit, target)
            if inner and has_own
            else (True, own if has_own else None)
        )
        fields: Fields = {"components": [self.write(member, None if has_own else target) for member in members]}
        sizes = [figure.quantity for m in members if (figure := m.contribution or m.u)]
        printed = row.u or row.contribution
        if (
            printed
            and any(_RESOLUTION.search(fold(m.name)) for m in members)
            and len(sizes) == len(members)
            and is_largest_of(printed.quantity, sizes)
        ):
            self._note(row, "largest_only")
            fields["combine"] = "max"
        return fields | {"sensitivity": sensitivity, "stated": {"u": row.u, "contribution": row.contribution}}


def as_json(value: Any, pointer: str, unit: Unit, cells: dict[str, Cell]) -> Any:
    """Writes out the figures, and remembers which cell each field came from."""
    if isinstance(value, Figure):
        cells[pointer] = value.cell
        return value.as_json(
            NUMBER
            if pointer.rpartition("/")[2] in ("divisor", "factor", "sensitivity", "k", "probability", "dof")
            else unit
        )
    if isinstance(value, list):
        return [as_json(item, f"{pointer}/{index}", unit, cells) for index, item in enumerate(value)]
    if isinstance(value, dict):
        return {key: as_json(item, f"{pointer}/{key}", unit, cells) for key, item in value.items()}
    return value
