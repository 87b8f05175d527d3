"""Dimensions on their own, for checking an equation. Here the radian is 1, as it is in any formula."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from pint.util import UnitsContainer

from units.text import Text
from units.unit import KINDS, NUMBER, RADIAN, Unit, named

_BASE_SYMBOLS = {
    next(iter(named(symbol).dimension)): symbol for symbol in ("kg", "m", "s", "A", "K", "mol", "cd", "dB", "%RH")
}
(_ANGLE,) = RADIAN.dimension


@dataclass(slots=True)
class Dimension:
    _exponents: UnitsContainer

    @classmethod
    def of(cls, unit: Unit) -> Dimension:
        return cls(unit.dimension.remove([_ANGLE]) if _ANGLE in unit.dimension else unit.dimension)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(self._exponents * other._exponents)

    def __pow__(self, exponent: Fraction | int) -> Dimension:
        return Dimension(self._exponents**exponent) if exponent else PURE

    @property
    def text(self) -> Text:
        parts = [
            symbol if self._exponents[name] == 1 else f"{symbol}^{self._exponents[name]}"
            for name, symbol in _BASE_SYMBOLS.items()
            if name in self._exponents
        ]
        return Text(f"kind.{KINDS.get(self._exponents, 'other')}", symbol="·".join(parts) or "1")


PURE = Dimension.of(NUMBER)
