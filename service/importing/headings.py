"""Tells from its heading what a column holds, and in which unit."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from rules.folding import fold
from service.importing.grid import Cell
from units.reader import read_unit
from units.text import QuantityError
from units.unit import Unit

_U_WORDS = r"(?:(?:输入量的?)?(?:相对)?标准不确定度(?:分量|量值|值)?|(?:relative)?(?:standard|std)unc(?:ertainty)?)"
_PATTERNS = {
    "symbol": r"符号|代号|分量符号|不确定度分量符号|symbol|id",
    "number": r"序号|编号|no|#|item",
    "name": r"(?:测量|标准)?(?:不确定度)?的?来源(?:分量)?|(?:分量)?名称|项目|说明|sources?(?:ofuncertainty)?"
    r"|uncertaintysources?|description|name|(?:uncertainty)?contributors?",
    "error_item": r"误差(?:项目|来源)(?:及符号)?|error(?:item|source)",
    "type": r"(?:评定)?(?:类型|类别|方法)|(?:evaluation)?type(?:a/b)?|a/b",
    "distribution": r"(?:概率)?分布(?:类型)?|(?:prob(?:ability)?)?dist(?:ribution)?|pdf",
    "half_width": r"(?:区间)?半宽度?(?:a|a/2)?|±?a(?:/2)?|(?:误差限|极限值|允差)|±?(?:half-?width|semi-?range)a?"
    r"|±?limits?(?:(?:or|/)value)?±?|value(?:or|/)limit",
    "value": r"±?value±?(?:xi?)?|magnitude|数值|量值",
    "divisor": r"(?:包含因子|置信因子|除数|分布因子|divisor|coveragefactor)(?:ki?)?|ki?",
    "contribution": rf"(?:{_U_WORDS}|不确定度分量|(?:不确定度)?贡献量?|(?:uncertainty)?contribution)?"
    r"(?:ui?(?:rel)?\(yi?\)(?:=.*)?|ui\([a-z]x\)|ci?[×·*]?ui?(?:\(xi?\))?)|(?:不确定度)?贡献量?|分量值|(?:uncertainty)?contribution(?:ui)?",
    "relative_u": rf"{_U_WORDS}?(?:u(?:rel|r)(?:\(xi?\))?|u\(xi?\)/xi?)|相对标准不确定度|relativestandarduncertainty",
    # Heads the symbols in some tables, and their values in others.
    "component": r"(?:标准)?不确定度分量|分量|component|(?:input)?quantity(?:xi)?|输入量(?:xi)?",
    "u": rf"{_U_WORDS}(?:ui?(?:\(xi?\))?)?|ui?(?:\(xi?\))?",
    "sensitivity": r"(?:(?:灵敏度?|敏感度?|传播|传递)(?:系数|因子|因数)(?:绝对值)?|灵敏度|coef(?:f|ficient)?"
    r"|sens(?:itivity)?(?:coef(?:f|ficient)?s?|factor)?)(?:ci?(?:\(xi\))?)?|ci?(?:\(xi\))?",
    "dof": r"(?:自由度|dof|df|degreesoffreedom)(?:[vν]i?)?|[vν]i?(?:or[vν]eff)?",
    "unit": r"单位|units?",
    "formula": r"(?:误差)?计算公式|formula",
    "raw": r"原始数据|rawdata",
    "result": r"(?:误差)?计算结果|result",
    "readings": r"(?:重复性?|重复测量)?(?:读数|测得值|测量值|示值|测量数据)值?(?:xi)?|重复性数据"
    r"|(?:repeat(?:ed|ability)?)?(?:readings?|observations?)",
}
_ROLES = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}
_WITH_UNIT = [
    re.compile(pattern) for pattern in (r"(.+)[(（\[]([^(（\[]+)[)）\]]", r"(.+?)\s*(?:/|,|，|±| in | )\s*(\S+)")
]
_BILINGUAL = re.compile(r"([\u4e00-\u9fff]+)[\s/]*([A-Za-z]{3}.*)")
_LABELS = {"symbol", "name", "error_item", "component", "number"}
AMOUNT_ROLES = ("half_width", "raw", "u", "contribution", "result")
NUMERIC_ROLES = ("half_width", "raw", "divisor", "u", "sensitivity", "contribution", "result", "dof", "readings")

_ESTIMATE = re.compile(r"(?:(?:best)?estimated?(?:value)?|nominal(?:value)?|(?:最佳|输入量的?)?估计值|标称值)(?:xi?)?")
# Columns whose figures follow from the others, or only describe the row.
_INFORMATIVE = re.compile(
    r"remarks?|comments?|notes?|ref(?:erence)?s?|(?:cert(?:ificate)?|serial|page)(?:no|number)?|(?:due)?date|备注|注|依据"
    r"|证书(?:编?号)?|日期|index|share|rank|percent(?:age)?|%(?:of.*|contribution)?|variance|significance|占比|比例|百分比|贡献率|方差"
    r"|.*[uy)i]\^?2(?:\([xy]i?\))?"
)
_COVERAGE_CLAUSE = re.compile(
    r"[(,;]?[\s取]*(?:包含因子|(?i:coverage factor))?\s*(?<![A-Za-z])[kK]\s*=\s*[√0-9.]+\s*\)?"
)
_QUALIFIER = r"(?:[(,，][^()]*\)?|k=.*)?"
_TOTALS = {
    "u_c": re.compile(
        r"(?:(?:相对)?合成(?:相对)?(?:标准)?不确定度|(?:relative)?combined(?:standard|std)?(?:unc(?:ertainty)?)?|(?=uc))"
        rf"(?:uc,?(?:rel|r)?)?{_QUALIFIER * 2}"
    ),
    "U": re.compile(
        r"(?:(?:相对)?扩展不确定度|总不确定度|(?:测量..)?不确定度(?=u$)|(?:relative)?expanded(?:unc(?:ertainty)?)?)"
        rf"(?:u(?:rel|95|99|p)?)?{_QUALIFIER * 2}"
    ),
    "k": re.compile(
        rf"(?:包含因子|覆盖因子|扩展因子|coveragefactor)(?:k(?:p|9[59])?)?{_QUALIFIER}|k(?:p|9[59]|-?factor|值)?"
    ),
}
_CAPITAL_U = re.compile(r"U[\s_]?(?:rel|r|95|99|p)?\s*(?:[(,].*)?")


def squeezed(text: str) -> str:
    return re.sub(r"[\s_|.:{}]", "", fold(text))


def unit_or_none(text: str) -> Unit | None:
    try:
        return read_unit(text.strip("()（）[] "))
    except QuantityError:
        return None


def split_unit(label: str) -> tuple[str, Unit | None]:
    """A label such as "MPE (μm)" or "uc/mm" without its unit, and the unit."""
    for pattern in _WITH_UNIT:
        if (match := pattern.fullmatch(label[:100])) and (unit := unit_or_none(match[2])):
            return match[1].strip(), unit
    return label, None


def _role(text: str) -> str | None:
    if (both := _BILINGUAL.fullmatch(text.strip())) and (role := _role(both[1])) and role == _role(both[2]):
        return role
    key = squeezed(text)
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(key)), None)


@lru_cache(maxsize=1024)
def _read_heading(text: str) -> tuple[str | None, str | None]:
    if total_in(text) == "U" and not re.search(r"(?i)\([xy]", text):
        unit = re.search(r"[(（]([^(（=]+)[)）]$", text) or re.search(r"/\s*([^\s(（,，]+)", text)
        return "expanded", unit[1] if unit else None
    if _ESTIMATE.fullmatch(_bare(text)):
        return "estimate", None
    if role := _role(text):
        return role, None
    for pattern in _WITH_UNIT:
        if (match := pattern.fullmatch(text)) and (role := _role(match[1])):
            # "Divisor (k)" and "来源 Source" only say the same thing twice.
            repeats = _role(match[2]) == role or squeezed(match[2]) in ("±", "xi", "y")
            return role, None if repeats and role != "readings" and not _is_unit_too(match[2], role) else match[2]
    return None, None


def _is_unit_too(text: str, role: str) -> bool:
    """The A of "Limit (A)" is amperes, though a lower-case a names a half-width."""
    return role == "half_width" and text.strip() == "A"


def read_heading(text: str) -> tuple[str | None, str | None]:
    """The column's role, and what stands beside it as its unit."""
    return _read_heading(text) if 0 < len(text) < 100 else (None, None)


def _bare(heading: str) -> str:
    return squeezed(re.sub(r"\s*(?:[(（\[][^()（）]*[)）\]]|/\s*\S+)$", "", heading[:100]))


def is_estimate_heading(text: str) -> bool:
    return read_heading(text)[0] in ("estimate", "value")


def is_informative_heading(text: str) -> bool:
    return _INFORMATIVE.fullmatch(_bare(text)) is not None


def total_in(text: str) -> str | None:
    """Which total a label names: u_c, U or k."""
    return _total_in(text[:200]) if text else None


@lru_cache(maxsize=1024)
def _total_in(text: str) -> str | None:
    text = unicodedata.normalize("NFKC", text)
    label = re.split(r"=\s*(?:[0-9]|k\s*[×·*]?\s*u)", _COVERAGE_CLAUSE.sub(" ", text).strip(" ,;:。") or text)[0]
    if _CAPITAL_U.fullmatch(label.strip()):
        return "U"
    if (both := _BILINGUAL.fullmatch(label)) and (total := _total_in(both[1])) and total == _total_in(both[2]):
        return total
    bare = split_unit(label.strip())[0]
    if bare == "U" and label != text:  # without its k or its result, U/V is a voltage
        return "U"
    key = squeezed(label if len(bare) == 1 else bare)
    return next((name for name, pattern in _TOTALS.items() if key and pattern.fullmatch(key)), None)


def score_as_header(texts: list[str]) -> int:
    """How many kinds of column a row names; 0 unless it could head a budget."""
    roles = {role for text in texts if (role := read_heading(text)[0])}
    has_figures = roles & {"half_width", "value", "expanded", "u", "relative_u", "contribution", "raw", "result"}
    return len(roles) if roles & _LABELS and (has_figures or (len(roles) > 2 and "component" in roles)) else 0


@dataclass(slots=True)
class Header:
    cells: list[Cell]
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    is_relative: bool = False
    totals: dict[int, Cell] = field(default_factory=dict)
    """The headings of any columns that hold u_c or U."""
    scales: dict[str, int] = field(default_factory=dict)
    """The power of ten that a heading puts before its unit."""
    informative: set[int] = field(default_factory=set)
    """The columns that are not read, and are known to have no bearing on the result."""

    def heading(self, column: int) -> str:
        return self.cells[column].text if column < len(self.cells) else ""

    @property
    def has_limits(self) -> bool:
        """Whether it is the 1996 layout."""
        return "raw" in self.columns or "result" in self.columns
