from math import hypot, sqrt

import pytest

from tests.support import compare, example, finding, submission


def test_the_editions_disagree_on_repeatability():
    comparison = compare(example("editions-disagree"))
    assert {name: a["verdict"] for name, a in comparison["assessments"].items()} == {
        "jjg162-96": "fail",
        "jjf602-2004": "pass",
    }
    assert comparison["agree"] is False
    rows = {row["rule"]: row for row in comparison["differences"]}
    assert [rule for rule, row in rows.items() if not row["agree"]] == ["repeatability", "stability", "conclusion"]
    old, new = rows["repeatability"]["editions"].values()
    limits = hypot(0.02, 0.008, 0.005)
    assert (old["clause"], old["U"]["value"], old["comparison"]["right"]["value"]) == pytest.approx(
        ("10", limits, limits / 5)
    )
    assert (new["clause"], new["comparison"]["right"]["value"]) == pytest.approx(("5.2", limits / sqrt(3)))
    assert [item["message"].split()[0] for item in comparison["assumptions"]] == ["u1:", "u2:", "u3:", "stability"]


def test_the_1996_side_always_combines_limits():
    comparison = compare(submission({"standard": 0.02}, mpe=1))
    assert [a["results"][0]["budget"]["U"] for a in comparison["assessments"].values()] == [0.06, 0.04]
    assert comparison["agree"] is True


@pytest.mark.parametrize(
    ("name", "own", "other"), [("pass", "jjf602-2004", "jjg162-96"), ("edition-1996", "jjg162-96", "jjf602-2004")]
)
def test_stated_figures_are_checked_only_under_the_edition_they_were_printed_for(name, own, other):
    assessments = compare(example(name))["assessments"]
    assert finding(assessments[own]["results"][0], "digits")["status"] == "pass"
    assert finding(assessments[other]["results"][0], "digits")["status"] == "not_applicable"
    assert any("stated figures" in note for note in assessments[other]["results"][0]["notes"])


def test_a_method_of_one_edition_only_is_listed():
    document = submission(verification=[{"method": "peers", "value": 1, "others": [1, 1]}])
    rows = {
        row["rule"]: [side["status"] for side in row["editions"].values()] for row in compare(document)["differences"]
    }
    assert (rows["verification.peers"], rows["verification"]) == (["not_applicable", "pass"], ["not_evaluated", None])
