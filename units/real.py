"""Exact real numbers: the rationals and their square roots.

Every uncertainty is the root of a rational, so products, root sums of squares and comparisons
are exact. Only a sum of unlike roots (√2 + √3) leaves the set; it is kept to 256 bits.
"""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from math import isqrt

_KEPT_BITS = 256
# Past this size exactness would make a long sum cost quadratic time. Real budgets stay far below.
_EXACT_BITS = 8192


class Real:
    """`ratio` itself, or with `is_root` the square root of |ratio|, carrying its sign."""

    __slots__ = ("_is_root", "_ratio")

    def __init__(self, ratio: Fraction, is_root: bool = False) -> None:
        self._ratio = ratio if ratio.denominator.bit_length() < _EXACT_BITS else _shortened(ratio)
        self._is_root = is_root

    @classmethod
    def of(cls, number: int | float | Decimal, denominator: int = 1) -> Real:
        top, bottom = number.as_integer_ratio()
        return cls(Fraction(top, bottom * denominator))

    def _signed_square(self) -> Fraction:
        return self._ratio if self._is_root else self._ratio * abs(self._ratio)

    def squared(self) -> Real:
        return Real(abs(self._ratio) if self._is_root else self._ratio * self._ratio)

    def sqrt(self) -> Real:
        if self.is_negative():
            raise ValueError("square root of a negative number")
        return Real(self.as_fraction(), is_root=True)

    def as_fraction(self) -> Fraction:
        """The value itself if it is rational, else a close approximation."""
        if not self._is_root:
            return self._ratio
        top, bottom = self._ratio.as_integer_ratio()
        size = Fraction(isqrt(abs(top) * bottom << 2 * _KEPT_BITS), bottom << _KEPT_BITS)
        return -size if top < 0 else size

    def is_negative(self) -> bool:
        return self._ratio.numerator < 0

    def binary_order(self) -> int:
        """Roughly log2 of the size, cheaply and without overflow; 0 for zero."""
        bits = self._ratio.numerator.bit_length() - self._ratio.denominator.bit_length()
        return (bits // 2 if self._is_root else bits) if self else 0

    def floor_of_size(self) -> int:
        whole = abs(self._ratio.numerator) // self._ratio.denominator
        return isqrt(whole) if self._is_root else whole

    def __float__(self) -> float:
        top, bottom = self._ratio.as_integer_ratio()
        if not self._is_root:
            return top / bottom
        size = isqrt(abs(top) * bottom << 160) / (bottom << 80)
        return -size if top < 0 else size

    def __bool__(self) -> bool:
        return self._ratio.numerator != 0

    def __neg__(self) -> Real:
        return Real(-self._ratio, self._is_root)

    def __abs__(self) -> Real:
        return -self if self.is_negative() else self

    def __mul__(self, other: Real) -> Real:
        if other is ONE:
            return self
        if self._is_root or other._is_root:
            return Real(self._signed_square() * other._signed_square(), is_root=True)
        return Real(self._ratio * other._ratio)

    def __truediv__(self, other: Real) -> Real:
        if other is ONE:
            return self
        if self._is_root or other._is_root:
            return Real(self._signed_square() / other._signed_square(), is_root=True)
        return Real(self._ratio / other._ratio)

    def __pow__(self, exponent: int) -> Real:
        return Real(self._ratio**exponent, self._is_root)

    def __add__(self, other: Real) -> Real:
        if not (self._is_root or other._is_root):
            return Real(self._ratio + other._ratio)
        if not self or not other:
            return self or other
        quotient = self / other
        rational = Real(quotient.as_fraction())
        if rational == quotient:  # like roots: a√r + b√r
            return other * (rational + ONE)
        return Real(self.as_fraction() + other.as_fraction())

    def __sub__(self, other: Real) -> Real:
        return self + -other

    def _comparable(self, other: Real) -> tuple[Fraction, Fraction]:
        if self._is_root == other._is_root:
            return self._ratio, other._ratio
        return self._signed_square(), other._signed_square()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Real):
            return NotImplemented
        left, right = self._comparable(other)
        return left == right

    def __lt__(self, other: Real) -> bool:
        left, right = self._comparable(other)
        return left < right

    def __le__(self, other: Real) -> bool:
        left, right = self._comparable(other)
        return left <= right

    def __hash__(self) -> int:
        return hash(self._signed_square())

    def __repr__(self) -> str:
        return f"Real({'√' if self._is_root else ''}{self._ratio})"


def _shortened(ratio: Fraction) -> Fraction:
    top, bottom = ratio.as_integer_ratio()
    shift = max(0, 2 * _KEPT_BITS + bottom.bit_length() - top.bit_length())
    return Fraction((top << shift) // bottom, 1 << shift)


ZERO = Real.of(0)
ONE = Real.of(1)
TWO = Real.of(2)
THREE = Real.of(3)
TEN = Real.of(10)


def total(values: Iterable[Real]) -> Real:
    return sum(values, ZERO)


def root_sum_of_squares(values: Iterable[Real]) -> Real:
    return total(value.squared() for value in values).sqrt()
