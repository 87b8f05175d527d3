import math
import random

import GTC
import pytest
from GTC import type_a, type_b

from tests.support import budget, faults


# GUM table G.2
@pytest.mark.parametrize(
    ("dof", "probability", "t"),
    [
        (1, 0.95, 12.71),
        (9, "95%", 2.26),
        (9.99, 0.95, 2.26),
        (16.7, 0.99, 2.92),
        (50, 0.9973, 3.16),
        ("∞", 0.99, 2.576),
    ],
)
def test_k_is_students_t_at_the_truncated_dof(dof, probability, t):
    assert budget({"standard": 1, "dof": dof}, budget={"probability": probability})["k"] == pytest.approx(t, abs=0.005)


def test_a_whole_dof_is_not_truncated_by_rounding_noise():
    evaluated = budget(*[{"half_width": 0.1, "divisor": "√3", "dof": 1}] * 3, budget={"probability": 0.95})
    assert (evaluated["dof"], round(evaluated["k"], 2)) == (3, 3.18)


def test_a_dof_below_one_is_not_flattered():
    row = {"readings": [1, 2], "averaged": 1, "estimator": "range"}
    assert budget(row, budget={"probability": 0.95})["k"] > 12.71


@pytest.mark.parametrize(
    ("fields", "place", "code"),
    [
        ({"k": 2, "probability": 0.95}, "probability", "conflicting_fields"),
        ({"k": 0.95}, "k", "out_of_range"),
        ({"probability": 95}, "probability", "out_of_range"),
        ({"probability": 1}, "probability", "out_of_range"),
    ],
)
def test_faulty_coverage(fields, place, code):
    assert faults(budget=fields) == [(f"budget/{place}", code)]


def test_a_probability_needs_the_dof_of_a_known_s():
    assert faults({"s": 1, "averaged": 1}, budget={"probability": 0.95}) == [("budget/components/0/n", "missing_field")]


def random_row(rng, depth=0):
    """A component, and the same thing built in GTC."""
    size, sensitivity = round(rng.uniform(0.01, 5), 3), round(rng.uniform(0.1, 3), 2) * rng.choice([1, -1])
    dof = rng.choice([math.inf, rng.randint(1, 40)])
    own_dof = {} if math.isinf(dof) else {"dof": dof}
    kind = rng.choice(["standard", "expanded", "shape", "readings", *(["group"] if depth < 2 else [])])
    if kind == "standard":
        row, peer = {"standard": size, **own_dof}, GTC.ureal(0, size, dof)
    elif kind == "expanded":
        row, peer = {"expanded": f"{size} cm", "k": 2.5, **own_dof}, GTC.ureal(0, size * 4, dof)
    elif kind == "shape":
        name, shape = rng.choice(
            [("uniform", type_b.uniform), ("triangular", type_b.triangular), ("arcsine", type_b.arcsine)]
        )
        row, peer = {"half_width": size, "distribution": name, **own_dof}, GTC.ureal(0, shape(size), dof)
    elif kind == "readings":
        readings = [round(rng.gauss(100, size), 5) for _ in range(rng.randint(2, 12))]
        row, peer = {"readings": readings, "averaged": len(readings)}, type_a.estimate(readings)
    else:
        rows, peers = zip(*(random_row(rng, depth + 1) for _ in range(rng.randint(1, 3))), strict=True)
        row, peer = {"components": list(rows)}, sum(peers)
    return {**row, "sensitivity": sensitivity}, sensitivity * peer


@pytest.mark.parametrize("seed", range(10))
def test_agrees_with_gtc_on_random_budgets(seed):
    rng = random.Random(seed)
    for _ in range(30):
        rows, peers = zip(*(random_row(rng) for _ in range(rng.randint(1, 8))), strict=True)
        ours, theirs = budget(*rows, budget={"probability": 0.95}), sum(peers)
        assert (ours["u_c"], ours["dof"] or math.inf) == pytest.approx((theirs.u, theirs.df), rel=1e-9)
        truncated = theirs.df if math.isinf(theirs.df) else math.floor(theirs.df + 1e-9)
        assert ours["k"] == pytest.approx(GTC.reporting.k_factor(truncated, 95), rel=1e-4)
