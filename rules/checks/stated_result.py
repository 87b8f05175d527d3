from __future__ import annotations

from rules.checks.audit import as_result
from rules.messages import with_unit
from rules.outcome import Inequality, Outcome
from rules.rule import Hearing, Rule
from units.quantity import Quantity
from units.real import Real
from units.text import Text

_FAR_BELOW = Real(3, 2)


class StatedResult(Rule):
    """Fails when the audit has a finding and the recomputed U, rounded to the stated place, exceeds the stated U.

    Why: the lab then claims less uncertainty than it has. A U that is low only through rounding does not
    fail, but warns if the recomputed one is half as large again.

    Example: table A.8 of the 2004 rules states U = 0.17 mm, where its rows give 0.20 mm.
    """

    def judge(self, hearing: Hearing) -> list[Outcome]:
        budget = hearing.case.budget
        stated = budget.stated.get("U")
        if stated is None:
            return [self.outcome("not_applicable", Text("finding.stated_result.not_stated"))]
        right = as_result(budget.U, budget, hearing.reported_U)
        rounded = Quantity(Real.of(right), stated.unit).difference_in(budget.unit)
        inequality = Inequality("U", rounded, "<=", "U_stated", stated.value, budget.unit)
        slips = sum(outcome.rule == "audit" for outcome in hearing.earlier)
        figures = {"stated": with_unit(stated.figure, stated.unit), "right": with_unit(right, stated.unit)}
        if slips and not inequality.holds:
            outcome = self.outcome("fail", Text("finding.stated_result.understated", **figures), "U")
            outcome.remedy = Text("remedy.stated_result", **figures)
            outcome.details = {"stated": f"{stated.figure:f}", "recomputed": f"{right:f}"}
        elif rounded > stated.value * _FAR_BELOW:
            outcome = self.outcome("warning", Text("finding.stated_result.coarse", **figures), "U")
            outcome.remedy = Text("remedy.write", symbol="U", figure=figures["right"])
        else:
            key = "covered" if slips else "stands" if inequality.holds else "rounding"
            outcome = self.outcome("pass", Text(f"finding.stated_result.{key}", **figures), "U")
        outcome.inequality = inequality if slips or inequality.holds else None
        return [outcome]
