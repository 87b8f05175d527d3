"""Finds the budgets in a workbook: their headers, rows, totals and the lines around them."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import takewhile

from service.importing.claims import Claim, claims_within, mentions_in, pairs_in, statement_in
from service.importing.drafts import Draft, Line
from service.importing.figures import is_number
from service.importing.grid import Cell, Sheet, shown
from service.importing.header import is_second_row, read_header
from service.importing.headings import Header, score_as_header, squeezed, total_in
from service.importing.joining import join, says_continued, sections_in
from service.importing.log import Log
from service.importing.readings import Readings, take_readings
from service.importing.row_kinds import Kind, is_footer, is_remark, kind_of, total_of
from service.importing.settings import setting_named, take_settings

_ROWS_SAMPLED = 40
_USUAL_K_ROW = re.compile(r"\S+ (?:1[.,]960?|[23](?:[.,][0-9]+)?)")


def _is_header(row: list[Cell]) -> bool:
    return score_as_header([cell.text for cell in row]) > 0


def _coverage_of(line: Line, others: list[Claim]) -> dict[str, Claim]:
    """The factors that a row of U names, or else its probabilities, by their shortest text."""
    divisor = [Claim("k", line["divisor"])] if line["divisor"].text[:1].isdigit() else []
    claims = claims_within(line.cells) + divisor + others
    factors = [claim for claim in claims if claim.field == "k"]
    return {re.sub(r"[.,]0*$", "", claim.cell.text): claim for claim in factors or claims}


class _Scanner:
    def __init__(self, log: Log) -> None:
        self._log = log
        self.drafts: list[Draft] = []
        self._settings: dict[str, Cell] = {}
        """Those that wait for the next table."""
        self._claims: list[Claim] = []
        """Those that wait for the next table."""
        self._mentions: list[Claim] = []
        self._header: Header | None = None
        self._title: Cell | None = None
        self._header_title: Cell | None = None
        self._is_fresh = False
        """Whether no row has come since the header."""
        self._is_touching = False
        """Whether no blank row has come since the table's last row."""
        self._asides: list[Cell] = []
        """Rows with a figure that were set aside since the last component."""
        self._lone_k: Cell | None = None
        """A row k right under the components. It may be an input, unless it is a usual factor and U comes next."""
        self._headerless: list[tuple[Draft, bool]] = []
        """The budgets that start below another's U, and whether they touch it."""
        self._type_a: Cell | None = None
        """The first title outside any table that speaks of Type A."""
        self._unused_columns: set[tuple[int, str]] = set()

    def scan(self, sheet: Sheet) -> None:
        rows = [row for row in sheet.rows if any(cell.text and not cell.is_continuation for cell in row)]
        if not says_continued(sheet.name):
            self._header = None
        index = 0
        while index < len(rows):
            row, index = rows[index], index + 1
            above = rows[index - 2] if index > 1 else []
            self._is_touching &= bool(above) and above[0].row + 1 == row[0].row
            figures = [cell for cell in row if is_number(cell.text)]
            under_totals = all(cell.column < len(above) and total_in(above[cell.column].text) for cell in figures)
            if _is_header(row) and under_totals:
                second = rows[index] if index < len(rows) and is_second_row(rows[index]) else []
                index += bool(second)
                body = list(takewhile(lambda below: not _is_header(below), rows[index : index + _ROWS_SAMPLED]))
                self._header, self._is_fresh = read_header(row, second, body, self._log), True
                self._header_title, self._title, self._asides = self._title, None, []
                self._mentions += claims_within(list(self._header.totals.values()))
                self._header.totals |= {cell.column: above[cell.column] for cell in figures}
            else:
                self._row(row, sheet, is_above_header=index < len(rows) and _is_header(rows[index]))
        self._flush_title()
        if self.drafts and self.drafts[-1].lines[-1].cells[0].sheet == sheet.name:
            self._settle(self.drafts[-1])

    def finish(self) -> None:
        self._settle(self.drafts[-1])
        self._refuse_lone_k()
        for draft, _ in self._headerless:
            if draft.totals:
                self._log.note(draft.lines[0].cells[0].line, "new_budget")
        strays = {id(draft): is_touching for draft, is_touching in self._headerless if not draft.totals}
        kept: list[Draft] = []
        for draft in self.drafts:
            if id(draft) in strays:
                self._drop(draft, kept[-1], strays[id(draft)])
            else:
                kept.append(draft)
        self.drafts = kept
        doubt = next((claim for claim in self._mentions if claim.exceeds_usual), None)
        for draft in kept:
            draft.doubt = doubt
        if self._type_a and {section for draft in kept for section in draft.sections} == {"B"}:
            self._log.refuse(self._type_a, "type_a_missing")

    def _drop(self, stray: Draft, above: Draft, is_touching: bool) -> None:
        """Rows below U with no totals of their own: a footer such as "Humidity, 50", or else misplaced components."""
        for line in stray.lines:
            if is_touching or not is_footer(line):
                self._refuse_row(line, "below_total")
                break
            self._log.note(line.cells[0].line, "row_unused", text=shown(line.cells))
        self._settings, self._claims = stray.settings, stray.claims
        self._settle(above)

    def _settle(self, draft: Draft) -> None:
        for name, cell in self._settings.items():
            if draft.settings.setdefault(name, cell).text != cell.text:
                self._log.refuse(cell, "setting_twice", other=draft.settings[name].text)
        draft.claims += self._claims
        self._settings, self._claims = {}, []

    def _flush_title(self) -> None:
        if self._title is not None:
            self._log.note(self._title.line, "row_unused", text=self._title.text[:60])
        self._title = None

    def _refuse_row(self, line: Line, variant: str) -> None:
        self._log.refuse(line.own[0], variant, text=shown(line.cells))

    def _refuse_lone_k(self) -> None:
        if self._lone_k:
            self._log.refuse(self._lone_k, "k_or_component", text=self._lone_k.text)
        self._lone_k = None

    def _row(self, row: list[Cell], sheet: Sheet, is_above_header: bool) -> None:
        if self._header is None:
            if not self._take_statement([cell for cell in row if cell.text]):
                self._other(row)
            return
        line = Line(self._header, row)
        totals = self.drafts[-1].totals if self.drafts else {}
        is_open = self._is_fresh or not totals
        above = self.drafts[-1].lines[-1] if self.drafts and not self._is_fresh else None
        total = total_of(line, not is_open and "U" not in totals, above)
        if total in ("u_c", "U") and self.drafts and not (self._is_fresh and "U" in totals):
            self._add_total(line, total)
            return
        kind = kind_of(line, is_open, is_inside=is_open and (self._is_fresh or self._is_touching))
        said = [cell for cell in line.own if cell is not line["number"] and cell is not line["dof"]]
        if (total == "k" or total_in(line.own[0].text) != "k") and self._take_statement(said or line.own):
            if is_open and kind is Kind.COMPONENT and squeezed(line.own[0].text) == "k":
                self._asides.append(replace(line.own[0], text=shown(row)))
                self._lone_k = self._asides.pop() if self._is_touching else None
        elif kind is Kind.COMPONENT:
            self._add_component(line, sheet)
        elif kind is Kind.UNCLEAR and not (is_above_header and len(line.own) == 1):
            self._refuse_row(line, "row_unclear")
        else:
            if kind is Kind.ASIDE and is_open:
                self._asides.append(replace(line.own[0], text=shown(row)))
            self._other(row)

    def _take_statement(self, cells: list[Cell]) -> bool:
        """A line on coverage belongs to the table that it touches or completes, else to the next."""
        claims = statement_in(cells)
        self._mentions += claims
        is_for_last = bool(self.drafts and self._header) and not self._is_fresh
        if is_for_last and (self._is_touching or "U" not in self.drafts[-1].totals):
            self.drafts[-1].claims += claims
        else:
            self._claims += claims
        return bool(claims)

    def _add_total(self, line: Line, total: str) -> None:
        draft = self.drafts[-1]
        self._flush_title()
        self._is_touching, self._asides = True, []
        if total == "U" and self._lone_k and _USUAL_K_ROW.fullmatch(self._lone_k.text):
            self._lone_k = None
        self._refuse_lone_k()
        if draft.totals.setdefault(total, line) is line:
            return
        self._log.note(line.cells[0].line, "row_unused", text=shown(line.cells))
        if total == "U":  # it may give U again in another unit, but not for another coverage
            known, again = _coverage_of(draft.totals["U"], draft.claims), _coverage_of(line, [])
            if any(text not in known and (known or claim.exceeds_usual) for text, claim in again.items()):
                self._refuse_row(line, "second_coverage")

    def _open_budget(self, line: Line, sheet: Sheet) -> None:
        """Makes the last draft the one that the component belongs to."""
        last, first = self.drafts[-1] if self.drafts else None, line.cells[0]
        if last and not self._is_fresh:
            # The 1996 layout has several budgets under one header, with no u_c.
            is_whole = "U" in last.totals and ("u_c" in last.totals or line.header.has_limits or not self._is_touching)
            if is_whole:
                self.drafts.append(Draft(None))
                self._headerless.append((self.drafts[-1], self._is_touching))
            elif last.totals:
                self._refuse_row(line, "below_total")
            return
        if last and join(last, line, self._header_title, self._log):
            self._log.note(first.line, "continued")
        else:
            if last:
                self._log.note(first.line, "new_budget")
            self.drafts.append(Draft(self._header_title))
        self.drafts[-1].sections |= sections_in(self._header_title.text if self._header_title else "", sheet.name)

    def _add_component(self, line: Line, sheet: Sheet) -> None:
        header, has_label = line.header, any(line[role] in line.own for role in ("symbol", "name", "number"))
        if self._is_fresh and not has_label:
            self._refuse_row(line, "sub_header")
        if setting_named(line.labels[1] or line.labels[0]) == "mpe":
            self._log.note(line.cells[0].line, "mpe_as_component")
        self._refuse_lone_k()
        for cell in self._asides:
            self._log.refuse(cell, "row_unclear", text=cell.text)
        self._open_budget(line, sheet)
        self._flush_title()
        self._is_fresh, self._is_touching, self._asides = False, True, []
        self._settle(self.drafts[-1])
        self.drafts[-1].lines.append(line)
        self.drafts[-1].labels.add(line.labels[0] or line.labels[1])
        if sheet.is_split_at_commas and len(line.cells) > len(header.cells) and line.cells[len(header.cells)].text:
            self._log.refuse(line.cells[len(header.cells)], "too_many_cells")
        for cell in line.unread:
            heading = header.heading(cell.column)
            if (cell.column, heading) not in self._unused_columns:
                self._unused_columns.add((cell.column, heading))
                self._log.note(cell.place, "column_unused", heading=heading)

    def _other(self, row: list[Cell]) -> None:
        settings = take_settings([cell for cell in row if cell.text], self._log)
        for name, cell in settings:
            if self._settings.setdefault(name, cell).text != cell.text:
                self._log.refuse(cell, "setting_twice", other=self._settings[name].text)
        rest = [cell for cell in row if cell.text]
        if rest and not (settings and self._take_statement(rest)):
            self._flush_title()
            text = " ".join(cell.text for cell in rest)
            self._title = Cell(rest[0].sheet, rest[0].row, rest[0].column, text)
            self._mentions += mentions_in([self._title]) + pairs_in(rest)
            if self._type_a is None and self._header is None and sections_in(text) == {"A"}:
                self._type_a = self._title
            if len(rest) > 1 or is_remark(text):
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
        scanner.finish()
        _hand_out(blocks, scanner.drafts, log)
    return scanner.drafts
