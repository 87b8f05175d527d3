"""Reads the lines around a table that give its unit, MPE, point or full scale."""

from __future__ import annotations

import re

from service.importing.grid import Cell
from service.importing.headings import squeezed

_SETTINGS = {
    "unit": re.compile(r"(?:计量|测量)?单位|units?"),
    "mpe": re.compile(r"(?:被检对象的?)?最大允许误差(?:mpe|\(mpe\))?|mpe|maximumpermissibleerror"),
    "point": re.compile(r"测量点|校准点|检定点|(?:measurement|calibration)?point"),
    "full_scale": re.compile(r"量程|fullscale"),
}


def setting_named(label: str) -> str | None:
    key = squeezed(label)
    return next((name for name, pattern in _SETTINGS.items() if pattern.fullmatch(key)), None)


def take_settings(cells: list[Cell]) -> dict[str, Cell]:
    """From "单位:mm", or a label with its value in the next cell. They are removed from the row."""
    found = {}
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        label, *value = re.split(r"\s*[:：=]\s*", cell.text, maxsplit=1)
        inside = re.search(r"[(（\s](单位|單位|[Uu]nits?)\s*[:：]\s*([^\s()（）]+)[)）]?$", cell.text[-60:])
        if inside:
            found["unit"] = Cell(cell.sheet, cell.row, cell.column, inside[2])
            cell.text = cell.text[: -len(inside[0])].strip()
        elif name := setting_named(label):
            if value and value[0]:
                found[name], cell.text = Cell(cell.sheet, cell.row, cell.column, value[0]), ""
            elif following is not None:
                found[name] = Cell(
                    cell.sheet, cell.row, following.column, following.text, following.stored, following.problem
                )
                cell.text = following.text = ""
    return found
