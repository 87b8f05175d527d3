"""Decides a budget's coverage factor or probability. k = 2 is assumed only where nothing speaks against it."""

from __future__ import annotations

import re
from statistics import NormalDist

from service.importing.claims import Claim, claims_within
from service.importing.drafts import Draft
from service.importing.estimates import combined, last_place, size_in
from service.importing.figures import Figure, is_number, read_figure
from service.importing.grid import Cell
from service.importing.log import Log
from service.importing.rows import Row
from units.unit import NUMBER

_FIGURE = r"[0-9]+(?:\.[0-9]+)?"
_TIMES_U_C = re.compile(rf"(?:^|[=＝])\s*({_FIGURE})\s*(?:[×·*x]\s*u|u_?c)|u_?c\s*[×·*]\s*({_FIGURE})")
_PRODUCT = re.compile(rf"(?:^|[=＝])\s*({_FIGURE})\s*([^\s\d×·*=]*)\s*[×·*x]\s*({_FIGURE})(?![0-9.]|\s*[\^⁻])")
_USUAL_K = 2.0
_LARGEST_K = 13  # t at 95 % with one degree of freedom
_USUAL_PROBABILITY = (0.95, 0.9545)
_SLACK = 1.1


def _factors_in_working(cell: Cell, u_c: float | None, log: Log) -> list[str]:
    """The 3 of "U = 3uc" or "U = 3 × 0.5 = 1.5"."""
    text = cell.text[:300]
    if match := _TIMES_U_C.search(text):
        return [match[1] or match[2]]
    match = _PRODUCT.search(text)
    if match is None or match[3] == "10":
        return []
    pairs = [(match[3], match[1])] + ([] if match[2] else [(match[1], match[3])])
    pairs = [(k, other) for k, other in pairs if 1 <= float(k) <= _LARGEST_K]
    if len({k for k, _ in pairs}) > 1 and u_c is None:
        log.refuse(cell, "coverage_unclear", text=text)
    return [k for k, _ in sorted(pairs, key=lambda pair: abs(float(pair[1]) - (u_c or 0)))[:1]]


def _agreed(claims: list[Claim], field: str, log: Log) -> Figure | None:
    figures = [figure for c in claims if c.field == field and (figure := read_figure(c.cell, NUMBER, log))]
    for figure in figures[1:]:
        if size_in(figure.quantity, NUMBER) != size_in(figures[0].quantity, NUMBER):
            log.refuse(figure.cell, "two_divisors", k=figure.text, divisor=figures[0].text)
    return figures[0] if figures else None


def _has_dof(rows: list[Row]) -> bool:
    return any(row.readings or is_number(row.line["dof"].text) or _has_dof(row.members) for row in rows)


def read_coverage(
    draft: Draft, rows: list[Row], stated: dict[str, Figure], factors: list[Cell], log: Log
) -> dict[str, Figure]:
    """The budget's `k` or `probability`, if it has one."""
    expanded, line = stated.get("U"), draft.totals.get("U")
    u_c = None
    if expanded:
        unit = expanded.quantity.unit
        u_c = size_in(stated["u_c"].quantity, unit) if "u_c" in stated else combined(rows, unit)
    claims = claims_within(line.cells if line else []) + [Claim("k", cell) for cell in factors] + draft.claims
    if draft.lines[0].header.has_limits:  # limits hold at 99.73 %, whatever is said of it
        return {"k": k} if (k := _agreed(claims, "k", log)) else {}
    if line and not any(claim.field == "k" for claim in claims):
        for cell in line.cells:
            working = _factors_in_working(cell, u_c, log)
            claims += [Claim("k", Cell(cell.sheet, cell.row, cell.column, text)) for text in working]
    if k := _agreed(claims, "k", log):
        return {"k": k}
    probability = _agreed(claims, "probability", log)
    level = (size_in(probability.quantity, NUMBER) or 0) if probability else 0
    if probability and (_has_dof(rows) or not 0 < level < 1):
        log.note(probability.cell.place, "probability", probability=probability.text)
        return {"probability": probability}
    normal = NormalDist().inv_cdf((1 + level) / 2) if probability else _USUAL_K
    printed = abs(float(expanded.quantity.value)) if expanded else None
    if expanded and printed and u_c and printed - last_place(expanded) > _SLACK * normal * u_c:
        log.refuse(expanded.cell, "k_unstated", text=expanded.text, ratio=f"{printed / u_c:.2g}")
    elif probability is None and draft.doubt:
        log.refuse(draft.doubt.cell, "coverage_unclear", text=draft.doubt.cell.text)
    # "95 %" mostly means k = 2, unless the printed U shows that 1.96 was used.
    is_exact = printed and u_c and abs(printed - normal * u_c) < abs(printed - _USUAL_K * u_c)
    if probability and (level not in _USUAL_PROBABILITY or is_exact):
        log.note(probability.cell.place, "probability", probability=probability.text)
        return {"probability": probability}
    log.note(draft.lines[0].header.cells[0].line, "k_assumed")
    return {}
