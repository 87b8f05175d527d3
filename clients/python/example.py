"""Gets a verdict and a typed error through the generated client."""

import os

from metrocheck_client import AuthenticatedClient
from metrocheck_client.api.checks import check_submission
from metrocheck_client.models import Assessment, Budget, Component, Measurand, Problem, Submission

client = AuthenticatedClient(
    os.environ.get("METROCHECK_URL", "http://127.0.0.1:8000"), token=os.environ.get("METROCHECK_API_KEY", "none")
)


def check(mpe: str) -> Assessment | Problem | None:
    budget = Budget(components=[Component(expanded="20 um", k=2)])
    submission = Submission(ruleset="traceability", measurands=[Measurand(unit="mm", mpe=mpe, budget=budget)])
    return check_submission.sync(client=client, body=submission)


assessment = check("0.25 mm")
assert isinstance(assessment, Assessment)
assert (assessment.verdict, assessment.results[0].budget.u) == ("pass", 0.02)
print(f"Python: {assessment.verdict}, U = {assessment.results[0].budget.reported.u} mm")

problem = check("0.25 kg")
assert isinstance(problem, Problem)
(fault,) = problem.errors
assert (problem.status, fault.code, fault.pointer) == (422, "dimension_mismatch", "/measurands/0/mpe")
print(f"Python: {problem.status}, {fault.code} at {fault.pointer}")
