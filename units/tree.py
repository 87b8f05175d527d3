"""The nodes of a parsed expression."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from units.unit import Unit


@dataclass(frozen=True, slots=True)
class Number:
    written: Decimal


@dataclass(frozen=True, slots=True)
class Name:
    name: str


@dataclass(frozen=True, slots=True)
class UnitFactor:
    unit: Unit


@dataclass(frozen=True, slots=True)
class Labelled:
    """A unit after something that may have one already: (0.15 + 0.002×reading) °C."""

    operand: Node
    unit: Unit


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    argument: Node


@dataclass(frozen=True, slots=True)
class Power:
    base: Node
    exponent: Node


@dataclass(frozen=True, slots=True)
class Product:
    factors: tuple[tuple[bool, Node], ...]
    """Each with whether it divides."""


@dataclass(frozen=True, slots=True)
class Sum:
    terms: tuple[tuple[bool, Node], ...]
    """Each with whether it is subtracted. A lone negative term is a minus sign."""


Node = Number | Name | UnitFactor | Labelled | Call | Power | Product | Sum


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Product(parts) | Sum(parts):
            return tuple(part for _, part in parts)
        case Labelled(operand) | Call(_, operand):
            return (operand,)
        case Power(base, exponent):
            return base, exponent
    return ()


def is_bare(node: Node) -> bool:
    """Whether only plain numbers are in it, so that it has no unit of its own."""
    if isinstance(node, Name | UnitFactor | Labelled):
        return False
    return all(is_bare(child) for child in children(node))


def is_power_of_ten(node: Node) -> bool:
    return isinstance(node, Power) and node.base == Number(Decimal(10))


def has_power_of_ten(node: Node) -> bool:
    return is_power_of_ten(node) or any(has_power_of_ten(child) for child in children(node))


def names_by_size(node: Node) -> Node:
    """As in a data sheet, where 0.5 % of a negative reading widens a limit too.

    A name keeps its sign as a term of a sum and between bars, as in |reading − 20 °C|.
    """
    match node:
        case Name():
            return Call("abs", node)
        case Product(factors):
            return Product(tuple((divides, names_by_size(factor)) for divides, factor in factors))
        case Sum(terms):
            return Sum(tuple((minus, term if isinstance(term, Name) else names_by_size(term)) for minus, term in terms))
        case Labelled(operand, unit):
            return Labelled(names_by_size(operand), unit)
        case Call("sqrt", argument):
            return Call("sqrt", names_by_size(argument))
    return node
