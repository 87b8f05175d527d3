"""Which spellings are units, and which unit each one means."""

from __future__ import annotations

import tomllib
from collections import defaultdict
from dataclasses import dataclass
from importlib.resources import files

from units.text import QuantityError

Powers = tuple[tuple[str, int], ...]
"""A unit as symbols with exponents: kg/m³ is (("kg", 1), ("m", -3))."""


@dataclass(frozen=True)
class Definition:
    pint_expression: str
    temperature_scale: str | None


_DATA = tomllib.loads(files("units").joinpath("vocabulary.toml").read_text(encoding="utf-8"))


def _prefixed_spellings(prefix: str, symbol: str, aliases: list[str]) -> list[str]:
    chinese_prefixes = [name for name, meant in _DATA["prefix_names"].items() if meant == prefix]
    spellings = [prefix + symbol] + (["u" + symbol] if prefix == "μ" else [])
    for alias in aliases:
        if not alias.isascii():
            spellings += [name + alias for name in chinese_prefixes]
        elif alias in ("l", "ohm", "ohms", "Ohm", "sec"):
            spellings += [prefix + alias, _DATA["prefixes"][prefix] + alias]
        else:
            spellings.append(_DATA["prefixes"][prefix] + alias)
    return spellings


def _load() -> tuple[dict[str, Definition], dict[str, Powers]]:
    definitions: dict[str, Definition] = {}
    spellings: dict[str, Powers] = {}
    for symbol, entry in _DATA["units"].items():
        aliases = entry.get("aliases", "").split()
        definitions[symbol] = Definition(entry["pint"], entry.get("scale"))
        spellings |= dict.fromkeys([symbol, *aliases], ((symbol, 1),))
        for prefix in entry.get("prefixes", "").split():
            definitions[prefix + symbol] = Definition(_DATA["prefixes"][prefix] + entry["pint"], None)
            spellings |= dict.fromkeys(_prefixed_spellings(prefix, symbol, aliases), ((prefix + symbol, 1),))
    spellings |= {word: tuple(powers.items()) for word, powers in _DATA["shorthands"].items()}
    return definitions, spellings


DEFINITIONS, SPELLINGS = _load()
_BY_LOWER_CASE: dict[str, dict[Powers, str]] = defaultdict(dict)
for _spelling, _powers in SPELLINGS.items():
    _BY_LOWER_CASE[_spelling.lower()].setdefault(_powers, _spelling)

_COUNTS = {"字", "个字", "個字", "digit", "digits", "dgt", "count", "counts", "lsd"}


def look_up(word: str) -> Powers:
    """The unit that a word means. Wrong case is forgiven only where it leaves one candidate."""
    if word in SPELLINGS:
        return SPELLINGS[word]
    if word in _DATA["ambiguous"]:
        raise QuantityError("ambiguous_unit", unit=word, candidates=_DATA["ambiguous"][word])
    candidates = _BY_LOWER_CASE.get(word.lower(), {})
    if len(candidates) == 1:
        return next(iter(candidates))
    if candidates:
        raise QuantityError("ambiguous_unit", unit=word, candidates=list(candidates.values()))
    if word.lower() in _COUNTS:
        raise QuantityError("unknown_unit", "counts", unit=word)
    raise QuantityError("unknown_unit", unit=word)
