from __future__ import annotations

from rules.outcome import Inequality, Outcome
from rules.rule import Hearing, Rule
from units.real import Real
from units.text import Text
from units.unit import NUMBER

# Wide enough for √3 written as 1.7.
_DIVISOR_TOLERANCE = Real.of(2, 100)


class Audit(Rule):
    """Checks that a row's divisor is that of the distribution it names.

    Why: one of the two is then a slip, and the divisor is the one that counts.

    Example: a rectangular half-width with the divisor √6.
    """

    def judge(self, hearing: Hearing) -> list[Outcome]:
        outcomes = []
        for row in hearing.case.budget.all_rows():
            source = row.term.source
            usual = source.usual_divisor
            if usual is not None and abs(source.divisor - usual) > usual * _DIVISOR_TOLERANCE:
                distribution = Text(f"distribution.{source.distribution}")
                message = Text(
                    "finding.audit.divisor",
                    id=row.term.id,
                    given=source.divisor,
                    usual=usual,
                    distribution=distribution,
                )
                outcome = self.outcome("warning", message, "divisor")
                outcome.target = row.term.id
                outcome.inequality = Inequality("divisor", source.divisor, "=", "k", usual, NUMBER)
                outcomes.append(outcome)
        return outcomes
