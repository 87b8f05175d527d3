"""Decides the headings that mean one thing or another, by their neighbours and their cells."""

from __future__ import annotations

import re
from contextlib import suppress

from service.importing.figures import is_nothing, is_number, split_prefix, try_figure
from service.importing.grid import Cell
from service.importing.headings import squeezed, unit_or_none
from service.importing.log import Log
from units.quantity import Quantity
from units.text import QuantityError
from units.unit import NUMBER, conversion

_SYMBOL = re.compile(r"u[\w().,'\- ]{0,14}")
_MARKS_A_LIMIT = re.compile(r"±|[ksUa]\s*[=＝]")
_DIVISORS = (0.8, 7)  # from 1 to √(4×12), with room for rounding


class ColumnRoles:
    """Besides the roles that are read, a column may become "estimate", "informative" or "unused"."""

    def __init__(
        self, cells: list[Cell], headings: dict[int, tuple[str | None, str | None]], body: list[list[Cell]], log: Log
    ) -> None:
        self._cells, self._body, self._log = cells, body, log
        self._unit_texts = {column: unit for column, (_, unit) in headings.items()}
        self._found = {column: role for column, (role, _) in headings.items() if role}

    def settled(self) -> dict[int, str]:
        self._settle_labels()
        self._settle_amounts()
        self._settle_units()
        return self._found

    def _settle_labels(self) -> None:
        found = self._found
        found |= {column: "name" for column, role in found.items() if role == "error_item"}
        for column, role in found.items():
            texts = self._texts(column) if role in ("u", "relative_u") else []
            if sum(_SYMBOL.fullmatch(text) is not None for text in texts) > 2 * sum(map(is_number, texts)):
                found[column] = self._free("symbol", "name")
        for column, role in found.items():
            if role == "component":
                texts = self._texts(column)
                if 2 * sum(map(is_number, texts)) > len(texts):
                    found[column] = "contribution" if self._has("u", "sensitivity") else "u"
                else:
                    found[column] = self._free("name", "symbol")

    def _settle_amounts(self) -> None:
        found = self._found
        if self._has("half_width", "value") and not self._has("contribution"):
            # As in M3003, ui to the right of ci is the product.
            for column, role in found.items():
                is_ui = role == "u" and re.match(r"ui(?!\(x)", squeezed(self._cells[column].text))
                if is_ui and found.get(column - 1) == "sensitivity":
                    found[column] = "contribution"
        if self._has("relative_u") and self._has("u") and not self._has("contribution", "sensitivity"):
            # The inputs are in their own units, and only the relative figures can be combined.
            found |= {column: "informative" for column, role in found.items() if role in ("u", "half_width", "value")}
        for column, role in found.items():
            if role == "value":
                found[column] = self._value_role(column)
        for column, role in found.items():
            if role == "expanded":  # each row's own U, or else the budget's
                found[column] = "half_width" if self._has("divisor") and not self._has("half_width") else "unused"

    def _settle_units(self) -> None:
        """Of several columns of units, each is that of the column before it."""
        found = self._found
        units = [column for column, role in found.items() if role == "unit"]
        for column in units if len(units) > 1 else []:
            before = found.get(column - 1)
            if before in ("estimate", "informative") or (before == "u" and self._has("half_width")):
                found[column] = "u_unit" if before == "u" else "informative"
            elif before in ("contribution", "result", "sensitivity"):
                found[column] = "sensitivity_unit" if before == "sensitivity" else "result_unit"

    def _has(self, *roles: str) -> bool:
        return any(role in self._found.values() for role in roles)

    def _free(self, *roles: str) -> str:
        return next((role for role in roles if not self._has(role)), "informative")

    def _texts(self, column: int) -> list[str]:
        return [row[column].text for row in self._body if column < len(row) and not is_nothing(row[column].text)]

    def _value_role(self, column: int) -> str:
        """A column headed Value may hold half-widths, standard uncertainties or the inputs' estimates."""
        heading, has_means = self._cells[column], self._has("distribution", "divisor", "type")
        if self._has("half_width") or (self._has("expanded") and self._has("divisor") and not self._has("u")):
            return "estimate"
        if self._has("u", "relative_u", "contribution"):
            if not has_means:
                return "estimate"
            return self._beside_u(column) if self._has("u") and "±" not in heading.text else "half_width"
        if self._has("divisor"):
            return "half_width"
        labels = "".join(
            squeezed(self._cells[other].text)
            for other, role in self._found.items()
            if role in ("symbol", "name") and not re.search("来源|source", squeezed(self._cells[other].text))
        )
        beside = [text for other, role in self._found.items() if role == "distribution" for text in self._texts(other)]
        if has_means and any(map(_MARKS_A_LIMIT.search, [heading.text, *self._texts(column), *beside])):
            return "half_width"
        if re.search("标准不确定度|standardunc", labels) or ("不确定度分量" in labels and not has_means):
            self._log.note(heading.place, "value_as_u", heading=heading.text)
            return "u"
        self._log.refuse(heading, "value_column", heading=heading.text)
        return "u"

    def _quantity(self, row: list[Cell], column: int) -> Quantity | None:
        if column < len(row) and is_number(row[column].text):
            unit = unit_or_none(self._unit_texts[column] or "1") or NUMBER
            with suppress(QuantityError):
                return try_figure(row[column], split_prefix(row[column].text)[1], unit).quantity
        return None

    def _beside_u(self, column: int) -> str:
        """A half-width is its u times a divisor; an estimate is anything, and often zero."""
        u_column = next(other for other, role in self._found.items() if role == "u")
        ratios = []
        for row in self._body:
            value, u = self._quantity(row, column), self._quantity(row, u_column)
            if value and u and u.value:
                factor = conversion(value.unit, u.unit)
                if factor is not None or NUMBER in (value.unit, u.unit):
                    ratios.append(abs(float(value.value / u.value)) * (1 if factor is None else float(factor)))
        fitting = sum(_DIVISORS[0] <= ratio <= _DIVISORS[1] for ratio in ratios)
        if 0 not in ratios and (self._has("divisor") or 2 * fitting > len(ratios) or not ratios):
            return "half_width"
        heading = self._cells[column]
        if fitting:
            self._log.refuse(heading, "value_column", heading=heading.text)
        self._log.note(heading.place, "value_as_estimate", heading=heading.text)
        return "estimate"
