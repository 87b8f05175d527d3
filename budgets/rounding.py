"""Rounds exact values for print. No verdict is taken from a rounded value."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from units.real import TEN, Real

Rounding = Literal["half_even", "up"]
Direction = Rounding | Literal["down"]


def leading_place(value: Real) -> int:
    """The power of ten of the first digit of a value that is not zero."""
    size = abs(value)
    place = size.binary_order() * 30103 // 100000
    while size < TEN**place:
        place -= 1
    while size >= TEN ** (place + 1):
        place += 1
    return place


def leading_digit(value: Real) -> int:
    return (value / TEN ** leading_place(value)).floor_of_size()


def round_to_place(value: Real, place: int, direction: Direction = "half_even") -> Decimal:
    """To a multiple of 10^place. "up" and "down" go by size, whatever the sign."""
    scaled = abs(value) / TEN**place if place else abs(value)
    steps = scaled.floor_of_size()
    if direction == "up":
        steps += scaled > Real.of(steps)
    elif direction == "half_even":
        middle = Real.of(2 * steps + 1, 2)
        steps += scaled > middle or (scaled == middle and steps % 2 == 1)
    return Decimal(f"{'-' if value.is_negative() and steps else ''}{steps}e{place}")


def round_to_digits(value: Real, digits: int, direction: Direction = "half_even") -> Decimal:
    if not value:
        return Decimal(0)
    place = leading_place(value) - digits + 1
    rounded = round_to_place(value, place, direction)
    if len(rounded.as_tuple().digits) > digits:  # 0.0996 became 0.100
        return round_to_place(Real.of(rounded), place + 1)
    return rounded


@dataclass(frozen=True)
class DigitRule:
    """How many significant digits a figure gets, by its first digit."""

    after_one_or_two: int
    otherwise: int

    def digits_for(self, value: Real) -> int:
        return self.after_one_or_two if leading_digit(value) < 3 else self.otherwise

    def round(self, value: Real, direction: Direction) -> Decimal:
        if not value:
            return Decimal(0)
        rounded = Real.of(round_to_digits(value, self.digits_for(value), direction))
        # Rounding can change the first digit, and with it the count: 0.0296 is 0.03, 0.096 is 0.10.
        return round_to_digits(rounded, self.digits_for(rounded))


def last_place(figure: Decimal) -> int:
    return int(figure.as_tuple().exponent)


def step_of(figure: Decimal) -> Real:
    """One unit of the last written digit."""
    return TEN ** last_place(figure)


def significant_digits(figure: Decimal) -> range:
    """More than one count where closing zeros may only hold the place: 120 has 2 or 3."""
    written = "".join(map(str, figure.as_tuple().digits))
    fewest = len(written.rstrip("0") or "0") if last_place(figure) == 0 else len(written)
    return range(fewest, len(written) + 1)
