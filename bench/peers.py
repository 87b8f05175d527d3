"""The same budgets, evaluated by other libraries. Each returns U, so that the bench can show that they agree."""

from __future__ import annotations

from math import sqrt
from typing import Any

import GTC
import metrolopy
import suncal


def _half_widths(given: dict[str, Any]) -> list[float]:
    expansion = given["temperature"] * given["length"] * 11.5e-6
    return [given["resolution"] / 2, given["squareness"] / 2 * sqrt(2), given["sway"], expansion, given["stability"]]


def _expanded(given: dict[str, Any]) -> list[float]:
    return [given["rod"] / 1000, given["calibrator"]]


def with_gtc(given: dict[str, Any]) -> float:
    readings = given["readings"]
    total = GTC.ureal(GTC.type_a.mean(readings), GTC.type_a.standard_deviation(readings), len(readings) - 1)
    for half_width in _half_widths(given):
        total += GTC.ureal(0, GTC.type_b.uniform(half_width))
    for expanded in _expanded(given):
        total += GTC.ureal(0, expanded / 2)
    GTC.dof(total)
    return float(2 * GTC.uncertainty(total))


def with_suncal(given: dict[str, Any]) -> float:
    model = suncal.Model("y = " + " + ".join(f"x{index}" for index in range(8)))
    model.var("x0").measure(given["readings"], num_new_meas=1)
    for index, half_width in enumerate(_half_widths(given), 1):
        model.var(f"x{index}").measure(0).typeb(dist="uniform", a=half_width)
    for index, expanded in enumerate(_expanded(given), 6):
        model.var(f"x{index}").measure(0).typeb(unc=expanded, k=2)
    return float(2 * model.calculate_gum().uncertainty["y"])


def end_gauge_with_metrolopy(trials: int) -> float:
    """GUM H.1 by Monte Carlo, with a coverage interval. Returns u in nm."""
    gummy = metrolopy.gummy
    standard = gummy(50_000_623, 25, dof=18)
    difference = gummy(215, 5.8, dof=24) + gummy(0, 3.9, dof=5) + gummy(0, 6.7, dof=8)
    expansion, expansion_step, temperature_step = (
        gummy(metrolopy.UniformDist(center=center, half_width=half_width))
        for center, half_width in ((11.5e-6, 2e-6), (0, 1e-6), (0, 0.05))
    )
    departure = gummy(-0.1, 0.2) + gummy(metrolopy.ArcSinDist(center=0, half_width=0.5))
    length = standard + difference - standard * (expansion_step * departure + expansion * temperature_step)
    gummy.simulate([length], n=trials)
    length.p = 0.99
    low, high = length.cisim
    assert low < high
    return float(length.usim)
