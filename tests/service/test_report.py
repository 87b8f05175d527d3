import re

import pytest

from rules.catalogue import EXAMPLES
from service.cli.main import main
from tests.support import EXAMPLES as EXAMPLE_FILES
from tests.support import RECORDS, SUBMISSIONS, example, submission


def report(client, document, language="en"):
    response = client.post("/v1/report", json=document, params={"language": language})
    assert (response.status_code, response.headers["content-type"]) == (200, "text/html; charset=utf-8")
    return response.text


def words(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]+>", " ", html, flags=re.S).split())


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("name", SUBMISSIONS + RECORDS)
def test_every_example_gives_a_self_contained_report(client, name, language):
    html = report(client, example(name), language)
    assert not re.search(r"<script|<link|<img|src=|href=|url\(|@import", html)
    assert client.post("/v1/check", json=example(name)).json()["provenance"]["input_sha256"] in html
    assert ("审核" if language == "zh" else "Assessed by") in html and "<svg" in html


def test_the_verdict_comes_first_and_the_wrong_cell_has_its_right_value(client):
    html = report(client, EXAMPLES["602-A.6"].submission)
    assert words(html).index("✕ Fail") < words(html).index("u4")
    assert re.findall(r"<del>✕ (.*?)</del><ins>→ (.*?)</ins>", html) == [
        ("0.107 mm", "0.152 mm"),
        ("0.39 mm", "0.45 mm"),
    ]


def test_figures_that_rest_on_a_wrong_cell_get_their_recomputed_value(client):
    document = submission(
        {"half_width": 0.6, "divisor": 2, "stated": {"u": "0.60", "contribution": "0.60"}},
        {"standard": 0.4, "stated": {"contribution": "0.40"}},
        budget={"stated": {"u_c": "0.72"}},
        mpe=5,
    )
    html = report(client, document | {"notes": ["Row 9 was not used."]})
    assert re.findall(r'>([^<>]*)<span class="inherited">→ (.*?)<', html) == [
        ("0.60 mm", "0.3 mm"),
        ("0.72 mm", "0.500 mm"),
    ]
    assert "±5 mm" in html and html.index("Row 9 was not used.") < html.index("0.60 mm</del>")


def test_a_rule_shows_its_inequality_margin_and_clause(client):
    assert "U = 0.04 mm ≤ |MPE|/3 = 0.1 mm 0.06 mm 5.5" in words(report(client, submission(mpe=0.3)))


def test_the_brake_tester_has_its_curve_and_certificate_page(client):
    html = report(client, example("records/brake-tester"))
    assert [len(points.split()) for points in re.findall(r'<polyline[^>]* points="([^"]*)"', html)] == [7, 7]
    assert "Zero drift 0.2 kPa" in words(html).partition("Certificate page")[2]


@pytest.mark.parametrize(
    "document", [{"record": "brake-tester"}, {"record": "test-car"}, submission({"negligible": True})]
)
def test_a_report_of_nearly_nothing(client, document):
    assert "? Incomplete" in words(report(client, document))


def test_users_text_stays_text(client):
    markup = '<script>alert("x")</script>'
    document = submission({"id": markup, "name": markup, "standard": 1}, name=markup, repeatability={"waived": markup})
    html = report(client, document | {"subject": {"name": markup, "note": markup}, "notes": [markup]})
    assert "<script" not in html and html.count("&lt;script&gt;") >= 7


def test_the_command_line_writes_it_but_never_over_a_budget(tmp_path):
    budget, target = tmp_path / "budget.csv", tmp_path / "报告.html"
    budget.write_bytes(original := (EXAMPLE_FILES / "budget.csv").read_bytes())
    assert main(["check", str(budget), "--report", str(target), "--language", "zh"]) == 1
    assert "不通过" in target.read_text(encoding="utf-8")
    assert main(["check", str(budget), "--report", str(budget)]) == 2
    assert budget.read_bytes() == original
