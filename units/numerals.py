"""Reads one written number, with its digit groups and decimal mark."""

from __future__ import annotations

import re
from decimal import Decimal

from units.text import QuantityError

_MAX_DIGITS = 50
_MAX_EXPONENT = 60

# Takes all that could belong to the number, so that a badly grouped one is refused whole.
NUMERAL = r"(?:[0-9]|\.[0-9])(?:[0-9]|[.,][0-9]| [0-9]{3}|(?<=[0-9]{3}) [0-9](?!/))*\.?(?:[eE][+-]?[0-9]+)?"

_PLAIN = re.compile(r"[0-9]*\.?[0-9]*")
_EITHER_COMMA = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_FRACTION = r"(?:[0-9]*|(?:[0-9]{3} )+[0-9]{1,4})"
_LAYOUTS = [
    (re.compile(pattern), grouping, mark)
    for pattern, grouping, mark in [
        (rf"(?:[0-9]*|[1-9][0-9]{{0,2}}(?: [0-9]{{3}})+)(?:\.{_FRACTION})?", " ", "."),
        (rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?: [0-9]{{3}})+),{_FRACTION}", " ", ","),
        (r"[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?", ",", "."),
        (r"[1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+", ".", ","),
    ]
]


def _without_groups(digits: str, suffix: str) -> str:
    if _PLAIN.fullmatch(digits):
        return digits
    if _EITHER_COMMA.fullmatch(digits):
        raise QuantityError(
            "ambiguous_number",
            "comma",
            whole=digits.replace(",", "") + suffix,
            decimal=digits.replace(",", ".") + suffix,
        )
    for layout, grouping, mark in _LAYOUTS:
        if layout.fullmatch(digits):
            return digits.replace(grouping, "").replace(mark, ".")
    raise QuantityError("invalid_quantity", "grouping", number=digits)


def read_numeral(text: str) -> Decimal:
    """The number with its written digits: 0.10 keeps its last zero."""
    digits, mark, exponent = text.lower().partition("e")
    digits = _without_groups(digits, mark + exponent)
    if len(digits) > _MAX_DIGITS:
        raise QuantityError("out_of_range", "digits", most=_MAX_DIGITS)
    if len(exponent) > 5 or abs(int(exponent or 0)) > _MAX_EXPONENT:
        raise QuantityError("out_of_range", "magnitude")
    return Decimal(f"{digits}e{exponent or 0}")
