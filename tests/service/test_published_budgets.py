"""The published budgets over real HTTP. Each `recomputed_U` was worked out apart from this code."""

import pytest

from rules.catalogue import EXAMPLES
from tests.support import finding


def posted(client, name):
    return client.post("/v1/check", json=EXAMPLES[name].submission).raise_for_status().json()["results"][0]


def test_all_are_here():
    assert len(EXAMPLES) == 74


@pytest.mark.parametrize("name", EXAMPLES)
def test_gives_the_recomputed_U(client, name):
    assert posted(client, name)["budget"]["U"] == pytest.approx(EXAMPLES[name].recomputed_U, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "U", "target"),
    [("tg-4.1", "0.0487", "0.083"), ("t6dk-8066310", "1.98", "2.201"), ("t6dk-8066314", "5.32", "8.235")],
)
def test_against_the_published_target(client, name, U, target):
    result = posted(client, name)
    sides = finding(result, "ratio")["comparison"]
    assert (result["verdict"], f"{sides['left']['value']:.3g}", f"{sides['right']['value']:.3f}") == ("pass", U, target)


def test_the_brake_tester(client):
    assert posted(client, "5008-C")["budget"]["reported"]["u_c"] == "1.03"


def test_digit_warnings_fall_where_the_independent_review_put_them(client):
    railway = [name for name in EXAMPLES if name.startswith(("602", "162"))]
    warned = {name for name in railway if finding(posted(client, name), "digits")["status"] == "warning"}
    assert warned == {
        name for name in railway if any(d.field.endswith("_digits") for d in EXAMPLES[name].discrepancies)
    }
