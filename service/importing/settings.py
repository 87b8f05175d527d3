"""Reads the lines around a table that give its unit, MPE, point or full scale."""

from __future__ import annotations

import re
from dataclasses import replace

from service.importing.figures import is_figure, is_nothing, is_number
from service.importing.grid import Cell
from service.importing.headings import split_unit, squeezed
from service.importing.log import Log

_SETTINGS = {
    "unit": re.compile(r"(?:计量|测量)?单位|units?"),
    "mpe": re.compile(r"(?:被检对象的?)?最大允许误差(?:mpe|\(mpe\))?|mpe|maximumpermissibleerror"),
    "point": re.compile(r"测量点|校准点|检定点|(?:measurement|calibration)?point"),
    "full_scale": re.compile(r"量程|fullscale"),
}
_BARE = re.compile(r"[0-9)）]$")
_SAYS = re.compile(r"\s*[:：=]\s*")


def setting_named(label: str) -> str | None:
    key = squeezed(label)
    return next((name for name, pattern in _SETTINGS.items() if pattern.fullmatch(key)), None)


def _with_unit(value: Cell, unit: str) -> Cell:
    return replace(value, text=f"{value.text} {unit}", stored=value.stored and f"{value.stored} {unit}")


def _completed(value: Cell, rest: list[Cell], log: Log) -> Cell:
    """The next cell may hold the unit. If it holds another figure, as for a second range, neither can be chosen."""
    text = rest[0].text if rest else ""
    if is_nothing(text) or (text in ("k", "K") and len(rest) > 1 and is_figure(rest[1].text)):
        return value
    # A last word after a bare number is taken for a unit even if it is unknown, so that it is refused.
    is_last_word = len(rest) == 1 and _BARE.search(value.text) and not _SAYS.search(text)
    if is_figure(text):
        log.refuse(rest[0], "setting_twice", other=value.text)
    elif is_last_word or text.startswith("%") or (not is_number(text) and is_figure(f"1 {text}")):
        value, rest[0].text = _with_unit(value, text), ""
    return value


def take_settings(cells: list[Cell], log: Log) -> list[tuple[str, Cell]]:
    """From "单位:mm", or a label with its value in the next cell. They are removed from the row."""
    found = []
    for index, cell in enumerate(cells):
        label, *said = _SAYS.split(cell.text, maxsplit=1)
        label, unit = (label, None) if setting_named(label) else split_unit(label)
        inside = re.search(r"[(（\s](单位|單位|[Uu]nits?)\s*[:：]\s*([^\s()（）]+)[)）]?$", cell.text[-60:])
        if inside:
            found.append(("unit", replace(cell, text=inside[2])))
            cell.text = cell.text[: -len(inside[0])].strip()
        elif (name := setting_named(label)) and (any(said) or index + 1 < len(cells)):
            source, *rest = cells[index:] if any(said) else cells[index + 1 :]
            value = replace(source, text=said[0] if any(said) else source.text)
            cell.text = source.text = ""
            if unit and _BARE.search(value.text):
                value = _with_unit(value, unit.symbol)
            found.append((name, value if name == "unit" else _completed(value, rest, log)))
    return found
