"""The digital track gauge submission, with other numbers every time so that no cache can answer."""

from __future__ import annotations

import json
import random
from pathlib import Path
from typing import Any

EXAMPLES = Path(__file__).parent.parent / "examples"
_PUBLISHED = (EXAMPLES / "pass.json").read_bytes()


def figures(rng: random.Random) -> dict[str, Any]:
    """Every input of the budget, varied in its sixth digit or so."""

    def near(value: float) -> float:
        return float(f"{value * rng.uniform(0.999, 1.001):.7g}")

    level = rng.randrange(146_990_000, 147_000_000)
    steps = (0, 0, 1, 1, 0, -1, -1, 0, 0, 0)
    sizes = {"resolution": 0.01, "rod": 20, "calibrator": 0.02, "squareness": 0.025, "sway": 0.005, "temperature": 1}
    sizes |= {"length": 1470, "stability": 0.02, "mpe": 0.25, "limit": 0.02, "reference_U": 0.01}
    return {"readings": [(level + 1000 * step) / 100_000 for step in steps]} | {k: near(v) for k, v in sizes.items()}


def submission(given: dict[str, Any]) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(_PUBLISHED)
    measurand, first = document["measurands"][0], given["readings"][0]
    changes = [
        {"readings": given["readings"]},
        {"resolution": f"{given['resolution']} mm"},
        {"expanded": f"{given['rod']} μm"},
        {"expanded": f"{given['calibrator']} mm"},
        {"half_width": f"{given['squareness']}/2 mm"},
        {"half_width": f"{given['sway']} mm"},
        {"half_width": f"{given['temperature']} ℃", "sensitivity": f"{given['length']} mm × 11.5e-6 /℃"},
        {"half_width": f"{given['stability']} mm"},
    ]
    for component, change in zip(measurand["budget"]["components"], changes, strict=True):
        component |= change
    measurand |= {"point": f"{first} mm", "mpe": f"±{given['mpe']} mm"}
    measurand["stability"] = {"previous": first, "current": given["readings"][2], "limit": given["limit"]}
    measurand["verification"][0] |= {
        "value": first,
        "reference": given["readings"][5],
        "reference_U": given["reference_U"],
    }
    return document


def bodies(count: int, seed: int) -> list[bytes]:
    rng = random.Random(seed)
    return [json.dumps(submission(figures(rng)), ensure_ascii=False).encode() for _ in range(count)]
