"""Finds the budgets in a workbook: their headers, rows, totals and the lines around them."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field

from service.importing.figures import is_negligible, is_nothing, is_number
from service.importing.grid import Cell, Sheet
from service.importing.header import is_second_row, read_header
from service.importing.headings import NUMERIC_ROLES, Header, score_as_header, squeezed, total_in
from service.importing.log import Log
from service.importing.readings import Readings, take_readings

_SETTINGS = {
    "unit": re.compile(r"(?:计量|测量)?单位|units?"),
    "mpe": re.compile(r"(?:被检对象的?)?最大允许误差(?:mpe|\(mpe\))?|mpe|maximumpermissibleerror"),
    "point": re.compile(r"测量点|校准点|检定点|(?:measurement|calibration)?point"),
    "full_scale": re.compile(r"量程|fullscale"),
}
_REMARK = re.compile(
    r"(?:注\d?|备注|说明|编制|审核|批准|评定人|校准员|核验员|日期|合计|平均值|有效自由度|notes?|remarks?|(?:prepared|checked|approved)(?:by)?"
    r"|signed(?:by)?|date|total|effective|[vν]eff)(?![a-z意释])"
)
_CONTINUED = re.compile(r"续|cont(?:inued|'?d)|\(cont")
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


@dataclass(slots=True)
class Draft:
    """One budget, as it stands in the file."""

    title: Cell | None
    lines: list[Line] = field(default_factory=list)
    totals: dict[str, Line] = field(default_factory=dict)
    settings: dict[str, Cell] = field(default_factory=dict)
    readings: list[Readings] = field(default_factory=list)


def _total_of(line: Line) -> str | None:
    """A row is a total if its label says so, and no symbol or name says otherwise."""
    labels = [cell for role in ("symbol", "name") if not is_nothing((cell := line[role]).text)]
    words = [cell for cell in line.cells if not is_nothing(cell.text) and total_in(cell.text)]
    if not labels:  # the label may stand in any column
        return total_in(words[0].text) if words else None
    named = [total_in(cell.text) for cell in labels]
    total = named[0] or named[-1]
    is_plain = all(own == total or is_number(cell.text) for own, cell in zip(named, labels, strict=True))
    is_in_words = named[0] is not None and (len(labels[0].text) > 5 or not labels[0].text.isascii())
    if total is None and words and all(is_number(cell.text) for cell in labels):
        return total_in(words[0].text)
    return total if is_plain or is_in_words else None


def _settings_in(cells: list[Cell]) -> dict[str, Cell]:
    """From "单位:mm", or a label with its value in the next cell. They are removed from the row."""
    found = {}
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        label, *value = re.split(r"\s*[:：=]\s*", cell.text, maxsplit=1)
        inside = re.search(r"[(（\s](单位|單位|[Uu]nits?)\s*[:：]\s*([^\s()（）]+)[)）]?$", cell.text[-60:])
        if inside:
            found["unit"] = Cell(cell.sheet, cell.row, cell.column, inside[2])
            cell.text = cell.text[: -len(inside[0])].strip()
        elif name := next((name for name, pattern in _SETTINGS.items() if pattern.fullmatch(squeezed(label))), None):
            if value and value[0]:
                found[name], cell.text = Cell(cell.sheet, cell.row, cell.column, value[0]), ""
            elif following is not None:
                found[name] = Cell(
                    cell.sheet, cell.row, following.column, following.text, following.stored, following.problem
                )
                cell.text = following.text = ""
    return found


class _Scanner:
    def __init__(self, log: Log) -> None:
        self._log = log
        self.drafts: list[Draft] = []
        self.settings: dict[str, Cell] = {}
        """Those that wait for the next table."""
        self._header: Header | None = None
        self._title: Cell | None = None
        self._header_title: Cell | None = None
        self._is_fresh = False
        """Whether no row has come since the header."""
        self._unused_columns: dict[tuple[int, str], Cell] = {}

    def scan(self, sheet: Sheet) -> None:
        rows = [row for row in sheet.rows if any(cell.text and not cell.is_continuation for cell in row)]
        if not _CONTINUED.search(squeezed(sheet.name)):
            self._header = None
        index = 0
        while index < len(rows):
            row, index = rows[index], index + 1
            above = rows[index - 2] if index > 1 else []
            figures = [cell for cell in row if is_number(cell.text)]
            under_totals = all(cell.column < len(above) and total_in(above[cell.column].text) for cell in figures)
            if score_as_header([cell.text for cell in row]) and under_totals:
                second = rows[index] if index < len(rows) and is_second_row(rows[index]) else []
                index += bool(second)
                self._header, self._is_fresh = read_header(row, second, rows[index : index + 8], self._log), True
                self._header_title, self._title = self._title, None
                self._header.totals |= {cell.column: above[cell.column] for cell in figures}
            else:
                self._row(row, sheet)
        self._flush_title()
        if self.drafts and self.drafts[-1].lines[-1].cells[0].sheet == sheet.name:
            self.settle(self.drafts[-1])

    def settle(self, draft: Draft) -> None:
        for name, cell in self.settings.items():
            if draft.settings.setdefault(name, cell).text != cell.text:
                self._log.refuse(cell, "setting_twice", other=draft.settings[name].text)
        self.settings = {}

    def _flush_title(self) -> None:
        if self._title is not None:
            self._log.note(self._title.line, "row_unused", text=self._title.text[:60])
        self._title = None

    def _row(self, row: list[Cell], sheet: Sheet) -> None:
        line = Line(self._header, row) if self._header else None
        is_open = bool(self.drafts) and "U" not in self.drafts[-1].totals
        total = _total_of(line) if line and self.drafts and not self._is_stale() else None
        if line and total:
            self._add_total(line, total)
        elif line and self._is_component(line, self._is_fresh or is_open):
            self._add_component(line, sheet)
        else:
            self._other(row)

    def _is_stale(self) -> bool:
        return self._is_fresh and "U" in self.drafts[-1].totals

    def _is_component(self, line: Line, is_open: bool) -> bool:
        own = [cell for cell in line.cells if cell.text and not cell.is_continuation]
        first = squeezed(line["symbol"].text or line["name"].text or own[0].text)
        if first in ("total", "sum", "合计", "总计"):
            return False
        is_setting = any(pattern.fullmatch(re.split("[=±0-9]", first)[0]) for pattern in _SETTINGS.values())
        figures = [line[role].text for role in (*NUMERIC_ROLES, "formula") if line[role].text]
        symbol, name = line.labels
        if len(own) == 1:
            return is_open and re.fullmatch(r"[uΔ][0-9(][\w().-]{0,6}", symbol) is not None
        has_means = bool(line["distribution"].text or line["divisor"].text)
        if (_REMARK.match(first) and not (has_means and is_number(line["half_width"].text))) or (
            is_setting and len(own) == 2 and not (is_open and own[0] is line["name"] and len(line.header.columns) == 2)
        ):
            return False
        if not is_open:
            return any(is_number(text) or is_negligible(text) for text in figures) and bool(
                name or line["distribution"].text
            )
        return bool(figures or has_means or (symbol and line["symbol"].text))

    def _add_total(self, line: Line, total: str) -> None:
        draft = self.drafts[-1]
        self._flush_title()
        if total in draft.totals:
            self._log.note(line.cells[0].line, "row_unused", text=" ".join(c.text for c in line.cells if c.text)[:60])
        else:
            draft.totals[total] = line

    def _continues(self, line: Line) -> bool:
        """Whether a new header only carries on the last budget."""
        last = self.drafts[-1]
        said = squeezed(f"{self._header_title.text if self._header_title else ''} {line.cells[0].sheet}")
        symbol, symbols = line.labels[0], {other.labels[0] for other in last.lines}
        is_same_sheet = last.lines[-1].cells[0].sheet == line.cells[0].sheet
        if last.totals or (symbol and symbol in symbols):
            return False
        return bool(_CONTINUED.search(said) or symbol or (is_same_sheet and self._header_title is None))

    def _add_component(self, line: Line, sheet: Sheet) -> None:
        first = line.cells[0]
        if self._is_fresh and self.drafts and self._continues(line):
            self._log.note(first.line, "continued")
        elif self._is_fresh or not self.drafts or "U" in self.drafts[-1].totals:
            if self.drafts:
                self._log.note(first.line, "new_budget")
            self.drafts.append(Draft(self._header_title if self._is_fresh else None))
        self._flush_title()
        self._is_fresh = False
        self.settle(self.drafts[-1])
        self.drafts[-1].lines.append(line)
        header = line.header
        if sheet.is_split_at_commas and len(line.cells) > len(header.cells) and line.cells[len(header.cells)].text:
            self._log.refuse(line.cells[len(header.cells)], "too_many_cells")
        for cell in line.cells:
            heading = header.cells[cell.column].text if cell.column < len(header.cells) else ""
            if (
                cell.text
                and cell.column not in (*header.columns.values(), *header.totals)
                and self._unused_columns.setdefault((cell.column, heading), cell) is cell
            ):
                self._log.note(cell.place, "column_unused", heading=heading)

    def _other(self, row: list[Cell]) -> None:
        for name, cell in _settings_in([cell for cell in row if cell.text]).items():
            if self.settings.setdefault(name, cell).text != cell.text:
                self._log.refuse(cell, "setting_twice", other=self.settings[name].text)
        rest = [cell for cell in row if cell.text]
        if rest:
            self._flush_title()
            text = " ".join(cell.text for cell in rest)
            self._title = Cell(rest[0].sheet, rest[0].row, rest[0].column, text)
            if len(rest) > 1 or _REMARK.match(squeezed(text)):
                self._flush_title()


def _hand_out(blocks: list[Readings], drafts: list[Draft], log: Log) -> None:
    for block in blocks:
        beside = [draft for draft in drafts if any(line.cells[0].sheet == block.label.sheet for line in draft.lines)]
        owners = beside or drafts
        if len(owners) > 1 or owners[0].readings:
            log.refuse(block.label, "whose_readings")
        else:
            owners[0].readings.append(block)


def find_budgets(sheets: list[Sheet], log: Log) -> list[Draft]:
    blocks = [block for sheet in sheets for block in take_readings(sheet, log)]
    scanner = _Scanner(log)
    for sheet in sheets:
        scanner.scan(sheet)
    if scanner.drafts:
        scanner.settle(scanner.drafts[-1])
        _hand_out(blocks, scanner.drafts, log)
    return scanner.drafts
