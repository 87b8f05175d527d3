"""Walks a budget from its readings to its U, checking each printed cell against what feeds it.

A cell stands if the exact value, or any value that the printed cells before it allow, rounds to it.
So rounding is never an error, and a wrong cell does not drag down those that follow from it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from budgets.audit import slips
from budgets.audit.slips import Slip
from budgets.audit.spans import Feed, Span, as_typed, combined, gives, scaled, widest_step
from budgets.correlation import combine_correlated, signed_r
from budgets.guesses import is_nearer
from budgets.scope import StatedFigure
from budgets.terms import Evaluation, Pair, Term
from units.quantity import Quantity
from units.real import ONE, THREE, TWO, ZERO, Real, root_sum_of_squares

Carry = Callable[[Real], Real]
"""Takes another value for a cell to the U that would follow from it."""


@dataclass(slots=True)
class WrongCell:
    target: str | None
    """The component's id; None for a total."""
    field: str
    stated: StatedFigure
    right: Quantity
    cause: Slip | None
    U_if_carried: Real


@dataclass(slots=True)
class Step:
    """A value of the calculation, whether or not the table prints it."""

    exact: Real
    unrounded: Span
    """At full precision too, but with each wrong cell carried on."""
    feed: Feed
    from_print: Real
    """What the last printed cells before it give, taken as they stand."""
    slips: Callable[[], Iterable[Slip]] = tuple
    """Those that may have been made since the last printed cell."""

    def times(self, scale: Real, slack: Span | None, own: Callable[[Real], Iterable[Slip]]) -> Step:
        def every_slip() -> Iterable[Slip]:
            return chain(own(self.from_print), own(self.exact), slips.carried(self.slips(), scale))

        feed = scaled(self.feed, slack or Span.around(scale))
        return Step(
            self.exact * scale, self.unrounded.times(Span.around(scale)), feed, self.from_print * scale, every_slip
        )


def _cells(budget: Evaluation) -> Iterator[tuple[str, StatedFigure, Real]]:
    """Each stated figure, with its field and its exact value."""
    for field, stated in budget.stated.items():
        yield field, stated, budget.U if field == "U" else budget.combined
    for term in (row.term for row in budget.all_rows if row.term.stated):
        source = term.source
        mean = source.sample.mean if source.sample else ZERO
        exact = {"mean": mean, "s": source.amount, "u": term.u.value, "contribution": term.contribution.value}
        yield from ((field, stated, exact[field]) for field, stated in term.stated.items())


def wrong_cells(budget: Evaluation) -> list[WrongCell]:
    if all(gives(Span(exact, exact), stated, stated.step, field != "U") for field, stated, exact in _cells(budget)):
        return []  # the usual case, which needs no spans
    auditor, k = _Auditor(budget.method == "gum"), budget.k or ONE
    step = auditor.combine(budget.terms, False, lambda u_c: u_c * k, budget.pairs)
    step = auditor.check(None, "u_c", budget.stated, step, Quantity(ONE, budget.unit), lambda u_c: u_c * k)
    step = step.times(k, as_typed(k), slips.in_expansion if budget.k else lambda _: ())
    auditor.check(None, "U", budget.stated, step, Quantity(ONE, budget.unit), lambda U: U)
    return auditor.found


class _Auditor:
    def __init__(self, uses_divisors: bool) -> None:
        self._uses_divisors = uses_divisors
        self.found: list[WrongCell] = []

    def check(
        self, target: str | None, field: str, cells: dict[str, StatedFigure], step: Step, one: Quantity, carry: Carry
    ) -> Step:
        stated = cells.get(field)
        if stated is None:
            return step
        width = widest_step(stated)
        feed = [Span.around(stated.value, stated.step / TWO)]
        unrounded = step.unrounded
        if not any(
            gives(span, stated, width, field != "U") for span in (Span.around(step.exact), unrounded, *step.feed)
        ):
            unrounded = Span.around(stated.value, stated.step)
            sizes = chain(slips.in_any_size(step.from_print), slips.in_any_size(step.exact))
            cause = slips.likeliest([*step.slips(), *sizes], stated)
            self.found.append(
                WrongCell(target, field, stated, Quantity(step.exact, one.unit), cause, carry(stated.value))
            )
            low, high = min(step.exact, step.feed[-1].low), max(step.exact, step.feed[-1].high)
            feed.append(Span(max(low - stated.step, ZERO), high + stated.step))
        return Step(step.exact, unrounded, feed, stated.value)

    def combine(self, terms: Sequence[Term], largest_only: bool, carry: Carry, pairs: Sequence[Pair] = ()) -> Step:
        sizes = [term.contribution.value for term in terms]
        cross = [(pair.first, pair.second, signed_r(pair, terms)) for pair in pairs]

        def join(values: list[Real]) -> Real:
            return max(values) if largest_only else combine_correlated(values, pairs, terms)

        exact = join(sizes)

        def with_row(term: Term) -> Carry:
            def recombine(size: Real) -> Real:
                if pairs:
                    return carry(join([size if other is term else other.contribution.value for other in terms]))
                if not largest_only:
                    return carry((exact.squared() - term.contribution.value.squared() + size.squared()).sqrt())
                others = [t.contribution.value for t in terms if t is not term] if term.counted else [exact]
                return carry(max([size, *others]))

            return recombine

        steps = [self._row(term, with_row(term)) for term in terms]

        def every_slip() -> Iterator[Slip]:
            for values in () if pairs else ([step.from_print for step in steps], sizes):
                yield from slips.in_sum([(t.id, v) for t, v in zip(terms, values, strict=True)], largest_only)
            if pairs:
                yield slips.slip("correlation_left_out", root_sum_of_squares(sizes))
            if len(steps) == 1:
                yield from steps[0].slips()

        feed = combined([step.feed for step in steps], largest_only, cross)
        (unrounded,) = combined([[step.unrounded] for step in steps], largest_only, cross)
        return Step(exact, unrounded, feed, join([step.from_print for step in steps]), every_slip)

    def _row(self, term: Term, carry: Carry) -> Step:
        scale = term.factor.value / term.divisor

        def carry_u(u: Real) -> Real:
            return carry(u * term.gain)

        def carry_amount(amount: Real) -> Real:
            return carry_u(amount * scale)

        if term.members:
            step = self.combine(term.members, term.component.combine == "max", carry_amount)
        else:
            step = self._source(term, carry_amount)
        divisor = as_typed(term.divisor)
        slack = as_typed(term.factor.value).times(Span(ONE / divisor.high, ONE / divisor.low))
        step = step.times(scale, slack, lambda amount: slips.in_u(term, amount, self._uses_divisors))
        stated_u = term.stated.get("u")
        is_three_u = not self._uses_divisors and term.source.limit_divisor is None
        if is_three_u and stated_u and is_nearer(stated_u.value, step.exact / THREE, step.exact):
            # The row prints its standard uncertainty, of which the limit is three times.
            step = step.times(ONE / THREE, None, lambda _: ())
            step = self.check(term.id, "u", term.stated, step, term.u, lambda u: carry_u(u * THREE))
            step = step.times(THREE, None, lambda _: ())
        else:
            step = self.check(term.id, "u", term.stated, step, term.u, carry_u)
        step = step.times(term.gain, None, lambda u: slips.in_contribution(term, u))
        return self.check(term.id, "contribution", term.stated, step, term.contribution, carry)

    def _source(self, term: Term, carry: Carry) -> Step:
        source, one = term.source, Quantity(ONE, term.source_unit)
        carried_forward = [source.amount]
        if source.sample and (mean := term.stated.get("mean")):
            right = source.sample.mean
            if not gives(Span.around(right), mean, widest_step(mean, is_position=True)):
                cause = slips.likeliest(list(slips.misplaced_point(right)), mean)
                self.found.append(
                    WrongCell(term.id, "mean", mean, Quantity(right, one.unit), cause, carry(source.amount))
                )
            if term.component.estimator != "range" and abs(mean.value - right) * TWO <= source.amount:
                carried_forward.insert(0, source.sample.s_about(mean.value))
        if source.upstream and source.upstream.stated_u and source.upstream.stated_is_rounded:
            carried_forward.insert(0, source.upstream.stated_u)
        feed = [Span.around(value) for value in dict.fromkeys(carried_forward)]
        step = Step(source.amount, Span.around(source.amount), feed, source.amount, lambda: slips.in_s(term))
        return self.check(term.id, "s", term.stated, step, one, carry)
