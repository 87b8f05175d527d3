from math import inf, sqrt
from statistics import NormalDist, stdev, variance

import pytest

from tests.support import budget, errors, faults, result, submission

READINGS = [10.1, 10.4, 10.2, 10.3]
ROW = "budget/components/0"

# component, standard uncertainty, dof, error limit under the 1996 rules
SOURCES = [
    ({"standard": "0.5"}, 0.5, None, 1.5),
    ({"expanded": "20 μm", "k": 2}, 0.01, None, 0.03),
    ({"expanded": {"value": 3, "unit": "cm"}, "k": "√3"}, 30 / sqrt(3), None, 90 / sqrt(3)),
    ({"half_width": 6, "distribution": "rectangular"}, 6 / sqrt(3), None, 6),
    ({"half_width": "±6", "distribution": "均匀分布"}, 6 / sqrt(3), None, 6),
    ({"half_width": 6, "distribution": "Triangular"}, 6 / sqrt(6), None, 6),
    ({"half_width": 6, "distribution": "U-shaped"}, 6 / sqrt(2), None, 6),
    ({"half_width": 6, "distribution": "two_point"}, 6, None, 6),
    ({"half_width": 6, "distribution": "trapezoidal", "beta": 0.5}, 6 * sqrt(1.25 / 6), None, 6),
    ({"half_width": 6, "distribution": "正态", "k": 3}, 2, None, 6),
    ({"half_width": 6, "distribution": "normal", "probability": "99%"}, 6 / NormalDist().inv_cdf(0.995), None, 6),
    ({"half_width": 6, "distribution": "t", "probability": 0.95, "dof": 5}, 6 / 2.570581836, 5, 6),
    ({"half_width": 6, "divisor": "1.732"}, 6 / 1.732, None, 6),
    ({"half_width": 6, "distribution": "rectangular", "divisor": "√6"}, 6 / sqrt(6), None, 6),
    ({"resolution": "0.01"}, 0.01 / sqrt(12), None, 0.005),
    ({"readings": READINGS, "averaged": 2}, stdev(READINGS) / sqrt(2), 3, 3 * stdev(READINGS) / sqrt(2)),
    ({"readings": ["1 cm", "10100 μm", 10.2], "averaged": 1}, 0.1, 2, 0.3),
    ({"readings": READINGS, "averaged": 1, "estimator": "range"}, 0.3 / 2.06, 2.7, 0.9 / 2.06),
    ({"s": 0.4, "n": 10, "averaged": 4}, 0.2, 9, 0.6),
    ({"groups": [READINGS, [5, 6]], "averaged": 1}, pooled := sqrt((3 * variance(READINGS) + 0.5) / 4), 4, 3 * pooled),
    ({"limit": 6}, 6 / sqrt(3), None, 6),
    ({"limit": 6, "kind": "random"}, 2, None, 6),
    ({"negligible": True}, 0, None, 0),
    ({"standard": 2, "factor": "√2", "sensitivity": -3}, 6 * sqrt(2), None, 18 * sqrt(2)),
    ({"standard": 1, "reliability": "25%"}, 1, 8, 3),
    ({"readings": [1, 2, 3], "averaged": 1, "dof": "∞"}, 1, None, 3),
    ({"unit": "μm", "standard": 20}, 0.02, None, 0.06),
    ({"standard": "0.5 ℃", "sensitivity": "2 μm/K"}, 0.001, None, 0.003),
    ({"standard": "0.1%", "sensitivity": "2 m"}, 2, None, 6),
    ({"standard": "1 mrad", "sensitivity": "1505 mm"}, 1.505, None, 4.515),
    ({"components": [{"standard": "3 mrad"}, {"standard": "4000 μrad"}], "sensitivity": "1 m"}, 5, None, 15),
    ({"standard": "2 K", "factor": "1e-5/K", "sensitivity": "1 m"}, 0.02, None, 0.06),
    ({"components": [{"standard": 3}, {"standard": 4, "dof": 4}], "sensitivity": 10}, 50, 625 / 64, 150),
    ({"components": [{"standard": 3, "dof": 4}, {"standard": 4}], "combine": "max"}, 4, None, 12),
    ({"components": [{"standard": 1}, {"limit": 2}], "combine": "max"}, 2 / sqrt(3), None, 3),
    ({"components": [{"standard": "3 K"}, {"standard": "4 ℃"}], "sensitivity": "2 μm/K"}, 0.01, None, 0.03),
    ({"unit": "μm", "components": [{"components": [{"standard": 3}, {"standard": 4}], "factor": 2}]}, 0.01, None, 0.03),
]  # fmt: skip


@pytest.mark.parametrize(("component", "u", "dof", "limit"), SOURCES)
def test_each_source_under_both_methods(component, u, dof, limit):
    by_gum = budget(component)
    assert (by_gum["u_c"], by_gum["U"], by_gum["dof"] or inf) == pytest.approx((u, 2 * u, dof or inf), rel=1e-9)
    by_limits = budget(component, {"limit": 0}, ruleset="jjg162-96")
    assert (by_limits["u_c"], by_limits["k"], by_limits["U"]) == (None, None, pytest.approx(limit, rel=1e-9))


@pytest.mark.parametrize(
    ("component", "place", "code"),
    [
        ({}, "", "missing_field"),
        ({"negligible": False}, "", "missing_field"),
        ({"standard": 1, "resolution": 1}, "", "conflicting_fields"),
        ({"half_width": 1}, "/distribution", "missing_field"),
        ({"half_width": 1, "distribution": "normal"}, "/k", "missing_field"),
        ({"half_width": 1, "distribution": "trapezoidal"}, "/beta", "missing_field"),
        ({"half_width": 1, "distribution": "t", "probability": 0.95}, "/dof", "missing_field"),
        ({"half_width": 1, "distribution": "trapezoidal", "beta": 2}, "/beta", "out_of_range"),
        ({"half_width": 1, "distribution": "square"}, "/distribution", "unknown_value"),
        ({"half_width": 1, "distribution": "rectangular", "k": 2}, "/k", "unused_field"),
        ({"half_width": 1, "divisor": 0}, "/divisor", "out_of_range"),
        ({"half_width": 1, "divisor": "2 mm"}, "/divisor", "dimension_mismatch"),
        ({"expanded": 1, "k": 95}, "/k", "out_of_range"),
        ({"expanded": 1, "k": "95%"}, "/k", "out_of_range"),
        ({"expanded": 1}, "/k", "missing_field"),
        ({"standard": 1, "k": 2}, "/k", "unused_field"),
        ({"standard": "−1"}, "/standard", "out_of_range"),
        ({"standard": True}, "/standard", "wrong_type"),
        ({"standard": {"value": "1 mm", "unit": "μm"}}, "/standard", "ambiguous_unit"),
        ({"standard": 1, "factor": 0}, "/factor", "out_of_range"),
        ({"standard": 1, "dof": 0}, "/dof", "out_of_range"),
        ({"standard": 1, "reliability": 25}, "/reliability", "out_of_range"),
        ({"standard": 1, "dof": 3, "reliability": 0.1}, "/reliability", "conflicting_fields"),
        ({"resolution": 1, "distribution": "triangular"}, "/distribution", "unknown_value"),
        ({"readings": [1, 2]}, "/averaged", "missing_field"),
        ({"s": 1}, "/averaged", "missing_field"),
        ({"s": 1, "averaged": True}, "/averaged", "wrong_type"),
        ({"readings": [1], "averaged": 1}, "/readings", "out_of_range"),
        ({"readings": [1, "±2"], "averaged": 1}, "/readings/1", "invalid_quantity"),
        ({"readings": [1, "2 kg"], "averaged": 1}, "/readings/1", "dimension_mismatch"),
        ({"readings": list(range(10)), "averaged": 1, "estimator": "range"}, "/estimator", "out_of_range"),
        ({"standard": "1 ℃"}, "/standard", "dimension_mismatch"),
        ({"standard": "1 ℃", "sensitivity": 0.017}, "/standard", "dimension_mismatch"),
        ({"standard": "1 ℃", "sensitivity": "1470 mm"}, "/sensitivity", "dimension_mismatch"),
        ({"standard": 1, "sensitivity": "2 mm/K"}, "/standard", "dimension_mismatch"),
        ({"standard": 1, "unit": "kg"}, "/unit", "dimension_mismatch"),
        ({"standard": "1 kg", "unit": "kgs"}, "/unit", "unknown_unit"),
        ({"standard": "0.5%"}, "/standard", "ambiguous_percent"),
        ({"standard": "0.5%×reading"}, "/standard", "undefined_name"),
        ({"standard": "1e50", "sensitivity": "1e50"}, "", "out_of_range"),
        ({"standard": 1, "stated": {"s": 1}}, "/stated/s", "unused_field"),
        ({"standard": 1, "stated": {"u": "1 kg"}}, "/stated/u", "dimension_mismatch"),
        ({"id": "a", "components": [{"id": "a", "standard": 1}]}, "/components/0/id", "duplicate_id"),
    ],
)
def test_a_faulty_component_gets_one_fault_at_its_field(component, place, code):
    assert faults(component) == [(ROW + place, code)]


def test_a_wrong_unit_names_what_was_given_and_what_was_expected():
    (fault,) = errors(submission(mpe="0.25 kg"))
    assert fault.pointer == "/measurands/0/mpe"
    assert "kg (a mass)" in fault.message and "mm (a length)" in fault.message


def test_a_lone_percentage_is_offered_both_spellings():
    (fault,) = errors(submission(mpe="±0.5%"))
    assert "0.5%×reading" in fault.message and "0.5%×range" in fault.message


def test_equal_readings_have_no_scatter_at_all():
    assert budget({"readings": [291.8] * 10, "averaged": 1})["u_c"] == 0


def test_readings_are_temperatures_and_their_scatter_is_a_difference():
    evaluated = budget({"readings": ["20 ℃", "293.25 K", "68.36 ℉"], "averaged": 1}, {"standard": "0 ℃"}, unit="K")
    assert evaluated["u_c"] == 0.1
    assert evaluated["components"][0]["mean"] == {"value": 293.25, "unit": "K"}


def test_decibels_combine_as_plain_numbers():
    assert budget({"standard": "0.3 dB"}, {"standard": 0.4}, unit="dB")["u_c"] == 0.5


def test_a_row_reports_u_in_its_own_dimension_and_members_reach_the_measurand():
    group = {"components": [{"standard": "3 ℃"}, {"standard": "4 ℃"}], "unit": "℃", "sensitivity": "2 μm/℃"}
    row = budget(group, {"standard": "10 μm"})["components"][0]
    assert (row["u"], row["contribution"], row["share"]) == ({"value": 5, "unit": "°C"}, 0.01, 0.5)
    assert [(m["id"], m["contribution"], m["share"]) for m in row["components"]] == [
        ("#1.1", 0.006, 0.18),
        ("#1.2", 0.008, 0.32),
    ]


def test_an_assumption_about_a_limit_is_reported():
    (note,) = result({"id": "Δ1", "limit": 6})["notes"]
    assert "Δ1" in note and "√3" in note


def test_groups_nested_without_end_are_refused():
    component = {"standard": 1}
    for _ in range(40):
        component = {"components": [component]}
    assert [code for _, code in faults(component)] == ["too_large"]
