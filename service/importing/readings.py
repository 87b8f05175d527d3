"""Finds repeated readings that stand in a row or a column of their own."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import islice, takewhile

from service.importing.figures import is_number
from service.importing.grid import Cell, Sheet, shown
from service.importing.headings import read_heading, score_as_header, squeezed, total_in, unit_or_none
from service.importing.log import Log
from units.unit import Unit

_LIST_SEPARATOR = re.compile(r"\s*[;；、，]\s*|,\s+|(?<=\S)\s+(?=[-+−]?[0-9]+[.,][0-9])|\s{2,}")
_SUMMARY = re.compile(r"平均|均值|标准[偏差]|实验|极差|mean|average|std|stdev|standarddev|range$|s$|x̄")
_ONLY_A_SUMMARY = re.compile(
    r"(?:平均值?|均值|(?:实验)?标准偏?差|极差|mean|average|std|stdev|standarddev(?:iation)?|range|s|x̄)s?(?:\(.*\))?"
)
_USUAL_DIVISOR = re.compile(
    r"[123](?:\.0+)?|(?:1\.(?:41|6[45]|73|96)|2\.(?:4[45]|5[78])|3\.46)[0-9]*|.*(?:√|(?i:sqrt)).*"
)
_COUNTER = re.compile(r"(?:测量)?次数|序号|no|#|n|i|run|trial")


@dataclass(slots=True)
class Readings:
    label: Cell
    unit: Unit | None
    cells: list[Cell]


def split_list(cell: Cell) -> list[Cell]:
    """The numbers of a cell that holds several; otherwise the cell alone."""
    text = cell.text
    parts = (
        text.split(",")
        if re.fullmatch(r"(?:-?[0-9]+\.[0-9]+,)+-?[0-9]+\.[0-9]+", text)
        else _LIST_SEPARATOR.split(text)
    )
    if len(parts) == 1 and re.fullmatch(r"[0-9]+(?: [0-9]+){2,}", text):
        parts = text.split()
    if len(parts) < 2 or not all(re.match(r"[-+−]?[0-9]", part) for part in parts):
        return [cell]
    return [Cell(cell.sheet, cell.row, cell.column, part) for part in parts]


def _run(cells: list[Cell], log: Log) -> list[Cell]:
    """The cells from a label onwards. A gap or a word among the numbers must not cut them short unseen."""
    filled = [cell for cell in cells if cell.text]
    if not filled or not is_number(filled[0].text):
        return []
    for cell in filled:
        if not is_number(cell.text):
            log.refuse(cell, "among_readings", text=cell.text)
    return [cell for cell in filled if is_number(cell.text)]


def _is_summary(row: list[Cell], column: int) -> bool:
    """Whether the row is labelled, in that column, as a mean or the like."""
    return 0 <= column < len(row) and _SUMMARY.match(squeezed(row[column].text)) is not None


def _below(sheet: Sheet, index: int, column: int) -> list[Cell]:
    """Down to a blank row, a summary or the next table."""
    cells = []
    for row in islice(sheet.rows, index + 1, None):
        if (
            _is_summary(row, column - 1)
            or not any(cell.text for cell in row)
            or score_as_header([cell.text for cell in row])
        ):
            break
        cells += row[column : column + 1]
    return cells


def _are_alike(cells: list[Cell]) -> bool:
    """Whether they are plain numbers of about one size, as readings are."""
    if not all(re.fullmatch(r"[0-9]{1,15}(?:[.,][0-9]+)?", cell.text) for cell in cells):
        return False
    values = [float(cell.text.replace(",", ".")) for cell in cells]
    return max(values) <= 1.2 * min(values)


def _is_component(label: Cell, row: list[Cell], roles: list[str | None], is_inside: bool, log: Log) -> bool:
    """Whether a row of an open table, labelled Reading, is the uncertainty of reading a scale."""
    filled = [cell for cell in row[label.column + 1 :] if cell.text]
    if not filled or any(len(split_list(cell)) > 1 for cell in filled):
        return False
    under = {roles[cell.column]: cell.text for cell in filled if cell.column < len(roles)}
    if any(not is_number(under[role]) for role in ("distribution", "type", "name") if role in under):
        return True
    if any(is_number(cell.text) for cell in filled if cell.column >= len(roles)):
        return False
    is_alike = len(filled) > 2 and _are_alike(filled)
    if not is_inside and (is_alike or not _USUAL_DIVISOR.fullmatch(under.get("divisor", ""))):
        return False
    if is_alike or not is_inside:
        log.refuse(label, "readings_or_component", text=label.text)
    else:
        log.note(label.line, "reading_as_component", text=label.text)
    return True


def _drop_summaries(sheet: Sheet, label: Cell, last: Cell, is_inside: bool, log: Log) -> None:
    """The mean and s under the readings must not pass for components."""
    column = label.column if last.row == label.row else label.column - 1
    for row in takewhile(lambda row: _is_summary(row, column), islice(sheet.rows, last.row, None)):
        if is_inside and not _ONLY_A_SUMMARY.fullmatch(squeezed(row[column].text)):
            break  # such as 平均值的重复性
        cells = row[column:] if last.row == label.row else row[column : column + 2]
        log.note(row[column].line, "row_unused", text=shown(cells))
        for cell in cells:
            cell.text = ""


def take_readings(sheet: Sheet, log: Log) -> list[Readings]:
    """Removes them from the sheet. A column of a budget's header that holds lists is left to its rows."""
    found = []
    roles: list[str | None] = []  # those of the table that is open
    is_inside = False
    for index, row in enumerate(sheet.rows):
        texts = [cell.text for cell in row]
        is_header = score_as_header(texts) > 0 and not any(map(is_number, texts))
        if is_header:
            roles = [read_heading(text)[0] for text in texts[: max(i for i, text in enumerate(texts) if text) + 1]]
        elif roles and any(total_in(text) in ("u_c", "U") for text in [text for text in texts if text][:1]):
            roles = []
        is_inside = bool(roles) and any(texts) and (is_header or is_inside)
        first = next((cell for cell in row if read_heading(cell.text)[0] == "readings"), None)
        if first is None or (roles and not is_header and _is_component(first, row, roles, is_inside, log)):
            continue
        for label in row:
            role, unit_text = read_heading(label.text)
            if role != "readings" or label.is_continuation:
                continue
            is_first = not any(cell.text for cell in row[: label.column])
            cells = _run(row[label.column + 1 :], log) if is_first else []
            if cells:
                numbers = [part for cell in cells for part in split_list(cell)]
                if len(numbers) < 3 and len(cells) == len(numbers):  # a component named "reading", with its figures
                    continue
            else:
                numbers = cells = _run(_below(sheet, index, label.column), log)
                if len(cells) < 2 or any(len(split_list(cell)) > 1 for cell in cells):
                    continue
            unit = unit_or_none(unit_text) if unit_text else None
            if unit_text and unit is None:
                log.refuse(label, "heading_unit", heading=label.text, unit=unit_text)
            found.append(
                Readings(
                    Cell(label.sheet, label.row, label.column, label.text), unit, [_copy(cell) for cell in numbers]
                )
            )
            _drop_summaries(sheet, label, cells[-1], is_inside, log)
            for cell in (label, *cells, *_counter(sheet, label, cells)):
                cell.text = ""
    return found


def _copy(cell: Cell) -> Cell:
    return Cell(cell.sheet, cell.row, cell.column, cell.text, cell.stored, cell.problem)


def _counter(sheet: Sheet, label: Cell, cells: list[Cell]) -> list[Cell]:
    """The cells that only number the readings 1, 2, 3…, above them or to their left."""
    up, left = (1, 0) if cells[0].row == label.row else (0, 1)
    places = [(cell.row - 1 - up, cell.column - left) for cell in (label, *cells)]
    if not all(row >= 0 and 0 <= column < len(sheet.rows[row]) for row, column in places):
        return []
    beside = [sheet.rows[row][column] for row, column in places]
    counts = [cell.text for cell in beside[1:]] == [str(number + 1) for number in range(len(cells))]
    return beside if counts and _COUNTER.fullmatch(squeezed(beside[0].text) or "n") else []
