"""Puts rows such as u11 and u12 under their subtotal u1, so that nothing is counted twice."""

from __future__ import annotations

import re
from collections import defaultdict

from service.importing.log import Log
from service.importing.rows import Row

_MEMBER = re.compile(r"(.+?)(?:[.\-,][0-9]+|[0-9]|(?<=[0-9])[a-z])")


def _key(row: Row) -> str:
    return re.sub(r"[()]", "", row.id)


def _stand_together(positions: list[int], parent: int) -> bool:
    everyone = sorted([*positions, parent])
    return everyone[-1] - everyone[0] == len(positions)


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
        counts_on = f"{_key(row)}0" in position and not _stand_together(members, parent)
        if counts_on or len(members) < 2:
            continue
        if row.has_source:
            log.note(row.line.cells[0].line, "not_a_subtotal", id=row.id, members=ids)
            continue
        log.note(row.line.cells[0].line, "subtotal", id=row.id, members=ids)
        row.members = [rows[index] for index in members]
        nested.update(members)
    return [row for index, row in enumerate(rows) if index not in nested]
