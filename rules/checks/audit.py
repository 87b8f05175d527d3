from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from budgets.audit.cells import WrongCell, wrong_cells
from budgets.audit.spans import is_rounding_of, place_of_result
from budgets.rounding import last_place, leading_place, round_to_place
from budgets.terms import Evaluation
from rules.messages import with_unit
from rules.outcome import Inequality, Outcome
from rules.rule import Hearing, Rule
from units.quantity import Quantity
from units.real import Real
from units.text import Text
from units.unit import NUMBER

# Wide enough for √3 written as 1.7.
_DIVISOR_TOLERANCE = Real(2, 100)


def as_result(U: Real, budget: Evaluation, reported_U: Decimal) -> Decimal:
    """A value of U, rounded as the stated one is, in its unit; or else as the reported one is."""
    stated = budget.stated.get("U")
    if stated is None:
        return round_to_place(U, last_place(reported_U), budget.rounding)
    return round_to_place(Quantity(U, budget.unit).difference_in(stated.unit), place_of_result(stated), budget.rounding)


class Audit(Rule):
    """Checks every stated mean, s, u, contribution, u_c and U, and warns of each that rounding cannot
    explain. It also warns of a divisor that is not that of its distribution, and of a sensitivity
    that is not the model's.
    [The audit](audit.md) has the method.

    Why: printed tables are often wrong, and an assessor would otherwise redo them with a calculator.

    Example: 0.263 mm, rectangular, stated as u = 0.107 mm. It is 0.152 mm; √6 was used for √3.
    """

    def judge(self, hearing: Hearing) -> list[Outcome]:
        budget = hearing.case.budget
        return [
            *self._divisors(budget),
            *self._sensitivities(budget),
            *(self._cell(cell, hearing) for cell in wrong_cells(budget)),
        ]

    def _divisors(self, budget: Evaluation) -> Iterator[Outcome]:
        for row in budget.all_rows:
            source = row.term.source
            usual = source.usual_divisor
            if usual is not None and abs(source.divisor - usual) > usual * _DIVISOR_TOLERANCE:
                shape = Text(f"distribution.{source.distribution}")
                message = Text("finding.audit.divisor", id=row.term.id, given=source.divisor, usual=usual, shape=shape)
                outcome = self.outcome("warning", message, "divisor")
                outcome.target = row.term.id
                outcome.inequality = Inequality("divisor", source.divisor, "=", "k", usual, NUMBER)
                yield outcome

    def _sensitivities(self, budget: Evaluation) -> Iterator[Outcome]:
        for term in budget.terms:
            given, derived = term.given_sensitivity, term.sensitivity
            if given is not None and not is_rounding_of(given.value, derived.value):
                message = Text("finding.audit.sensitivity", id=term.id, given=given, derived=derived)
                outcome = self.outcome("warning", message, "sensitivity")
                outcome.target = term.id
                outcome.inequality = Inequality("stated", given.value, "=", "c", derived.value, derived.unit)
                yield outcome

    def _cell(self, cell: WrongCell, hearing: Hearing) -> Outcome:
        stated, budget = cell.stated, hearing.case.budget
        exact = (cell.right.position_in if cell.field == "mean" else cell.right.difference_in)(stated.unit)
        place = last_place(stated.figure)
        # Two digits at least, so that a small right value does not show as zero.
        right = round_to_place(exact, min(place, leading_place(exact) - 1) if exact else place)
        changes_U, effect = self._effect(cell, budget, hearing.reported_U)
        name = Text(f"cell.{cell.field}", id=cell.target)
        figures = {"stated": with_unit(stated.figure, stated.unit), "right": with_unit(right, stated.unit)}
        parts = [Text("finding.audit.cell", cell=name, **figures), *([cell.cause.text] if cell.cause else []), effect]
        outcome = self.outcome("warning", Text("join.parts", parts=tuple(parts)), cell.field)
        outcome.target = cell.target
        outcome.inequality = Inequality("stated", stated.value, "=", cell.field, cell.right.value, cell.right.unit)
        outcome.remedy = Text("remedy.correct_cell", right=figures["right"])
        outcome.details = {
            "stated": f"{stated.figure:f}",
            "recomputed": f"{right:f}",
            "changes_U": changes_U,
            "cause": cell.cause and cell.cause.text,
            "cause_code": cell.cause and cell.cause.code,
        }
        return outcome

    def _effect(self, cell: WrongCell, budget: Evaluation, reported_U: Decimal) -> tuple[bool, Text]:
        stated = budget.stated.get("U")
        right, carried = (as_result(U, budget, reported_U) for U in (budget.U, cell.U_if_carried))
        unit = stated.unit if stated else budget.unit
        if carried == right or (stated and stated.figure == right):
            return False, Text("finding.audit.same_U")
        key = "finding.audit.other_U" if stated else "finding.audit.would_change_U"
        wrong = with_unit(stated.figure if stated else carried, unit)
        return True, Text(key, right=with_unit(right, unit), wrong=wrong)
