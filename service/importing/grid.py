"""Sheets of cells, whatever file they came from."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from budgets.faults import pointer_step
from units.text import Text

_TEX = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"\\(?:text|mathrm|rm|bar)\{([^{}]*)\}", r"\1"),
        (r"\^\{?\\circ\}?", "°"),
        (r"\\sqrt\{([^{}]*)\}", r"√(\1)"),
        (r"\\d?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)"),
        (r"\(([0-9.]+)\)", r"\1"),
        (r"_\{([^{}]*)\}", r"_\1"),
        (r"μ\$ (?=[A-Za-z])", "μ"),
        (r"\$", ""),
    ]
]
_TEX_WORDS = {
    "times": "×",
    "mu": "μ",
    "Delta": "Δ",
    "delta": "δ",
    "rho": "ρ",
    "cdot": "·",
    "pm": "±",
    "leq": "≤",
    "Omega": "Ω",
    "infty": "∞",
    "%": "%",
}
_INVISIBLE = re.compile(r"[\x00-\x08\x0e-\x1f\u200b-\u200f\ufeff]")


def tidy(text: str) -> str:
    """One line of plain text. Tables copied from a converted PDF have their formulas in TeX."""
    if text.count("$") >= 2 or "_{" in text:
        text = re.sub(r"\\([A-Za-z]+|%) ?", lambda match: _TEX_WORDS.get(match[1], match[0]), text)
        for pattern, replacement in _TEX:
            text = pattern.sub(replacement, text)
    text = re.sub(r"^\s*\*\*([^*]+)\*\*\s*$", r"\1", text)  # bold, in Markdown
    # Two spaces for a line break, which then never joins two numbers into one.
    return re.sub(r"\s*[\t\r\n]\s*", "  ", _INVISIBLE.sub("", text).strip())


def column_name(index: int) -> str:
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(slots=True)
class Cell:
    sheet: str
    row: int
    """From 1, as a spreadsheet counts."""
    column: int
    """From 0."""
    text: str = ""
    """As it is displayed."""
    stored: str | None = None
    """The full number, where the display rounds it."""
    problem: str | None = None
    """Why it has no usable value: "date", "formula" or "struck_through"."""
    is_continuation: bool = False
    """Whether it repeats the merged cell above."""

    @property
    def address(self) -> str:
        return f"{column_name(self.column)}{self.row}"

    @property
    def pointer(self) -> str:
        return pointer_step(self.sheet) + pointer_step(self.address)

    @property
    def place(self) -> Text:
        return Text("import.cell", sheet=self.sheet, row=self.row, column=column_name(self.column))

    @property
    def line(self) -> Text:
        return Text("import.row", sheet=self.sheet, row=self.row)


def shown(cells: list[Cell]) -> str:
    """A row, short enough to quote."""
    return " ".join(cell.text for cell in cells if cell.text)[:60]


@dataclass(slots=True)
class Sheet:
    name: str
    rows: list[list[Cell]] = field(default_factory=list)
    """Blank rows may be left out, and a row may end early."""
    is_split_at_commas: bool = False
