"""One measurand at one point, read and evaluated: all that the rules look at."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from budgets.evaluate import evaluate_budget, has_error_limits
from budgets.faults import Fault, InvalidInputError
from budgets.fields import QuantityInput
from budgets.schema import Budget, all_components
from budgets.scope import Role, Scope, Setting
from budgets.terms import Evaluation, Method
from rules.evidence import (
    RepeatabilityData,
    StabilityData,
    ValueReader,
    VerificationData,
    read_repeatability,
    read_stability,
    read_verification,
    refuse_together,
)
from rules.submission import Measurand, MpeBand, Submission
from units.quantity import Quantity
from units.real import ONE, Real
from units.text import QuantityError, Text
from units.unit import NUMBER, Unit


@dataclass(slots=True)
class Case:
    id: str
    measurand: Measurand
    point: Quantity | None
    budget: Evaluation
    mpe: Real | None
    """None also where the point lies above every band."""
    scheme_limit: Real | None
    repeatability: RepeatabilityData | None
    stability: StabilityData | None
    verification: list[VerificationData]
    notes: list[Text]

    @property
    def unit(self) -> Unit:
        return self.budget.unit

    def amount(self, value: Real) -> Quantity:
        return Quantity(value, self.budget.unit)


def read_cases(submission: Submission, method: Method, limits_only: bool = False) -> list[Case]:
    """Raises with every fault of the submission.

    The error-limit method combines standard uncertainties where a budget has no limit at all,
    unless `limits_only` is set.
    """
    faults: list[Fault] = []
    cases: list[Case] = []
    ids: set[str] = set()
    for index, measurand in enumerate(submission.measurands):
        scope = Scope(Setting(faults), f"/measurands/{index}", NUMBER).using(measurand.unit)
        identifier = measurand.id or f"#{index + 1}"
        if identifier in ids:
            scope.at("id").refuse("duplicate_id", id=identifier)
        ids.add(identifier)
        own_method = method if limits_only or has_error_limits(measurand.budget) else "gum"
        cases += [_read_case(identifier, measurand, place, own_method) for place in _at_each_point(measurand, scope)]
    if faults:
        raise InvalidInputError(faults)
    return cases


def _on_the_scale(scope: Scope, raw: QuantityInput, role: Role) -> tuple[Quantity, Unit]:
    """A point or a range, and the unit it was written in. In a relative budget, any dimension will do."""
    written = scope.written(raw, role)
    if written is None:
        return Quantity(ONE, scope.unit), scope.unit
    quantity = written.quantity
    if scope.unit_is_bad or (scope.unit.is_ratio and not quantity.unit.is_ratio):
        return quantity, quantity.unit
    return Quantity(scope.convert(quantity, role, scope.unit), scope.unit), quantity.unit


def _at_each_point(measurand: Measurand, scope: Scope) -> Iterator[Scope]:
    refuse_together(measurand, scope, "point", "points")
    full_scale = None
    if measurand.full_scale is not None:
        full_scale, _ = _on_the_scale(scope.at("full_scale"), measurand.full_scale, "spread")
    scope.setting.full_scale = full_scale
    places = [(scope.at("points").at(index), raw) for index, raw in enumerate(measurand.points or [])]
    if measurand.point is not None:
        places = [(scope.at("point"), measurand.point)]
    if not places:
        yield scope
    for place, raw in places:
        point, written_unit = _on_the_scale(place, raw, "position")
        setting = Setting(scope.setting.faults, point, full_scale)
        if written_unit.measures_same_as(point.unit) and written_unit.zero != point.unit.zero:
            setting.unusable_names["reading"] = QuantityError(
                "ambiguous_unit", "scales", first=written_unit.symbol, second=point.unit.symbol
            )
        # A relative budget's point is its only clue to the dimension of `reading`.
        is_blind = scope.unit_is_bad or (scope.unit.is_ratio and scope.setting.refusals > 0)
        yield Scope(setting, scope.pointer, scope.unit, is_blind)


def _has_stated_figures(budget: Budget) -> bool:
    return budget.stated is not None or any(c.stated is not None for c in all_components(budget.components))


def _read_case(identifier: str, measurand: Measurand, scope: Scope, method: Method) -> Case:
    point = scope.setting.point
    budget = evaluate_budget(measurand.budget, scope.at("budget"), method)
    varies = len(measurand.points or ()) > 1 and "reading" in scope.setting.names_used
    if varies and _has_stated_figures(measurand.budget):
        scope.at("points").refuse("conflicting_fields", "stated_points")
    values = ValueReader(scope.unit, point)
    repeatability, stability = measurand.repeatability, measurand.stability
    return Case(
        id=identifier,
        measurand=measurand,
        point=point,
        budget=budget,
        mpe=_read_mpe(measurand, scope, values),
        scheme_limit=values.optional(scope.at("scheme_limit"), measurand.scheme_limit, "bound"),
        repeatability=read_repeatability(repeatability, scope.at("repeatability"), values) if repeatability else None,
        stability=read_stability(stability, scope.at("stability"), values) if stability else None,
        verification=[
            read_verification(entry, index, scope.at("verification").at(index), values)
            for index, entry in enumerate(measurand.verification or [])
        ],
        notes=values.notes,
    )


def _read_mpe(measurand: Measurand, scope: Scope, values: ValueReader) -> Real | None:
    if isinstance(measurand.mpe, list):
        return _mpe_of_band(measurand.mpe, scope, values)
    return None if measurand.mpe is None else _one_mpe(measurand.mpe, scope.at("mpe"), values)


def _one_mpe(raw: QuantityInput, scope: Scope, values: ValueReader) -> Real:
    names_before = len(scope.setting.names_used)
    mpe = values.read(scope, raw, "bound")
    if not mpe and len(scope.setting.names_used) == names_before:  # a formula may vanish at one point
        scope.refuse("out_of_range", "positive", given=mpe)
    return mpe


def _mpe_of_band(bands: list[MpeBand], scope: Scope, values: ValueReader) -> Real | None:
    point = scope.setting.point
    if point is None:
        scope.at("point").refuse("missing_field", "bands")
    found, previous = None, None
    for index, band in enumerate(bands):
        place, refusals = scope.at("mpe").at(index), scope.setting.refusals
        mpe, up_to = _one_mpe(band.mpe, place.at("mpe"), values), None
        if band.up_to is None and index < len(bands) - 1:
            place.at("up_to").refuse("missing_field", "up_to")
        elif band.up_to is not None and point is not None:
            up_to = place.at("up_to").value(band.up_to, "position", point.unit)
        if scope.setting.refusals > refusals:
            continue
        if up_to is not None and previous is not None and up_to <= previous:
            place.at("up_to").refuse("out_of_range", "band_order")
        if found is None and point is not None and (up_to is None or point.value <= up_to):
            found = mpe
        previous = up_to
    return found
