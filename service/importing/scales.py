"""Applies the power of ten in a heading such as u(xi) (×10⁻³ mm) to the cells below it."""

from __future__ import annotations

import re

from service.importing.drafts import Draft
from service.importing.figures import is_number, split_prefix
from service.importing.log import Log

_PLAIN = re.compile(r"[±+\-−]?[0-9]+(?:[.,][0-9]+)?")


def apply_scales(draft: Draft, log: Log) -> None:
    for line in (*draft.lines, *draft.totals.values()):
        for role, exponent in line.header.scales.items():
            cell = line[role]
            if _PLAIN.fullmatch(split_prefix(cell.text)[1]):
                cell.text += f"×10^{exponent}"
                cell.stored = cell.stored and f"{cell.stored}×10^{exponent}"
            elif is_number(cell.text):
                log.refuse(cell, "scaled_cell", text=cell.text)
