"""Shows a workbook's number as its cell format does, since a printed figure's digits are part of it."""

from __future__ import annotations

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)
_GENERAL_DIGITS = 10
_PIECE = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[[^\]]*\]'
    r"|(?P<number>(?i:general)|G/通用格式|@|[#0?][#0?, ]*/[#0-9?]+|[#0?.][#0?,.]*(?:[Ee][+-][0#]+)?)|(?P<other>.)"
)


def _digits(value: Decimal, pattern: str) -> str:
    if "/" in pattern:
        return str(Fraction(value).limit_denominator(10**4))
    if pattern[0] not in "#0?.":
        rounded = Context(prec=_GENERAL_DIGITS, rounding=ROUND_HALF_UP).plus(value).normalize()
        return format(rounded, "f" if -10 < rounded.adjusted() < 15 else "e")
    mantissa, is_scientific, _ = pattern.upper().partition("E")
    decimals = mantissa.partition(".")[2].rstrip(",")
    if is_scientific:
        return format(Context(prec=len(decimals) + 1, rounding=ROUND_HALF_UP).plus(value), f".{len(decimals)}e")
    text = format(value.quantize(Decimal(1).scaleb(-len(decimals)), context=_CONTEXT), "f")
    for _ in range(len(decimals) - len(decimals.rstrip("#?"))):  # optional digits
        text = text.removesuffix("0")
    return text.rstrip(".")


def display(number: float, number_format: str) -> tuple[str, str | None]:
    """The displayed text, and the full number in the same dress if the display rounds it."""
    pieces = list(_PIECE.finditer(number_format.split(";")[0][:100]))
    value = Decimal(f"{number:.15g}") * (100 if any(piece["other"] == "%" for piece in pieces) else 1)
    if not value.is_finite():
        return str(number), None
    position = next((index for index, piece in enumerate(pieces) if piece["number"]), None)
    if position is None:
        return display(number, "General")
    before, after = (
        "".join(piece["quoted"] or piece["escaped"] or piece["other"] or "" for piece in side)
        for side in (pieces[:position], pieces[position + 1 :])
    )
    shown = _digits(value, pieces[position]["number"])
    is_whole = Fraction(shown) == value
    return f"{before}{shown}{after}".strip(), None if is_whole else f"{before}{value.normalize():g}{after}".strip()
