import math
import random

import GTC
import numpy as np
import pytest

from tests.support import budget, check, errors, example, faults, findings, result, submission


def row(name, value, u, **more):
    return {"id": name, "value": value, "standard": u, **more}


def test_gum_h1():
    found = check(example("gum-h1-end-gauge"))["results"][0]["budget"]
    assert [round(found[key], digits) for key, digits in (("u_c", 2), ("dof", 2), ("k", 2), ("U", 1))] == [
        31.66,
        16.75,
        2.92,
        92.5,
    ]
    assert found["value"] == 50_000_838
    assert found["components"][-1]["sensitivity"] == {"value": pytest.approx(-575.0071645), "unit": "nm/K"}


def test_gum_h2():
    found = check(example("gum-h2-resistance"))["results"][0]["budget"]
    assert (round(found["value"], 3), round(found["u_c"], 3), found["dof"]) == (127.732, 0.071, None)
    assert [round(pair["r"], 2) for pair in found["correlations"]] == [-0.36, 0.86, -0.65]


def random_term(rng, inputs, depth):
    """Text, and the same in GTC. Each function gets an argument that is safely inside its domain."""
    if depth == 0:
        name = rng.choice(list(inputs))
        return name, inputs[name]
    (a, x), (b, y) = random_term(rng, inputs, depth - 1), random_term(rng, inputs, rng.randrange(depth))
    positive, p = f"(1 + ({a})²)", 1 + x * x
    return rng.choice(
        [
            lambda: (f"({a} + {b})", x + y),
            lambda: (f"({a} − 0.3×{b})", x - 0.3 * y),
            lambda: (f"({a}*-{b})", x * -y),
            lambda: (f"({b} ÷ {positive})", y / p),
            lambda: (f"√{positive}", GTC.sqrt(p)),
            lambda: (f"({positive}^-1.5)", p**-1.5),
            lambda: (f"({positive}**sin({b}))", p ** GTC.sin(y)),
            lambda: (f"exp(cos({a}))", GTC.exp(GTC.cos(x))),
            lambda: (f"(ln{positive} + lg{positive})", GTC.log(p) + GTC.log10(p)),
            lambda: (f"tan(1/{positive})", GTC.tan(1 / p)),
            lambda: (
                f"(atan({a}) + asin(0.5/{positive}) − arccos(0.9/{positive}))",
                GTC.atan(x) + GTC.asin(0.5 / p) - GTC.acos(0.9 / p),
            ),
        ]
    )()


@pytest.mark.parametrize("correlated", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_agrees_with_gtc_on_random_models(seed, correlated):
    rng = random.Random(seed)
    for _ in range(30):
        names = ["x", "m", "t_1", "温度"][: rng.randint(2, 4)]
        given = {
            n: (
                round(rng.uniform(0.5, 2), 3),
                round(rng.uniform(0.01, 0.1), 3),
                math.inf if correlated else rng.randint(2, 30),
            )
            for n in names
        }
        inputs = {name: GTC.ureal(*figures, independent=not correlated) for name, figures in given.items()}
        correlations = []
        if correlated:
            matrix = np.corrcoef([[rng.gauss(0, 1) for _ in range(12)] for _ in names]).round(3)
            for i, j in zip(*np.triu_indices(len(names), 1), strict=True):
                correlations.append({"between": [names[i], names[j]], "r": float(matrix[i, j])})
                GTC.set_correlation(float(matrix[i, j]), inputs[names[i]], inputs[names[j]])
        text, theirs = random_term(rng, inputs, 2)
        theirs += sum(inputs.values())
        rows = [row(name, value, u, dof=str(dof)) for name, (value, u, dof) in given.items()]
        ours = budget(*rows, unit="1", budget={"model": " + ".join([text, *names]), "correlations": correlations})
        assert (ours["value"], ours["u_c"], ours["dof"] or math.inf) == pytest.approx(
            (theirs.x, theirs.u, theirs.df), rel=1e-9
        )


@pytest.mark.parametrize(
    ("unit", "model", "rows", "value", "u_c"),
    [
        ("kPa", "p = F / A", [row("F", "2 kN", "6 N"), row("A", "100 cm²", "40 mm²")], 200, 1),
        ("kPa", "ρ × 10 m/s² × h", [row("ρ", "1 g/cm³", "0 kg/L"), row("h", "2 m", "1 mm")], 20, 0.01),
        ("s", "2×√(L/g)", [row("L", "9 m", "90 mm"), row("g", "4 m/s²", "0 m/s²")], 3, 0.015),
        ("mm", "L×(1 + 1e-5/K × (t − 20 ℃))", [row("L", "1 m", 0), row("t", "30 ℃", "0.5 K")], 1000.1, 0.005),
        ("℃", "t + c", [row("t", 20, 0.03), row("c", "50 mK", "40 mK")], 20.05, 0.05),
        ("K", "t1 − t2", [row("t1", "30 ℃", 0.3), row("t2", "20 ℃", 0.4)], 10, 0.5),
        ("%", "(a − b)/b", [row("a", "101 V", "0.1 V"), row("b", "100 V", "0 V")], 1, 0.1),
        ("mm", "R×θ + reading", [row("R", "1 m", 0), row("θ", "2 mrad", "0.1 mrad")], 7, 0.1),
        ("mm", "N-m", [row("N", 3, 0.3), {"id": "m", "value": 1, "components": [{"standard": 0.4}]}], 2, 0.5),
    ],
)
def test_units_go_through_the_equation_exactly(unit, model, rows, value, u_c):
    found = budget(*rows, unit=unit, point=5, budget={"model": model})
    assert (found["value"], found["u_c"]) == (value, u_c)


@pytest.mark.parametrize(
    ("model", "code", "shown"),
    [
        ("L + 2×a×t", "dimension_mismatch", "2×a×t"),
        ("L + a + t/t×0.5", "dimension_mismatch", "t/t×0.5"),
        ("L×a/t", "dimension_mismatch", "L×a/t"),
        ("L×exp(t) + a", "dimension_mismatch", "exp(t)"),
        ("L + a×t/tt", "undefined_name", "tt"),
        ("L + a×t/K", "undefined_name", "K"),
        ("L + a×(t/t)×foo(2)", "undefined_name", "foo"),
        ("L×t/(t − 20 ℃) + a", "undefined_value", "t/(t − 20 °C)"),
        ("L×ln(−t/t) + a", "undefined_value", "ln(−t/t)"),
        ("√(a×L)×t/t", "undefined_value", "sqrt(a×L)"),
        ("L×exp(t/0.001 K) + a", "out_of_range", "exp("),
        ("L×(t − 293.15 K)/t + a", "ambiguous_unit", "t − 293.15 K"),
        ("2L + a×t/t", "invalid_quantity", "L"),
        ("__import__('os')", "undefined_name", "__import__"),
    ],
)
def test_a_faulty_equation_shows_its_term(model, code, shown):
    rows = [row("L", 100, 1), row("a", 0, 1), row("t", "20 ℃", "1 K")]
    (fault,) = errors(submission(*rows, budget={"model": model}))
    assert (fault.pointer, fault.code) == ("/measurands/0/budget/model", code)
    assert shown in fault.message


@pytest.mark.parametrize(
    ("second", "model", "place", "code"),
    [
        (row("b", 1, 1), "a", "", "unused_component"),
        ({"id": "b", "standard": 1}, "a + b", "/value", "missing_field"),
        (row("u(b)", 1, 1), "a", "/id", "unknown_value"),
        (row("b", "1 K", 1), "a×b/(1 K)", "/standard", "dimension_mismatch"),
        (row("b", 1, 1, sensitivity="1 kg"), "a + b", "/sensitivity", "dimension_mismatch"),
    ],
)
def test_a_faulty_input(second, model, place, code):
    assert faults(row("a", 1, 1), second, budget={"model": model}) == [(f"budget/components/1{place}", code)]


def test_a_value_without_a_model_is_refused():
    assert faults(row("a", 1, 1)) == [("budget/components/0/value", "unused_field")]


@pytest.mark.parametrize(
    ("given", "is_flagged"), [("-1/3", False), ("0.33", False), ("−0.3", False), ("0.5", True), ("3", True)]
)
def test_a_given_sensitivity_is_audited_and_not_used(given, is_flagged):
    judged = result(row("a", 1, 3, sensitivity=given), budget={"model": "−a/3"})
    assert judged["budget"]["u_c"] == 1
    assert [f["field"] for f in findings(judged, "audit")] == ["sensitivity"] * is_flagged


ABC = [{"id": "a", "standard": 3}, {"id": "b", "standard": 4, "sensitivity": -1}, {"id": "c", "standard": 0}]


def correlated(*entries, **more):
    return {"correlations": [{"between": list(between), "r": r} for between, r in entries], **more}


@pytest.mark.parametrize(("r", "u_c"), [(1, 1), (-1, 7), (0, 5), ("3/8", 4)])
def test_a_correlation_respects_the_signs_of_the_sensitivities(r, u_c):
    assert budget(*ABC, budget=correlated(("ab", r)))["u_c"] == u_c


@pytest.mark.parametrize("entries", [[("abc", 1)], [("abc", -0.5)], [("ab", -1), ("bc", -1), ("ac", 1)]])
def test_a_singular_matrix_is_valid(entries):
    assert len(budget(*ABC, budget=correlated(*entries))["correlations"]) == 3


@pytest.mark.parametrize(
    ("entries", "place", "code"),
    [
        ([("abc", -0.5001)], "", "impossible_correlations"),
        ([("ab", 0.9), ("bc", 0.9)], "", "impossible_correlations"),
        ([("ab", 1.01)], "/0/r", "out_of_range"),
        ([("ab", None)], "/0/r", "missing_field"),
        ([("ax", 0.5)], "/0/between/1", "unknown_component"),
        ([("aa", 0.5)], "/0/between/1", "duplicate_id"),
        ([("ab", 0.5), ("ba", 0.2)], "/1", "duplicate_id"),
    ],
)
def test_faulty_correlations(entries, place, code):
    assert faults(*ABC, budget=correlated(*entries)) == [(f"budget/correlations{place}", code)]


def test_correlated_inputs_of_finite_dof_need_a_k():
    rows = [ABC[0] | {"dof": 5}, ABC[1]]
    assert faults(*rows, budget=correlated(("ab", 0.5), probability=0.95)) == [
        ("budget/probability", "conflicting_fields")
    ]


@pytest.mark.parametrize(("u_c", "causes"), [("7.0", []), ("5.0", ["correlation_left_out"])])
def test_the_audit_knows_the_cross_terms(u_c, causes):
    judged = result(*ABC, budget=correlated(("ab", -1), stated={"u_c": u_c}))
    assert [f["cause_code"] for f in findings(judged, "audit")] == causes


@pytest.mark.parametrize(
    ("unit", "model", "rows"),
    [
        ("%", "k×a", [row("k", 1, 0.001), row("a", "1 %", "0.1 %")]),
        ("℃", "a − b", [row("a", "77.35 K", 0.01), row("b", "-195.8 ℃", 0.01)]),
        ("mm", "L×sin(a×π/180)", [row("L", 1505, 0.1), row("a", "6°", "0.05°")]),
        ("°", "atan(a)×180/pi", [row("a", "1 %", "0.1 %")]),
    ],
)
def test_spellings_that_would_be_misread_are_refused(unit, model, rows):
    assert [code for _, code in faults(*rows, unit=unit, budget={"model": model})] == ["ambiguous_unit"]


def test_the_limit_of_a_temperature_difference_is_a_difference():
    rows = [row("a", "25.3 ℃", 0.01), row("b", "20.1 ℃", 0.01)]
    judged = result(*rows, unit="K", budget={"model": "a − b"}, conformity={"upper": "0.5 ℃"})
    assert findings(judged, "conformity")[0]["decision"] == "fail"


def test_a_bare_uncertainty_beside_a_value_in_another_unit_is_noted():
    assert "measurand's mm" in result(row("a", "10 m", 0.002), budget={"model": "a"})["notes"][0]
