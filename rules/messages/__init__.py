"""The message catalogues, and how values are written into them."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from decimal import Decimal
from importlib.resources import files
from typing import Any, Literal

from typing_extensions import TypeAliasType

from budgets.rounding import round_to_digits
from units.quantity import Quantity
from units.real import Real
from units.text import Text
from units.unit import Unit

Language = TypeAliasType("Language", Literal["en", "zh"])
LANGUAGES: tuple[Language, ...] = ("en", "zh")

_LONGEST_QUOTE = 300
_UNSPACED_UNITS = ("°", "′", "″")


def _entries(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, dict[str, str]]]:
    for key, value in table.items():
        if isinstance(value.get("en"), str):
            yield prefix + key, value
        else:
            yield from _entries(value, f"{prefix}{key}.")


CATALOGUE = {
    key: wordings
    for file in files(__name__).iterdir()
    if file.name.endswith(".toml")
    for key, wordings in _entries(tomllib.loads(file.read_text(encoding="utf-8")))
}


def say(text: Text, language: Language) -> str:
    values = {name: _write(value, language) for name, value in text.values.items()}
    return CATALOGUE[text.key][language].format_map(values)


def shown(value: Real, digits: int = 3) -> Decimal:
    """Rounded for a message. Whole digits are kept, and an exact value gets no padding zeros."""
    rounded = round_to_digits(value, digits)
    if digits <= rounded.adjusted() < 9:
        rounded = round_to_digits(value, rounded.adjusted() + 1)
    if Real.of(rounded) != value:
        return rounded
    plain = format(rounded, "f")
    return Decimal(plain.rstrip("0").rstrip(".") if "." in plain else plain)


def with_unit(figure: Decimal, unit: Unit) -> str:
    number = format(figure, "f" if -10 < figure.adjusted() < 15 else "e")
    if not unit.powers:
        return number
    return number + ("" if unit.symbol in _UNSPACED_UNITS else " ") + unit.symbol


def _write(value: object, language: Language) -> str:
    match value:
        case Text():
            return say(value, language)
        case Quantity():
            return with_unit(shown(value.value), value.unit)
        case Real():
            return format(shown(value), "f")
        case Decimal():
            return format(value, "f")
        case Unit():
            return say(Text(f"kind.{value.kind}", symbol=value.symbol), language)
        case dict():
            return str(value[language])
        case list():
            return CATALOGUE["join.list"][language].join(_write(item, language) for item in value)
        case tuple():
            return CATALOGUE["join.sentences"][language].join(_write(item, language) for item in value)
    text = str(value)
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…"
