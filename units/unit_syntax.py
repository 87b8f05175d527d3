"""The grammar of a unit: mm, /°C, kg/(m²·s²), m·s-2, N m."""

from __future__ import annotations

import re
from collections.abc import Callable

from units.text import QuantityError
from units.tokens import Cursor
from units.unit import NUMBER, Unit, unit_of
from units.vocabulary import SPELLINGS, look_up

_TIMES = ("·", "×", ".")
_DIGIT_AS_EXPONENT = re.compile(r"(\D+)([234])")
_MAX_BRACKETS = 3


class UnitParser:
    """Reads units at a cursor. `is_reserved` tells the words that mean something else there."""

    def __init__(self, cursor: Cursor, is_reserved: Callable[[str], bool]) -> None:
        self._cursor = cursor
        self._is_reserved = is_reserved

    def _term_starts(self, ahead: int) -> bool:
        token = self._cursor.peek(ahead)
        if token.text == "(":
            token = self._cursor.peek(ahead + 1)
        return token.kind == "word" and not self._is_reserved(token.text)

    def reciprocal_starts(self) -> bool:
        """At "/°C" or "1/°C"."""
        slash = 1 if self._cursor.peek().text == "1" else 0
        return self._cursor.peek(slash).text == "/" and self._term_starts(slash + 1)

    def starts(self) -> bool:
        return self._term_starts(0) or self.reciprocal_starts()

    def read(self, depth: int = 0) -> Unit:
        cursor, divided = self._cursor, False
        if self.reciprocal_starts():
            cursor.accept("1")
            unit = NUMBER
        else:
            unit = self._term(depth)
        while True:
            token = cursor.peek()
            if token.text == "/" and self._term_starts(1):
                cursor.take()
                unit, divided = unit / self._term(depth), True
            elif token.text in _TIMES and self._term_starts(1):
                cursor.take()
                unit = self._times(unit, divided, depth)
            elif token.kind == "word" and self._term_starts(0):
                unit = self._times(unit, divided, depth)
            else:
                return unit

    def _times(self, unit: Unit, divided: bool, depth: int) -> Unit:
        term = self._term(depth)
        if divided:
            raise QuantityError("ambiguous_unit", "after_slash")
        if term.powers and any(symbol == term.powers[0][0] for symbol, _ in unit.powers):
            raise QuantityError("ambiguous_unit", "repeated", unit=term.symbol)
        return unit * term

    def _term(self, depth: int) -> Unit:
        cursor = self._cursor
        if not self._term_starts(0) or depth > _MAX_BRACKETS:
            raise cursor.unexpected()
        if cursor.accept("("):
            unit = self.read(depth + 1)
            cursor.expect(")")
        else:
            word = cursor.take().text
            split = None if word in SPELLINGS else _DIGIT_AS_EXPONENT.fullmatch(word)
            unit = unit_of(look_up(split[1])) ** int(split[2]) if split else unit_of(look_up(word))
        exponent = self._exponent()
        return unit if exponent == 1 else unit**exponent

    def _exponent(self) -> int:
        cursor = self._cursor
        if cursor.accept("^"):
            bracketed = cursor.accept("(")
            sign = -1 if cursor.accept("-", "+") == "-" else 1
            if not re.fullmatch(r"[1-9][0-9]?", cursor.peek().text):
                raise cursor.unexpected()
            exponent = sign * int(cursor.take().text)
            if bracketed:
                cursor.expect(")")
            return exponent
        minus, digit = cursor.peek(), cursor.peek(1)
        is_tight = minus.text == "-" and not minus.spaced and not digit.spaced
        # "°C-1" lost its superscript, but "0 mm-1 mm" is a range.
        if is_tight and digit.text in ("1", "2", "3", "4") and cursor.peek(2).kind != "word":
            cursor.take()
            return -int(cursor.take().text)
        return 1
