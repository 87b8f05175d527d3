"""Evaluates a budget: by the GUM's law of propagation, or as a root sum of squares of error limits."""

from __future__ import annotations

from collections.abc import Mapping

from budgets.components import ComponentEvaluator, combine
from budgets.coverage import coverage_factor, read_probability
from budgets.schema import Budget, all_components
from budgets.scope import Scope, StatedFigure
from budgets.terms import Evaluation, Method
from units.real import TWO, Real, total
from units.text import Text


def has_error_limits(budget: Budget) -> bool:
    return any(c.limit is not None or c.half_width is not None for c in all_components(budget.components))


def evaluate_budget(budget: Budget, scope: Scope, method: Method, origins: Mapping[int, Scope]) -> Evaluation:
    """In the unit of `scope`. The result means nothing if the scope has gathered faults.

    `origins` gives the scope of any component, by its identity, that was written elsewhere than it now stands.
    """
    evaluator = ComponentEvaluator(method, method == "gum" and budget.probability is not None, origins)
    terms = evaluator.evaluate(budget.components or [], scope, scope.unit)
    combined, dof = combine(terms)
    k, probability = _coverage(budget, scope, dof)
    errors = scope.at("known_errors")
    known_error = total(
        errors.at(index).value(raw, "signed", scope.unit) for index, raw in enumerate(budget.known_errors or [])
    )
    assumptions, expands = evaluator.assumptions, method == "gum"
    if not expands and not origins and (budget.k is not None or probability is not None):
        assumptions.append(Text("note.coverage_unused"))
    return Evaluation(
        unit=scope.unit,
        method=method,
        terms=terms,
        combined=combined,
        k=k if expands else None,
        probability=probability if expands else None,
        dof=dof if expands else None,
        U=k * combined if expands else combined,
        known_error=known_error,
        rounding=budget.rounding,
        stated=_stated_totals(budget, scope),
        assumptions=tuple(assumptions),
    )


def _coverage(budget: Budget, scope: Scope, dof: Real | None) -> tuple[Real, Real | None]:
    if budget.probability is None:
        k = None if budget.k is None else scope.at("k").coverage_factor(budget.k)
        return k or TWO, None
    if budget.k is not None:
        scope.at("probability").refuse("conflicting_fields", first="k", second="probability")
    probability = read_probability(budget.probability, scope)
    return coverage_factor(probability, dof), probability


def _stated_totals(budget: Budget, scope: Scope) -> dict[str, StatedFigure]:
    figures = {}
    for key in ("u_c", "U"):
        raw = getattr(budget.stated, key, None)
        if raw is not None and (figure := scope.at("stated").at(key).stated(raw, "spread", scope.unit, scope.unit)):
            figures[key] = figure
    return figures
