"""Checks the dimensions of a parsed equation, and leaves plain arithmetic."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from budgets.model.derivatives import differentiate
from budgets.model.formula import Constant, Formula, Input, Operation
from units.dimension import PURE, Dimension
from units.quantity import Quantity
from units.real import ONE, ZERO, Real
from units.text import QuantityError, Text
from units.tree import Call, Labelled, Name, Node, Number, Power, Product, Sum, UnitFactor, names_in, spell
from units.unit import Unit

_SYNONYMS = {"log": "ln", "lg": "log10", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
# A term in kelvin below this is a correction to a Celsius temperature; above, it may be a temperature itself.
_LARGEST_CORRECTION = Real(10)


@dataclass(slots=True)
class Checked:
    formula: Formula
    dimension: Dimension
    zero: Real | None = None
    """Where its temperature scale starts, if it is a temperature as it was given."""


def _of_unit(formula: Formula, unit: Unit) -> Checked:
    return Checked(formula, Dimension.of(unit), unit.zero if unit.kind == "temperature" else None)


class Compiler:
    def __init__(self, estimates: Mapping[str, Quantity], constants: Callable[[str], Quantity], unit: Unit) -> None:
        self._unit = unit
        self._estimates = estimates
        self._constants = constants
        self.values = {name: estimate.value * estimate.unit.factor for name, estimate in estimates.items()}
        self.notes: dict[str, Text] = {}

    def check(self, node: Node) -> Checked:
        match node:
            case Number(written):
                return Checked(Constant(Real.of(written)), PURE)
            case UnitFactor(unit):
                return _of_unit(Constant(unit.factor), unit)
            case Name(name) if name in self._estimates:
                return _of_unit(Input(name), self._estimates[name].unit)
            case Name(name):
                constant = self._constants(name)
                return _of_unit(Constant(constant.value * constant.unit.factor), constant.unit)
            case Labelled(operand, unit):
                return self._product(Product(((False, operand), (False, UnitFactor(unit)))))
            case Product():
                return self._product(node)
            case Sum():
                return self._sum(node)
            case Power():
                return self._power(node)
            case Call():
                return self._call(node)

    def _factor(self, node: Node) -> Checked:
        checked = self.check(node)
        if isinstance(node, Name) and checked.zero:
            self.notes[node.name] = Text("note.celsius_as_number", id=node.name)
        return checked

    def _product(self, node: Product) -> Checked:
        self._refuse_hand_conversion(node)
        dimension, formulas, zeros = PURE, [], []
        for divides, factor in node.factors:
            checked = self._factor(factor)
            dimension *= checked.dimension ** (-1 if divides else 1)
            formulas.append(Operation("invert", (checked.formula,), node) if divides else checked.formula)
            if checked.dimension != PURE:
                zeros.append(None if divides else checked.zero)
        return Checked(Operation("multiply", tuple(formulas), node), dimension, zeros[0] if len(zeros) == 1 else None)

    def _refuse_hand_conversion(self, node: Product) -> None:
        """A spreadsheet's sin(a×π/180) would convert a twice."""
        words = re.split(r"[×/()]", spell(node))
        if "π" in words and "180" in words:
            units = [self._unit, *(self._estimates[name].unit for name in names_in(node) & self._estimates.keys())]
            if any(unit.kind == "angle" and unit.factor != ONE for unit in units):
                raise QuantityError("ambiguous_unit", "converted_twice", term=spell(node))

    def _sum(self, node: Sum) -> Checked:
        terms = [(minus, term, self.check(term)) for minus, term in node.terms]
        _, first_term, first = terms[0]
        for _, term, checked in terms:
            if checked.dimension != first.dimension:
                sides = {"first": spell(first_term), "expected": first.dimension.text, "given": checked.dimension.text}
                raise QuantityError("dimension_mismatch", "in_sum", term=spell(term), **sides)
        scales = {checked.zero for _, _, checked in terms if checked.zero is not None}
        in_kelvin = [checked.formula for _, _, checked in terms if checked.zero == ZERO]
        if len(scales) > 2 or (len(scales) == 2 and not (in_kelvin and all(map(self._is_correction, in_kelvin)))):
            raise QuantityError("ambiguous_unit", "model_scales", term=spell(node))
        if len(scales) == 2:
            self.notes[spell(node)] = Text("note.kelvin_as_correction", term=spell(node))
        # t₁ − t₂ is a difference, which is on no scale.
        on_scale = sum(-1 if minus else 1 for minus, _, checked in terms if scales and checked.zero == max(scales))
        formulas = [Operation("negate", (c.formula,), node) if minus else c.formula for minus, _, c in terms]
        return Checked(Operation("add", tuple(formulas), node), first.dimension, max(scales) if on_scale else None)

    def _is_correction(self, formula: Formula) -> bool:
        return abs(differentiate(formula, self.values)[0]) < _LARGEST_CORRECTION

    def _pure(self, node: Node, whole: Node) -> Formula:
        checked = self.check(node)
        if checked.dimension != PURE:
            raise QuantityError(
                "dimension_mismatch", "argument", term=spell(node), whole=spell(whole), given=checked.dimension.text
            )
        return checked.formula

    def _power(self, node: Power) -> Checked:
        base, exponent = self._factor(node.base), self._pure(node.exponent, node)
        if not names_in(node.exponent).isdisjoint(self._estimates):
            return Checked(Operation("power", (self._pure(node.base, node), exponent), node), PURE)
        power = differentiate(exponent, {})[0]
        return Checked(Operation("power", (base.formula, Constant(power)), node), base.dimension ** power.as_fraction())

    def _call(self, node: Call) -> Checked:
        name = _SYNONYMS.get(node.function, node.function)
        if name in ("sqrt", "abs"):
            inner = self._factor(node.argument)
            dimension = inner.dimension ** Fraction(1, 2) if name == "sqrt" else inner.dimension
            return Checked(Operation(name, (inner.formula,), node), dimension)
        if name in ("sin", "cos", "tan") and isinstance(node.argument, Number):
            raise QuantityError("ambiguous_unit", "angle", function=name)
        if node.function == "log":
            self.notes["log"] = Text("note.log_is_natural")
        return Checked(Operation(name, (self._pure(node.argument, node),), node), PURE)
