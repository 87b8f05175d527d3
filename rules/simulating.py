"""Runs the Monte Carlo simulations that a submission asks for, once all of it is known to be sound."""

from __future__ import annotations

from budgets.faults import Fault, InvalidInputError
from budgets.simulation.run import simulate, work_of
from rules.case import Case
from rules.limits import Limits
from units.text import QuantityError, fault_text


def run_simulations(cases: list[Case], limits: Limits) -> None:
    asked = [(case, request) for case in cases if (request := case.measurand.budget.monte_carlo) and case.budget.k]
    work = 0
    for case, request in asked:
        work += work_of(case.budget, request)
        for variant, size, most in (
            ("trials", request.trials, limits.max_trials),
            ("simulation", work, limits.max_simulation_work),
        ):
            if size > most:
                raise InvalidInputError(
                    [Fault(_pointer(case) + "/trials", "too_large", fault_text("too_large", variant, most=most))]
                )
    for case, request in asked:
        try:
            case.simulation = simulate(case.budget, request)
        except QuantityError as error:
            raise InvalidInputError([Fault(_pointer(case), error.code, error.text)]) from None


def _pointer(case: Case) -> str:
    return f"{case.pointer}/budget/monte_carlo"
