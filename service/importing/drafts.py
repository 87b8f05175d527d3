"""A budget as it stands in the file, before its figures are read."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field

from service.importing.claims import Claim
from service.importing.figures import is_nothing
from service.importing.grid import Cell
from service.importing.headings import Header
from service.importing.readings import Readings

_TRAILING_SYMBOL = re.compile(r"(.*?)\s*((?:Δ|(?<![A-Za-z])u)_?[0-9₀-₉]{1,3})")


@dataclass(slots=True)
class Line:
    """A row of a table, under its header."""

    header: Header
    cells: list[Cell]

    def __getitem__(self, role: str) -> Cell:
        column, first = self.header.columns.get(role), self.cells[0]
        if column is None or column >= len(self.cells):
            return Cell(first.sheet, first.row, first.column if column is None else column)
        return self.cells[column]

    @property
    def labels(self) -> tuple[str, str]:
        """Its symbol and its name, either of which may be empty."""
        symbol, name = self["symbol"].text, self["name"].text
        if "symbol" not in self.header.columns and (match := _TRAILING_SYMBOL.fullmatch(name[-300:])):
            name, symbol = match[1], match[2]
        symbol = "" if is_nothing(symbol) else symbol
        return re.sub(r"[_\s]", "", unicodedata.normalize("NFKC", symbol or self["number"].text)), name

    @property
    def own(self) -> list[Cell]:
        """Its filled cells, without those that repeat a merged cell above."""
        return [cell for cell in self.cells if cell.text and not cell.is_continuation]

    @property
    def unread(self) -> list[Cell]:
        """Its filled cells in columns that have no use."""
        used = {*self.header.columns.values(), *self.header.totals}
        return [cell for cell in self.cells if cell.text and cell.column not in used]


@dataclass(slots=True)
class Draft:
    title: Cell | None
    lines: list[Line] = field(default_factory=list)
    totals: dict[str, Line] = field(default_factory=dict)
    """The rows of u_c and U."""
    settings: dict[str, Cell] = field(default_factory=dict)
    readings: list[Readings] = field(default_factory=list)
    claims: list[Claim] = field(default_factory=list)
    """What lines of their own say of its coverage."""
    doubt: Claim | None = None
    """A mention of a wider coverage than usual elsewhere in the file, which may be this budget's."""
    labels: set[str] = field(default_factory=set)
    """Each row's symbol, or else its name."""
    sections: set[str] = field(default_factory=set)
    """Which of the tables titled Type A and Type B it has."""

    @property
    def headers(self) -> list[Header]:
        return list({id(line.header): line.header for line in self.lines}.values())
