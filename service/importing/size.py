"""Keeps a table within the limits."""

from __future__ import annotations

from budgets.faults import Fault, InvalidInputError
from budgets.limits import Limits
from units.text import fault_text


class TooLargeError(InvalidInputError):
    def __init__(self, variant: str, most: int) -> None:
        super().__init__([Fault("", "too_large", fault_text("too_large", variant, most=most))])


def check_size(cells: int, limits: Limits) -> None:
    if cells > limits.max_cells:
        raise TooLargeError("cells", limits.max_cells)
