"""Rough sizes of rows, to test a reading of the table against its own figures. No result comes from them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from math import hypot

from budgets.distributions import FIXED_DIVISORS
from service.importing.figures import Figure
from service.importing.rows import Row
from units.quantity import Quantity
from units.real import ONE
from units.unit import Unit, conversion


def size_in(quantity: Quantity | None, unit: Unit) -> float | None:
    factor = conversion(quantity.unit, unit) if quantity else None
    return abs(float(quantity.value * factor)) if quantity and factor is not None else None


def sizes_in(quantities: Iterable[Quantity | None], unit: Unit) -> list[float] | None:
    """None unless all are known."""
    sizes = [size_in(quantity, unit) for quantity in quantities]
    return None if None in sizes else [size or 0.0 for size in sizes]


def last_place(printed: Figure) -> float:
    """One unit of its last digit; 0 where that is not plain to see."""
    match = re.fullmatch(r"±?[0-9]+(?:[.,]([0-9]+))?\s*[^0-9]*", printed.text)
    return 10.0 ** -len(match[1] or "") if match else 0.0


def agrees(printed: Figure, size: float, tolerance: float) -> bool:
    """Whether it could be the size, rounded. The size is in the figure's unit."""
    value = abs(float(printed.quantity.value))
    return abs(value - size) <= size * tolerance + min(last_place(printed), value) / 2


def derived_u(row: Row) -> Quantity | None:
    if row.value is None:
        return None
    divisor = row.divisor.quantity.value if row.divisor else FIXED_DIVISORS.get(row.distribution or "", ONE)
    value = row.value.quantity.value * (row.factor.quantity.value if row.factor else ONE)
    return Quantity(value / divisor, row.value.quantity.unit) if divisor else None


def standard_of(row: Row) -> Quantity | None:
    return row.u.quantity if row.u else derived_u(row)


def weighted(quantity: Quantity | None, row: Row) -> Quantity | None:
    return quantity * row.sensitivity.quantity if quantity and row.sensitivity else quantity


def contribution_of(row: Row) -> Quantity | None:
    return row.contribution.quantity if row.contribution else weighted(standard_of(row), row)


def combined(rows: list[Row], unit: Unit) -> float | None:
    sizes = sizes_in((contribution_of(row) for row in rows if not row.is_negligible), unit)
    return None if sizes is None else hypot(*sizes)
