"""Reads the figures of one row, each with the unit that its cell, its heading or the table gives it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from budgets.distributions import distribution_named
from rules.folding import fold
from service.importing.drafts import Line
from service.importing.figures import Figure, is_negligible, is_nothing, read_figure, split_prefix
from service.importing.headings import unit_or_none
from service.importing.log import Log
from service.importing.readings import split_list
from units.real import ONE
from units.unit import NUMBER, Unit, conversion

_COVERAGE = re.compile(r"[\s,，;；(（]*(?:k\s*[=＝]\s*([^\s)）]+)|(?<=[\s,，(（])([123])\s?σ)[)）]?$")
_TWO_VALUES = re.compile(r"[0-9].*[\u4e00-\u9fff]{2}\s*[0-9]")
_FACTOR = re.compile(r"(?P<before>[^Δ]*?)[×·*]?\s*Δ[^Δ+×*/²^-]*(?P<after>/[√0-9.]+)?")


@dataclass(slots=True)
class Row:
    line: Line
    id: str
    name: str
    is_negligible: bool = False
    value: Figure | None = None
    prefix: str = ""
    """What the value calls itself: the s of "s=0.21"."""
    readings: list[Figure] = field(default_factory=list)
    distribution: str | None = None
    divisor: Figure | None = None
    factor: Figure | None = None
    u: Figure | None = None
    sensitivity: Figure | None = None
    contribution: Figure | None = None
    members: list[Row] = field(default_factory=list)

    @property
    def is_type_a(self) -> bool:
        return fold(self.line["type"].text).removeprefix("type").strip().startswith("a")

    @property
    def has_source(self) -> bool:
        return self.value is not None or bool(self.readings) or self.is_negligible


class RowReader:
    def __init__(self, unit: Unit, bare_unit: Unit, log: Log) -> None:
        """`unit` is the budget's; `bare_unit` is for a number that neither cell nor heading gives a unit."""
        self._unit = unit
        self._bare_unit = bare_unit
        self._log = log

    def read(self, line: Line, default_id: str) -> Row:
        symbol, name = line.labels
        row = Row(line, symbol or default_id, name)
        if any(
            is_negligible(line[role].text)
            for role in ("half_width", "raw", "formula", "distribution", "u", "contribution", "result")
        ):
            figures = [line[role].text for role in ("half_width", "raw") if not is_negligible(line[role].text)]
            row.is_negligible = True
            if not all(map(is_nothing, figures)):
                self._log.note(line.cells[0].line, "marked_negligible", id=row.id)
        elif line.header.has_limits:
            self._read_limit(row)
        else:
            self._read_uncertainty(row)
        return row

    def read_inputs(self, row: Row) -> Row:
        """A row that is marked negligible, as it would be without the mark."""
        unmarked = Row(row.line, row.id, row.name)
        (self._read_limit if row.line.header.has_limits else self._read_uncertainty)(unmarked)
        return unmarked

    def _check_unit(self, line: Line, role: str, figure: Figure | None, unit_role: str = "unit") -> None:
        """A column of units must not contradict the heading or the cell of the figure that it belongs to."""
        cell = line[unit_role]
        own = None if is_nothing(cell.text) else unit_or_none(cell.text)
        if figure is None or own is None:
            return
        other = line.header.units.get(role) if figure.is_bare else figure.quantity.unit
        # An input of another kind, such as a temperature among lengths, can only be in its row's unit.
        is_clear = role in ("half_width", "raw") or not figure.is_bare
        if other and conversion(own, other) != ONE and not (is_clear and conversion(own, other) is None):
            self._log.refuse(cell, "two_units", unit=cell.text, other=other.symbol)

    def _read_contribution(self, row: Row, role: str, unit: Unit, has_inputs: bool) -> None:
        """A single column of units is the inputs'; in a row without inputs, it can only be the contribution's."""
        line = row.line
        unit_role = "result_unit" if has_inputs or "result_unit" in line.header.columns else "unit"
        own = self._own_unit(line, unit_role)
        if own and unit_role == "unit" and not own.measures_same_as(unit) and "sensitivity" in line.header.columns:
            own = None
        row.contribution = read_figure(line[role], own or unit, self._log, is_input=False)
        if own:
            self._check_unit(line, role, row.contribution, unit_role)

    def _unit_for(self, line: Line, *roles: str) -> Unit:
        return next((line.header.units[role] for role in roles if role in line.header.units), self._bare_unit)

    def _own_unit(self, line: Line, role: str = "unit") -> Unit | None:
        cell = line[role]
        if is_nothing(cell.text):
            return None
        unit = unit_or_none(cell.text)
        if unit is None:
            self._log.refuse(cell, "row_unit", unit=cell.text)
        return unit

    def _read_uncertainty(self, row: Row) -> None:
        line, log, own = row.line, self._log, self._own_unit(row.line)
        units = line.header.units
        value_unit = own or self._unit_for(line, "half_width", "readings", "u", "contribution")
        row.divisor = read_figure(line["divisor"], NUMBER, log)
        self._read_distribution(row)
        cell = line["half_width"]
        listed = split_list(line["readings"] if line["readings"].text else cell)
        if len(listed) > 2 or (line["readings"].text and not is_nothing(line["readings"].text)):
            row.readings = [
                figure for part in listed if (figure := read_figure(part, units.get("readings", value_unit), log))
            ]
        else:
            row.prefix, text = split_prefix(cell.text)
            row.value = read_figure(cell, value_unit, log, self._without_coverage(row, "half_width", text))
        # With no unit of its own, u(xi) is in that of its input, unless it is the only result column.
        is_result = "contribution" not in line.header.columns and "sensitivity" not in line.header.columns
        input_unit = row.value.quantity.unit if row.value and not (is_result or line.header.is_relative) else value_unit
        u_unit = self._own_unit(line, "u_unit") or units.get("u") or own or input_unit
        row.u = read_figure(line["u"], u_unit, log, is_input=False)
        self._check_unit(line, "half_width", row.value)
        self._check_unit(line, "u", row.u, "u_unit" if row.has_source or "u_unit" in line.header.columns else "unit")
        sensitivity_unit = self._own_unit(line, "sensitivity_unit") or units.get("sensitivity", NUMBER)
        row.sensitivity = read_figure(line["sensitivity"], sensitivity_unit, log)
        self._check_unit(line, "sensitivity", row.sensitivity, "sensitivity_unit")
        result_unit = units.get("contribution") or (self._bare_unit if self._unit.is_ratio else self._unit)
        self._read_contribution(row, "contribution", result_unit, has_inputs=row.has_source or row.u is not None)

    def _without_coverage(self, row: Row, role: str, text: str) -> str:
        """Moves the k of "0.02 (k=2)", "normal, k=2" or "normal, 2σ" to the divisor."""
        match = _COVERAGE.search(text[-40:])
        if match is None:
            return text
        cell = row.line[role]
        k = read_figure(cell, NUMBER, self._log, match[1] or match[2])
        if k and row.divisor and k.quantity != row.divisor.quantity:
            self._log.refuse(cell, "two_divisors", k=k.text, divisor=row.divisor.text)
        row.divisor = row.divisor or k
        return text[: -len(match[0])]

    def _read_distribution(self, row: Row) -> None:
        cell = row.line["distribution"]
        text = self._without_coverage(row, "distribution", cell.text)
        if not is_nothing(text):
            row.distribution = distribution_named(text) or {"r": "rectangular", "n": "normal"}.get(fold(text))
            if row.distribution is None and row.divisor is None:
                self._log.refuse(cell, "distribution", text=cell.text)
            elif row.distribution is None or row.distribution == "trapezoidal":
                self._log.note(cell.place, "divisor_alone", text=cell.text)
                row.distribution = None

    def _read_limit(self, row: Row) -> None:
        line, log = row.line, self._log
        raw, formula = line["raw"], line["formula"].text.rpartition("=")[2].strip()
        for cell in (raw, line["result"]):
            if _TWO_VALUES.search(cell.text[:200]):
                log.refuse(cell, "two_values", text=cell.text)
                return
        self._read_contribution(row, "result", self._unit_for(line, "result", "raw"), not is_nothing(raw.text))
        match = _FACTOR.fullmatch(formula[:200])
        if raw.text.count("=") > 1 or ("Δ" in line["formula"].text and match is None):
            return  # a formula in other quantities, which leaves the printed result
        row.value = read_figure(raw, self._own_unit(line) or self._unit_for(line, "raw", "result"), log)
        self._check_unit(line, "raw", row.value)
        if match and (match["before"].strip() or match["after"]):
            text = (match["before"].strip() or "1") + (match["after"] or "")
            row.factor = read_figure(line["formula"], NUMBER, log, text)
