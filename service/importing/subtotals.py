"""Puts rows such as u11 and u12 under their subtotal u1, so that nothing is counted twice."""

from __future__ import annotations

import re
from collections import defaultdict
from math import hypot

from service.importing.estimates import agrees, contribution_of, sizes_in, standard_of, weighted
from service.importing.figures import Figure
from service.importing.log import Log
from service.importing.rows import Row

_MEMBER = re.compile(r"(.+?)(?:[.\-,][0-9]+|[0-9]|(?<=[0-9])[a-z])")
_TOLERANCE = 0.03


def _key(row: Row) -> str:
    return re.sub(r"[()]", "", row.id)


def _stand_together(rows: list[Row], positions: list[int], parent: int) -> bool:
    """Whether only their own members lie between them."""
    everyone = sorted([*positions, parent])
    return all(_key(row).startswith(_key(rows[parent])) for row in rows[everyone[0] : everyone[-1]])


def _comparisons(row: Row, members: list[Row]) -> list[tuple[Figure, list[float]]]:
    """Each printed figure of the row, with its members' sizes at each stage at which it may sum them."""
    counted = [member for member in members if not member.is_negligible]
    stages = [
        [standard_of(member) for member in counted],
        [contribution_of(member) for member in counted],
        [weighted(contribution_of(member), row) for member in counted],
    ]
    return [
        (figure, sizes)
        for figure in (row.u, row.contribution)
        for stage in stages
        if figure and (sizes := sizes_in(stage, figure.quantity.unit))
    ]


def _is_subtotal(row: Row, members: list[Row], is_together: bool, log: Log) -> bool:
    """The symbols suggest it; the figures must not speak against it."""
    if row.u is None and row.contribution is None:
        return True
    comparisons = _comparisons(row, members)
    if any(agrees(figure, size, _TOLERANCE) for figure, sizes in comparisons for size in (hypot(*sizes), max(sizes))):
        return is_together or not row.id.isdigit()
    if not is_together:
        return False
    # A wrong subtotal is for the audit, but no way of adding gives more than the plain sum.
    if comparisons and all(
        abs(float(figure.quantity.value)) > sum(sizes) and not agrees(figure, sum(sizes), _TOLERANCE)
        for figure, sizes in comparisons
    ):
        log.refuse(comparisons[0][0].cell, "subtotal_too_large", id=row.id, members=[member.id for member in members])
    return True


def nest(rows: list[Row], log: Log) -> list[Row]:
    """The top-level rows."""
    position = {_key(row): index for index, row in enumerate(rows)}
    candidates: dict[int, list[int]] = defaultdict(list)
    for index, row in enumerate(rows):
        match = _MEMBER.fullmatch(_key(row))
        if match and match[1] in position:
            candidates[position[match[1]]].append(index)
    nested: set[int] = set()
    for parent, members in candidates.items():
        row, ids = rows[parent], [rows[index].id for index in members]
        # In a plain count from u1 to u12, u11 and u12 are no parts of u1.
        is_together = _stand_together(rows, members, parent)
        if len(members) < 2 or (f"{_key(row)}0" in position and not is_together):
            continue
        if row.has_source or not _is_subtotal(row, [rows[index] for index in members], is_together, log):
            log.note(row.line.cells[0].line, "not_a_subtotal", id=row.id, members=ids)
            continue
        log.note(row.line.cells[0].line, "subtotal", id=row.id, members=ids)
        row.members = [rows[index] for index in members]
        nested.update(members)
    return [row for index, row in enumerate(rows) if index not in nested]
