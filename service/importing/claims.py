"""Finds where a row names a coverage factor or a coverage probability."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from rules.folding import fold
from service.importing.figures import is_figure, try_figure
from service.importing.grid import Cell
from service.importing.headings import total_in
from units.text import QuantityError
from units.unit import NUMBER

_USUAL = {"k": 2, "probability": 0.9545}
_FACTOR_WORDS = r"包含因子|覆盖因子|扩展因子|coverage\s?factor"
_PROBABILITY_WORDS = (
    r"(?:置信|包含)(?:概率|水平|水准)|置信度"
    r"|confidence(?:\s?level)?|level\s?of\s?confidence|(?:coverage\s?)?probability"
)
_FACTOR = re.compile(
    rf"(?:(?<![a-z])k_?(?:p|9[59])?\s*[=:]|(?:{_FACTOR_WORDS})[\s,(]*(?:k\)?\s*)?(?:[=:为取]|of|is)?)"
    r"\s*(√?[0-9]+(?:\.[0-9]+|,[0-9]+(?![0-9.]*\s*%))?)(?![0-9.]*\s*%)"
)
_PROBABILITY = re.compile(
    r"(?<![a-z])u_?(9[059])(?![0-9])|(?:(?<![a-z])p\s*[=≈]\s*)?(?<![0-9.])((?:68|9[0-9])(?:[.,][0-9]+)?)\s*%"
    rf"|(?:(?<![a-z])p|{_PROBABILITY_WORDS})\s*[=≈:为]?\s*(0[.,](?:68|9)[0-9]*)"
)
_PROBABILITY_LABEL = re.compile(rf"(?:{_PROBABILITY_WORDS})[\s,(]*p?\)?\s*(?:\(%\)|/\s*%)?:?")
_SPEAKS_OF_COVERAGE = re.compile(rf"{_PROBABILITY_WORDS}|{_FACTOR_WORDS}|(?<![a-z])(?:[pk]\s*[=≈:]|u_?9[059])")
_FILLER = re.compile(
    rf"{_FACTOR_WORDS}|{_PROBABILITY_WORDS}|扩展不确定度|备注|注[0-9]?|说明|其中|对应|[取约为的]|[\W_]"
    r"|\b(?:notes?|remarks?|expanded|uncertainty|approx(?:imately)?|about|with|using|used|the|an?|at|for|of|is|p|u)\b"
)


@dataclass(frozen=True, slots=True)
class Claim:
    field: Literal["k", "probability"]
    cell: Cell
    """Its text is the figure alone."""

    @property
    def exceeds_usual(self) -> bool:
        """Whether k = 2 would fall short of it. A root, as in k=√6, is a distribution's divisor."""
        with suppress(QuantityError):
            quantity = try_figure(self.cell, self.cell.text, NUMBER).quantity
            return float(quantity.difference_in(NUMBER)) > _USUAL[self.field] and "√" not in self.cell.text
        return False


def _claim(field: Literal["k", "probability"], cell: Cell, text: str) -> Claim:
    is_per_cent = field == "probability" and not text.startswith("0") and "%" not in text
    return Claim(field, Cell(cell.sheet, cell.row, cell.column, f"{text}%" if is_per_cent else text))


def without_claims(text: str) -> str:
    """The text of a total's cell, less any "k=2" or "p=95%"."""
    text = re.sub(r"[\s,，;；(（]*[kK]_?(?:p|9[59])?\s*[=＝]\s*[√0-9.]+(?:,[0-9]{1,3}(?![0-9.]*\s*%))?[)）]?", "", text)
    return re.sub(r"[\s,，;；(（]*(?:[pP]\s*[=＝≈]\s*[0-9.]+\s*%?|(?<![0-9.,])9[0-9](?:\.[0-9]+)?\s*%)[)）]?", "", text)


def claims_within(cells: list[Cell]) -> list[Claim]:
    """Those that a cell holds whole, as in "U95" or "(k = 3)"."""
    claims = []
    for cell in cells:
        text = fold(cell.text[:300])
        claims += [_claim("k", cell, match[1]) for match in _FACTOR.finditer(text)]
        claims += [_claim("probability", cell, m[1] or m[2] or m[3]) for m in _PROBABILITY.finditer(text)]
    return claims


def mentions_in(cells: list[Cell]) -> list[Claim]:
    """Those of a remark, where a percentage alone may be anything."""
    speaks = any(_SPEAKS_OF_COVERAGE.search(fold(cell.text[:300])) for cell in cells)
    return claims_within(cells) if speaks else []


def pairs_in(cells: list[Cell]) -> list[Claim]:
    """A cell k with its figure in the next, among other things."""
    return [Claim("k", cell) for label, cell in pairwise(cells) if label.text in ("k", "K") and is_figure(cell.text)]


def statement_in(cells: list[Cell]) -> list[Claim]:
    """The claims of a row that says nothing else, and so speaks of the budget and not of some certificate."""
    if not cells:
        return []
    claims = mentions_in(cells)
    figures = [cell for cell in cells[1:] if (is_figure(cell.text) or cell.problem) and not claims_within([cell])]
    if total_in(cells[0].text) == "k":
        return claims_within(cells) + [Claim("k", replace(cell)) for cell in figures]
    if _PROBABILITY_LABEL.fullmatch(fold(cells[0].text)):
        return claims + [_claim("probability", cell, cell.text) for cell in figures]
    rest = _PROBABILITY.sub(" ", _FACTOR.sub(" ", fold(" ".join(cell.text[:300] for cell in cells)))) if claims else ""
    return [] if _FILLER.sub("", rest) else claims
