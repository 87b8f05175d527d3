"""Reads the figures in a table's cells."""

from __future__ import annotations

import re
from dataclasses import dataclass

from rules.folding import fold
from service.importing.grid import Cell
from service.importing.log import Log
from units.quantity import Quantity
from units.reader import read_quantity
from units.real import ONE
from units.text import QuantityError
from units.unit import NUMBER, Unit

Json = str | dict[str, str]

_NOTHING = {"", "/", "\\", "-", "--", "—", "——", "–", "―", "n/a", "na", "无"}
_NEGLIGIBLE = {"略", "忽略", "可忽略", "忽略不计", "negligible", "neglected", "negl."}
_STARTS_AS_NUMBER = re.compile(r"[\s=±≤+\-−－(（]*(?:[0-9０-９√]|\.[0-9]|(?i:sqrt))")
_PREFIX = re.compile(r"([^\W\d][\w()]{0,8})\s*[=＝≤≈]\s*(.+)")
_PURE_COMMA = re.compile(r"[±+\-−]?(?:0,[0-9]+|[0-9]+,(?:[0-9]{1,2}|[0-9]{4,})|[0-9]{4,},[0-9]{3})")
_PURE_POINT = re.compile(r"[±+\-−]?[0-9]*\.[0-9]+")
_GROUPED_BY_POINT = re.compile(r"[±+\-−]?[1-9][0-9]{0,2}\.[0-9]{3}")


def is_nothing(text: str) -> bool:
    return fold(text) in _NOTHING


def is_negligible(text: str) -> bool:
    return fold(text).strip("()") in _NEGLIGIBLE


def split_prefix(text: str) -> tuple[str, str]:
    """The s of "s=0.21", and the rest."""
    match = _PREFIX.fullmatch(text)
    return (match[1], match[2]) if match else ("", text.removeprefix("="))


def is_number(text: str) -> bool:
    return _STARTS_AS_NUMBER.match(split_prefix(text)[1]) is not None


def settle_decimal_commas(cells: list[Cell], log: Log) -> bool:
    """Where a table's other numbers show that its commas are decimal marks, 1,732 is no longer ambiguous."""
    witness = next((cell for cell in cells if _PURE_COMMA.fullmatch(cell.text)), None)
    with_point = [cell for cell in cells if _PURE_POINT.fullmatch(cell.text)]
    if witness is None or not all(_GROUPED_BY_POINT.fullmatch(cell.text) for cell in with_point):
        return False
    log.note(witness.place, "decimal_commas", number=witness.text)
    for cell in with_point:
        log.refuse(cell, "point_among_commas", number=cell.text)
    for cell in cells:
        if not re.search(r"[0-9]\.[0-9]{3},|,[0-9]+,", cell.text):
            cell.text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", cell.text)
    return True


@dataclass(frozen=True, slots=True)
class Figure:
    cell: Cell
    text: str
    quantity: Quantity
    is_bare: bool
    """Whether its unit comes from a heading or a line, and not from the cell."""

    def as_json(self, unit_in_force: Unit | None) -> Json:
        unit = self.quantity.unit
        if not self.is_bare or (unit == unit_in_force and (unit == NUMBER or not unit.is_ratio)):
            return self.text
        return {"value": self.text, "unit": unit.symbol}

    def in_unit(self, unit: Unit) -> Figure:
        return Figure(self.cell, self.text, Quantity(self.quantity.value, unit), True)


def try_figure(cell: Cell, text: str, unit: Unit) -> Figure:
    """A formula's `reading` is only known to the engine; here it stands for one of `unit`."""
    written = read_quantity(text, NUMBER, lambda name: Quantity(ONE, unit))
    return Figure(
        cell, text, Quantity(written.quantity.value, unit) if written.bare else written.quantity, written.bare
    )


def is_figure(text: str) -> bool:
    """Whether it is a number throughout, unlike "3级量块" or a date."""
    if not is_number(text) or re.match(r"[0-9]{4}[-/.][0-9]{1,2}[-/.][0-9]", text):
        return False
    try:
        read_quantity(split_prefix(text)[1], NUMBER, lambda name: Quantity(ONE, NUMBER))
    except QuantityError:
        return not re.search(r"[^\W\d_]", split_prefix(text)[1])  # such as 1,435 or 0.1~0.5
    return True


def read_figure(cell: Cell, unit: Unit, log: Log, text: str | None = None, is_input: bool = True) -> Figure | None:
    """None for an empty cell, and with a fault for an unreadable one. An input is taken with all its digits."""
    if is_nothing(cell.text) or (not is_input and cell.is_continuation):
        return None
    if cell.problem == "formula" and not is_input:
        log.note(cell.place, "no_saved_value")
        return None
    if cell.problem:
        log.refuse(cell, cell.problem, text=cell.text)
        return None
    if is_input and cell.stored:
        log.note(cell.place, "stored_digits", shown=cell.text, stored=cell.stored)
        text = None
    try:
        return try_figure(cell, text or split_prefix((is_input and cell.stored) or cell.text)[1], unit)
    except QuantityError as error:
        log.report(cell, error.code, error.text)
        return None
