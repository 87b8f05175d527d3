import json
import re

import pytest

from tests.serving import served
from tests.support import EXAMPLES, example, finding, problem, submission

VERDICTS = {
    "pass": "pass",
    "fail": "fail",
    "incomplete": "incomplete",
    "edition-1996": "pass",
    "editions-disagree": "pass",
}


@pytest.mark.parametrize(("name", "verdict"), VERDICTS.items())
def test_every_verdict_is_http_200(client, name, verdict):
    response = client.post("/v1/check", content=(EXAMPLES / f"{name}.json").read_bytes())
    assert (response.status_code, response.json()["verdict"]) == (200, verdict)


def test_the_same_content_gives_the_same_bytes(client):
    document = example("fail")
    bodies = [json.dumps(document), json.dumps(document, indent=3, sort_keys=True, ensure_ascii=False)]
    assert len({client.post("/v1/check", content=body).content for body in bodies}) == 1
    hashes = {client.post("/v1/check", json=submission(mpe=mpe)).json()["provenance"]["input_sha256"] for mpe in (1, 2)}
    assert len(hashes) == 2


def test_a_json_number_means_its_decimal_spelling(client):
    budget = '{"components": [{"standard": 0.05}], "stated": {"U": 0.10}}'
    body = '{"measurands": [{"unit": "mm", "mpe": %s, "budget": ' + budget + "}]}"
    at, beyond = (
        client.post("/v1/check", content=body % mpe).json()["results"][0] for mpe in ("0.3", "0.29999999999999999999")
    )
    assert [finding(at, "ratio")["status"], finding(beyond, "ratio")["status"]] == ["pass", "fail"]
    assert finding(at, "digits")["status"] == "pass"


@pytest.mark.parametrize(
    ("header", "in_body", "query", "language"),
    [
        ("", None, "", "en"),
        ("zh-CN,zh;q=0.9,en;q=0.8", None, "", "zh"),
        ("fr, en;q=0.4, zh-TW;q=0.5", None, "", "zh"),
        ("zh;q=0, de;q=x", None, "", "en"),
        ("zh", "en", "", "en"),
        ("en", "en", "?language=zh", "zh"),
    ],
)
def test_the_language_of_answers_and_of_problems(client, header, in_body, query, language):
    good, bad = (
        client.post(
            f"/v1/check{query}", json=submission(mpe=mpe) | {"language": in_body}, headers={"Accept-Language": header}
        ).json()
        for mpe in (1, "1 kg")
    )
    assert good["language"] == language
    assert bad["errors"][0]["message"].isascii() == (language == "en")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gb18030"])
def test_json_as_windows_saves_it(client, encoding):
    text = (EXAMPLES / "fail.json").read_text(encoding="utf-8").replace("\n", "\r\n")
    assert (
        client.post("/v1/check", content=text.encode(encoding)).content
        == client.post("/v1/check", content=text).content
    )


@pytest.mark.parametrize(
    ("body", "status", "fault"),
    [
        (b"", 400, ("", "invalid_json")),
        (b'{"a": 1,}', 400, ("", "invalid_json")),
        (b"\xff\xff\xff", 400, ("", "invalid_json")),
        (b'{"\\ud800": 1}', 400, ("", "invalid_json")),
        (b"[]", 422, ("", "wrong_type")),
        (b"{}", 422, ("/measurands", "missing_field")),
        (b'{"measurands": []}', 422, ("/measurands", "out_of_range")),
        (b'{"measurands": [{"mpe": 1, "mpe": 2}]}', 422, ("/measurands/0/mpe", "duplicate_key")),
        (json.dumps(submission(mpe=float("nan"))), 422, ("/measurands/0/mpe", "invalid_quantity")),
        (json.dumps(submission(mpe=7)).replace("7", "7" * 9000), 422, ("/measurands/0/mpe", "too_large")),
        (b"[" * 100_000, 422, ("", "too_large")),
        (b'{"a":' * 900 + b"1" + b"}" * 900, 422, ("", "too_large")),
    ],
    ids=lambda value: str(value)[:24],
)
@pytest.mark.parametrize("route", ["/v1/check", "/v1/compare"])
def test_bad_bodies(client, route, body, status, fault):
    assert problem(client.post(route, content=body), status) == [fault]


def test_a_syntax_error_names_its_line(client):
    assert "line 2, column 8" in client.post("/v1/check", content='{"a": 1,\n "b": 2，"c": 3}').json()["detail"]


def test_unknown_routes_methods_and_parameters(client):
    assert problem(client.get("/v2/check"), 404) == [("", "not_found")]
    assert problem(client.get("/v1/rulesets/nope"), 404) == [("", "unknown_ruleset")]
    assert problem(wrong_method := client.get("/v1/check"), 405) == [("", "method_not_allowed")]
    assert wrong_method.headers["allow"] == "POST"
    assert problem(client.post("/v1/check?rulset=jjg162-96", json=submission()), 422) == [("", "unknown_field")]


def test_a_body_past_the_limit_is_refused_even_in_chunks():
    with served(max_body_bytes=1000) as client:
        assert problem(client.post("/v1/check", content=iter([b" " * 600] * 2)), 413) == [("", "too_large")]


def test_compare(client):
    answer = client.post("/v1/compare", json=example("editions-disagree")).json()
    assert (list(answer["assessments"]), answer["agree"]) == (["jjg162-96", "jjf602-2004"], False)


def test_rule_sets(client):
    listed = {ruleset["id"]: ruleset for ruleset in client.get("/v1/rulesets").json()["rulesets"]}
    assert listed.keys() >= {"jjf602-2004", "jjg162-96", "traceability"}
    one = client.get("/v1/rulesets/jjf602-2004").json()
    ratio = next(rule for rule in one["rules"] if rule["id"] == "ratio")
    assert one == listed["jjf602-2004"]
    assert (one["in_force_from"], one["replaces"]) == ("2004-11-01", "jjg162-96")
    assert (ratio["citation"]["clause"], ratio["parameters"]["at_most"]) == ("5.5", "1/3")
    assert one["sha256"] == client.post("/v1/check", json=submission()).json()["provenance"]["ruleset_sha256"]
    assert "铁路" in client.get("/v1/rulesets/jjf602-2004?language=zh").json()["title"]


def test_the_docs_page_needs_no_network(client):
    page = client.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) >= 2 and not re.search(r"https?://", page)
    assert {client.get(asset).status_code for asset in assets} == {200}


def test_health(client):
    assert client.get("/healthz").json()["status"] == "ok"
