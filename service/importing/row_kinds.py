"""Tells what a row under a header is. Inside a table, a row that holds a figure is never just skipped."""

from __future__ import annotations

import re
from enum import Enum, auto

from service.importing.claims import claims_within
from service.importing.drafts import Line
from service.importing.figures import is_figure, is_negligible, is_nothing, is_number
from service.importing.grid import shown
from service.importing.headings import AMOUNT_ROLES, NUMERIC_ROLES, split_unit, squeezed, total_in
from service.importing.settings import setting_named

_REMARK_WORDS = (
    r"注\d?|备注|说明|(?:编制|审核|批准|核验|复核)人?|(?:评定|校准|检定|核验)[人员]|.{0,4}日期|notes?\d?|remarks?"
    r"|(?:prepared|checked|approved|signed)(?:by)?|date"
)
_REMARK = re.compile(_REMARK_WORDS)
_DERIVED = re.compile(
    r"(?:合计|总计|小计|(?:sub-?)?total|sum)(?:\((?:rss|.{1,2})\))?|sumof(?:squares|variances)|平方和|方差和"
    r"|(?:有效自由度|自由度|(?:eff(?:ective)?)?(?:degreesoffreedom|dof)|(?=[vν]eff)),?(?:[vν]eff)?(?:\(.*\))?(?:=.*)?"
)
_AFTER_TOTALS = re.compile(r"(?:tur|cmc|testuncertaintyratio|reporteduncertainty|校准和?测量能力)(?:\(.*\))?")
# A room's temperature or humidity has two digits, unlike the uncertainty that it causes.
_FOOTER = re.compile(
    r"(?i).*(?:(?:温度|湿度|temperature|humidity)\D*[1-9][0-9](?![0-9])|(?:日期|[编书]号|页|\b(?:date|no|number|page))\W*[0-9]).*"
)
_MEAN = re.compile(r"平均值|mean|average")
_TOTAL_WORDS = re.compile(r"合成|不确定度|combined|expanded|包含因子|coverage")
_RUN_TOGETHER = re.compile(r"[^\W\d][^:：=＝]*\s±?[0-9]+[.,][0-9]+(?:\s.{0,30}|[^\s.]{0,4})")


_DECIMAL = re.compile(r"(?<![0-9.])0[.,][0-9]")


class Kind(Enum):
    COMPONENT = auto()
    UNCLEAR = auto()
    """It has a figure, and may be a component or something else."""
    ASIDE = auto()
    """It has a figure, and is no component unless the table goes on below it."""
    OTHER = auto()


def is_remark(text: str) -> bool:
    """The label must be whole: 注射器 is a syringe, and no note."""
    return _REMARK.fullmatch(squeezed(re.split(r"[:：]", text[:200])[0])) is not None


def is_footer(line: Line) -> bool:
    """Whether a name and a number below the totals are known to be no component."""
    return len(line.own) <= 2 and _FOOTER.fullmatch(shown(line.cells)) is not None


def _has_source(line: Line) -> bool:
    """Whether it works a result out of an input, which no total does."""
    has_input = any(is_number(line[role].text) for role in ("half_width", "raw"))
    has_result = any(is_number(line[role].text) for role in ("u", "contribution", "result"))
    has_means = any(not is_nothing(line[role].text) for role in ("distribution", "divisor", "sensitivity"))
    return has_input and has_result and (has_means or line.header.has_limits)


def total_of(line: Line, follows_u_c: bool, above: Line | None) -> str | None:
    """A row is a total if its label says so, and neither its other label nor its figures say otherwise."""
    if _has_source(line) and not follows_u_c:
        return None
    labels = [cell for role in ("symbol", "name") if not is_nothing((cell := line[role]).text)]
    named = [(cell, total) for cell in labels if (total := total_in(cell.text))]
    others = [cell for cell in labels if not total_in(cell.text) and not is_number(cell.text)]
    if not named and follows_u_c and any(split_unit(cell.text)[0] == "U" for cell in labels):
        return "U"
    if not named:  # the label may stand in any column
        return None if others else next((total for cell in line.cells if (total := total_in(cell.text))), None)
    label, total = named[0]
    if not others or follows_u_c:
        return total
    if total == "U" and above and total_in(above["symbol"].text) == "u_c":
        return total
    is_in_words = _TOTAL_WORDS.search(squeezed(label.text)) is not None
    is_numbered = others[0] is line["symbol"] and re.fullmatch(r"[uΔ][0-9]+", line.labels[0]) is not None
    return total if (is_in_words and not is_numbered) or (total == "U" and claims_within([label])) else None


def _setting_kind(line: Line, setting: str, is_inside: bool) -> Kind:
    """For a label such as MPE, which may also name a source of uncertainty."""
    label, value = line.own[-2:]
    if not any(is_number(cell.text) for cell in line.own[1:]) or setting == "unit":
        return Kind.OTHER
    is_under_figures = any(value is line[role] for role in NUMERIC_ROLES)
    if setting == "mpe" and is_under_figures and (is_inside or value.column > label.column + 1):
        return Kind.COMPONENT
    return Kind.UNCLEAR if is_inside else Kind.ASIDE


def _single_cell_kind(line: Line, is_inside: bool) -> Kind:
    (cell,) = line.own
    is_amount = is_figure(cell.text) and any(cell is line[role] for role in NUMERIC_ROLES)
    if is_amount or re.fullmatch(r"[uΔ][0-9(][\w().-]{0,6}", line.labels[0]):
        return Kind.COMPONENT
    return Kind.UNCLEAR if is_inside and _RUN_TOGETHER.fullmatch(cell.text[:200]) else Kind.OTHER


def kind_of(line: Line, is_open: bool, is_inside: bool) -> Kind:
    """A table is open until its first total. A row is inside it if no blank row lies between them."""
    own, (symbol, name) = line.own, line.labels
    label = line["symbol"].text or line["name"].text or own[0].text
    has_means = bool(line["distribution"].text or line["divisor"].text)
    has_source = has_means and is_number(line["half_width"].text)
    if _DERIVED.fullmatch(squeezed(label)) or (not is_open and _AFTER_TOTALS.fullmatch(squeezed(label))):
        return Kind.OTHER
    if is_remark(label) and not has_source:
        has_amount = any(is_figure(text := line[role].text) and _DECIMAL.match(text) for role in AMOUNT_ROLES)
        return Kind.UNCLEAR if is_inside and has_amount else Kind.OTHER
    if len(own) == 1:
        return _single_cell_kind(line, is_inside) if is_open else Kind.OTHER
    setting = setting_named(re.split("[=±0-9]", squeezed(label))[0])
    is_pair = len(own) == 2 and own[0].text == label
    if setting and (is_pair or (setting == "point" and not has_means)):
        return _setting_kind(line, setting, is_inside) if is_open else Kind.OTHER
    if _MEAN.fullmatch(squeezed(label)) and is_pair:
        return Kind.UNCLEAR if is_inside else Kind.ASIDE
    figures = [line[role].text for role in (*NUMERIC_ROLES, "formula") if line[role].text]
    if is_open:
        has_stray_figure = any(is_figure(c.text) or _DECIMAL.search(c.text) for c in own[1:] if c is not line["number"])
        is_component = bool(figures or has_means or has_stray_figure or (symbol and line["symbol"].text))
    else:
        is_labelled = bool(name or line["distribution"].text or line["symbol"].text)
        is_component = is_labelled and any(is_number(text) or is_negligible(text) for text in figures)
    return Kind.COMPONENT if is_component else Kind.OTHER
