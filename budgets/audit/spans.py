"""What a printed figure may stand for, and what may have gone into it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from budgets.rounding import last_place, round_to_digits, significant_digits
from budgets.scope import StatedFigure
from units.real import TEN, TWO, ZERO, Real, root_sum_of_squares

_MOST_ALTERNATIVES = 16


@dataclass(frozen=True, slots=True)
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


def combined(feeds: Sequence[Feed], largest_only: bool) -> Feed:
    join = max if largest_only else root_sum_of_squares
    if prod(len(feed) for feed in feeds) <= _MOST_ALTERNATIVES:
        choices = [list(choice) for choice in product(*feeds)]
    else:
        choices = [[feed[end] for feed in feeds] for end in (0, -1)]
    return [Span(join(span.low for span in spans), join(span.high for span in spans)) for spans in choices]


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
    return span.low < stated.value + step if may_truncate else span.low <= stated.value + step / TWO


def place_of_result(stated: StatedFigure) -> int:
    """The last significant place of a stated U, which has no more than two digits unless it shows them."""
    counts = significant_digits(stated.figure)
    return last_place(stated.figure) + counts[-1] - max(counts[0], min(counts[-1], 2))
