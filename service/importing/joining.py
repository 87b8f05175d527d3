"""Decides whether a table carries on the budget before it. The halves of one budget must never pass apart."""

from __future__ import annotations

import re

from service.importing.drafts import Draft, Line
from service.importing.grid import Cell, shown
from service.importing.headings import squeezed
from service.importing.log import Log

_CONTINUED = re.compile(r"(?<![连持继])续|cont(?:inued|'?d)|\(cont")
_SECTION = re.compile(r"(?i)\btype[\s_-]*([ab])\b|(?<![a-z])([ab])\s*[类類]")
_ONLY_A_SECTION = re.compile(
    r"(?:表|table)?[\W0-9]*(?:type-?[ab]|[ab]类)"
    r"(?:标准|不确定度|分量|评定|的|evaluation|of|standard|uncertaint(?:y|ies)|components?|\W)*"
)


def says_continued(text: str) -> bool:
    return _CONTINUED.search(squeezed(text)) is not None


def sections_in(*texts: str) -> set[str]:
    """Which of Type A and Type B are named, by the first text that names any."""
    for text in texts:
        if found := {(first or second).upper() for first, second in _SECTION.findall(text[:200])}:
            return found
    return set()


def _is_other_half(last: Draft, title: str, sheet: str) -> bool:
    sections = sections_in(title, sheet)
    # Below a U, "Type B gauge" is the title of another budget.
    may_join = "U" not in last.totals or (last.sections and _ONLY_A_SECTION.fullmatch(squeezed((title or sheet)[:200])))
    return bool(may_join) and len(sections) == 1 and not sections & last.sections


def join(last: Draft, line: Line, title: Cell | None, log: Log) -> bool:
    """Whether the first row under a new header belongs to the last budget, which is then opened for it."""
    sheet, said = line.cells[0].sheet, title.text if title else ""
    is_alike = last.lines[0].header.has_limits == line.header.has_limits
    if is_alike and _is_other_half(last, said, sheet):
        for total in last.totals.values():
            log.note(total.cells[0].line, "row_unused", text=shown(total.cells))
        last.totals = {}
        last.title = None if last.title and sections_in(last.title.text) else last.title
        return True
    symbol, name = line.labels
    is_untitled = title is None and last.lines[-1].cells[0].sheet == sheet
    may_go_on = is_alike and not last.totals and (symbol or name) not in last.labels
    if may_go_on and (says_continued(f"{said} {sheet}") or symbol or is_untitled):
        return True
    if not (last.totals or last.lines[-1].header.totals):
        log.refuse(next(cell for cell in line.header.cells if cell.text), "same_budget")
    return False
