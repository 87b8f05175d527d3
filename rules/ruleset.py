"""Rule sets: each is one TOML file that names its rules, with their clauses and parameters."""

from __future__ import annotations

import hashlib
import json
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from importlib.resources import files
from typing import Any, Literal

from pydantic import Field

from budgets.rounding import DigitRule
from budgets.terms import Method
from rules.assessment import Citation
from rules.checks import RULE_TYPES
from rules.messages import CATALOGUE
from rules.rule import DataModel, Entry, Rule, Wording

Basis = Literal["text", "secondary"]


class RuleDefinition(DataModel):
    id: str
    clause: str | None = None
    document: str | None = None
    """Default: the rule set's, like `basis`."""
    basis: Basis | None = None
    holds: Wording | None = None
    """Default: the catalogue's wording, for a rule that is the same in every rule set."""
    reading: Wording | None = None
    parameters: dict[str, Any] = Field(default_factory=dict)


class Reporting(DataModel):
    U: DigitRule
    u_c: DigitRule


class Definition(DataModel):
    id: str
    title: Wording
    document: str
    edition: str | None = None
    basis: Basis
    in_force_from: date | None = None
    in_force_until: date | None = None
    replaces: str | None = None
    replaced_by: str | None = None
    status: Wording | None = None
    """Shown with the rule set."""
    notes: list[Wording] = Field(default_factory=list)
    """Shown in every assessment."""
    method: Method
    reporting: Reporting
    rules: list[RuleDefinition]


@dataclass(frozen=True)
class RuleSet:
    definition: Definition
    rules: Mapping[str, Rule]
    sha256: str
    used_fields: frozenset[str]


RuleSets = Mapping[str, RuleSet]


def build_rule(rule: RuleDefinition, owner: Definition) -> Rule:
    citation = Citation(document=rule.document or owner.document, clause=rule.clause, basis=rule.basis or owner.basis)
    holds = rule.holds or Wording.model_validate(CATALOGUE[f"holds.{rule.id}"])
    entry = Entry(id=rule.id, citation=citation, holds=holds, reading=rule.reading)
    return RULE_TYPES[rule.id].model_validate({**rule.parameters, "entry": entry})


def build_ruleset(definition: Definition) -> RuleSet:
    rules = {rule.id: build_rule(rule, definition) for rule in definition.rules}
    content = json.dumps(definition.model_dump(mode="json"), sort_keys=True)
    used = frozenset(field for rule in rules.values() for field in rule.used_fields())
    return RuleSet(definition, rules, hashlib.sha256(content.encode()).hexdigest(), used)


def _built_in() -> RuleSets:
    sources = sorted(files("rules").joinpath("rulesets").iterdir(), key=lambda file: file.name)
    definitions = [Definition.model_validate(tomllib.loads(file.read_text(encoding="utf-8"))) for file in sources]
    return {definition.id: build_ruleset(definition) for definition in definitions}


BUILT_IN = _built_in()
