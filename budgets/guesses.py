"""Infers from a table's figures what its words leave unsaid. Whoever acts on a guess must say so."""

from __future__ import annotations

from collections.abc import Sequence

from budgets.rounding import round_to_place
from budgets.samples import Sample
from units.quantity import Quantity
from units.real import Real, root_sum_of_squares

_CLOSE = Real(1, 50)
_AS_CLOSE_AS_ROUNDING = Real(1, 7)


def _is_within(value: Real, of: Real, fraction: Real) -> bool:
    return abs(value - of) <= abs(of) * fraction


def averaged_by(divisor: Real) -> int | None:
    """The n of a divisor that is √n."""
    count = int(round_to_place(divisor.squared(), 0))
    return count if 1 <= count <= 1000 and _is_within(divisor, Real(count).sqrt(), _CLOSE / Real(5)) else None


def is_resolution_divisor(divisor: Real) -> bool:
    return _is_within(divisor, Real(12).sqrt(), _CLOSE)


def readings_averaged(readings: Sequence[Real], printed_u: Real) -> int:
    """Which usual count of averaged readings gives the printed u; 1, the safest, if none does."""
    if len(readings) < 2:
        return 1
    s = Sample.of(readings).s
    counts = (1, len(readings), 2, 3)
    return next((n for n in counts if _is_within(printed_u, s / Real(n).sqrt(), _AS_CLOSE_AS_ROUNDING)), 1)


def is_nearer(value: Real, first: Real, second: Real) -> bool:
    """Whether a value is nearer to the first than to the second, in order of size."""
    return (value.squared() > first * second) == (first > second)


def is_largest_of(subtotal: Quantity, members: Sequence[Quantity]) -> bool:
    """Whether a subtotal is its largest member, and clearly not their root sum of squares."""
    if not all(member.unit.measures_same_as(subtotal.unit) for member in members):
        return False
    sizes = [member.difference_in(subtotal.unit) for member in members]
    return subtotal.value == max(sizes) and not _is_within(subtotal.value, root_sum_of_squares(sizes), _CLOSE)
