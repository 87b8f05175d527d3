"""What a printed figure may stand for, and what may have gone into it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from budgets.rounding import Direction, last_place, round_to_digits, significant_digits
from budgets.scope import StatedFigure
from units.real import TEN, TWO, ZERO, Real, total

_MOST_ALTERNATIVES = 16
_COEFFICIENT_ROUNDINGS: list[tuple[int, Direction]] = [(1, "half_even"), (2, "half_even"), (2, "up"), (3, "up")]


@dataclass(slots=True)
class Span:
    low: Real
    high: Real

    @classmethod
    def around(cls, value: Real, reach: Real = ZERO) -> Span:
        return cls(max(value - reach, ZERO), value + reach) if reach else cls(value, value)

    def times(self, other: Span) -> Span:
        return Span(self.low * other.low, self.high * other.high)


Feed = list[Span]
"""What a table's author may have carried forward. It is one span, and one more for each wrong cell
on the way, which they may have carried forward or only miscopied."""


def as_typed(constant: Real) -> Span:
    """A constant such as √3 or a t factor, which a calculator may have been given as 1.73."""
    typed = Real.of(round_to_digits(constant, 3))
    return Span(min(constant, typed), max(constant, typed))


def scaled(feed: Feed, by: Span) -> Feed:
    return [span.times(by) for span in feed]


def combined(feeds: Sequence[Feed], largest_only: bool, cross: Sequence[tuple[int, int, Real]]) -> Feed:
    """`cross` holds the positions of each correlated pair, and the r of their contributions."""
    if prod(len(feed) for feed in feeds) <= _MOST_ALTERNATIVES:
        choices = [list(choice) for choice in product(*feeds)]
    else:
        choices = [[feed[end] for feed in feeds] for end in (0, -1)]

    def end(near: list[Real], far: list[Real]) -> Real:
        if largest_only:
            return max(near)
        mixed = total(r * (far[i] * far[j] if r.is_negative() else near[i] * near[j]) for i, j, r in cross)
        return max(total(size.squared() for size in near) + TWO * mixed, ZERO).sqrt()

    ends = [([span.low for span in spans], [span.high for span in spans]) for spans in choices]
    return [Span(end(lows, highs), end(highs, lows)) for lows, highs in ends]


def widest_step(stated: StatedFigure, is_position: bool = False) -> Real:
    """The step that the figure was rounded to, if its closing zeros only hold the place: 120 from 118.8."""
    counts = significant_digits(stated.figure)
    if is_position:
        fewest = max(counts[0], counts[-1] - 1)
    else:
        fewest = max(counts[0], min(counts[-1], 2 if stated.figure.as_tuple().digits[0] < 3 else 1))
    return stated.step * TEN ** (counts[-1] - fewest)


def gives(span: Span, stated: StatedFigure, step: Real, may_truncate: bool = True) -> bool:
    """Whether some value of the span rounds to the figure: to nearest, up or, if allowed, down."""
    if span.high <= stated.value - step:
        return False
    may_truncate = may_truncate and bool(stated.value)  # to print 0.9 as 0 is no rounding
    return span.low < stated.value + step if may_truncate else span.low <= stated.value + step / TWO


def place_of_result(stated: StatedFigure) -> int:
    """The last significant place of a stated U, which has no more than two digits unless it shows them."""
    counts = significant_digits(stated.figure)
    return last_place(stated.figure) + counts[-1] - max(counts[0], min(counts[-1], 2))


def is_rounding_of(given: Real, exact: Real) -> bool:
    """For a coefficient, which may be a formula and may be printed without its minus sign."""
    if given.is_negative() and not exact.is_negative():
        return False
    given, exact = abs(given), abs(exact)
    roundings = (round_to_digits(exact, digits, way) for digits, way in _COEFFICIENT_ROUNDINGS)
    return abs(given - exact) * Real(200) <= exact or any(Real.of(figure) == given for figure in roundings)
