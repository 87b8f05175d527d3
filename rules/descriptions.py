"""Rule sets as the API describes them."""

from __future__ import annotations

from datetime import date
from typing import Literal

from pydantic import Field, JsonValue

from rules.assessment import Citation, OutputModel
from rules.messages import Language
from rules.rule import Rule
from rules.ruleset import RuleSet


class RuleDescription(OutputModel):
    """One rule of a rule set."""

    id: str = Field(examples=["ratio"])
    citation: Citation
    holds_when: str
    reading: str | None
    """Where the text leaves room, the reading that we take."""
    parameters: dict[str, JsonValue] = Field(examples=[{"at_most": "1/3"}])


class RuleSetDescription(OutputModel):
    """A rule set, with its rules."""

    id: str = Field(examples=["jjf602-2004"])
    title: str
    document: str
    edition: str | None
    basis: Literal["text", "secondary"]
    in_force_from: date | None
    in_force_until: date | None
    """The day on which it was replaced."""
    replaces: str | None
    """A rule set id, like `replaced_by`."""
    replaced_by: str | None
    method: Literal["gum", "error_limit"]
    notes: list[str]
    sha256: str
    """As in an assessment's provenance."""
    rules: list[RuleDescription]


class RuleSetList(OutputModel):
    """Every rule set that the service knows."""

    rulesets: list[RuleSetDescription]


def _describe_rule(rule: Rule, language: Language) -> RuleDescription:
    entry = rule.entry
    return RuleDescription(
        id=entry.id,
        citation=entry.citation,
        holds_when=entry.holds.in_language(language),
        reading=entry.reading.in_language(language) if entry.reading else None,
        parameters=rule.model_dump(mode="json", exclude_none=True),
    )


def describe(ruleset: RuleSet, language: Language) -> RuleSetDescription:
    definition = ruleset.definition
    return RuleSetDescription(
        **definition.model_dump(exclude={"title", "status", "notes", "reporting", "rules"}),
        title=definition.title.in_language(language),
        notes=[note.in_language(language) for note in (definition.status, *definition.notes) if note],
        sha256=ruleset.sha256,
        rules=[_describe_rule(rule, language) for rule in ruleset.rules.values()],
    )
