"""What the service does with a body. HTTP and the command line both call this, and so give the same bytes."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from budgets.faults import InvalidInputError
from rules.assessment import Assessment
from rules.compare import EditionComparison, compare
from rules.intake import answer
from rules.messages import LANGUAGES, Language
from rules.pipeline import Context, assess
from rules.ruleset import RuleSets
from rules.submission import Submission
from service.decoding import UnreadableError, decode_json
from service.problems import ProblemError

Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Options:
    """What a request says outside its body."""

    ruleset: str | None = None
    """Takes precedence over the body, like `language`."""
    language: Language | None = None
    fallback_language: Language = "en"

    def language_for(self, document: object = None) -> Language:
        own = document.get("language") if isinstance(document, dict) else None
        return self.language or next((known for known in LANGUAGES if known == own), self.fallback_language)


def _digest(document: object) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def _on_submission(
    body: bytes, options: Options, rulesets: RuleSets, work: Callable[[Submission, Context], Answer]
) -> Answer:
    language = options.language_for()
    try:
        document = decode_json(body)
        language = options.language_for(document)
        if options.ruleset is not None and isinstance(document, dict):
            document["ruleset"] = options.ruleset
        return answer(Submission, document, lambda valid: work(valid, Context(rulesets, language, _digest(document))))
    except InvalidInputError as error:
        raise ProblemError(400 if isinstance(error, UnreadableError) else 422, error.faults, language) from None


def check_submission(body: bytes, options: Options, rulesets: RuleSets) -> Assessment:
    return _on_submission(body, options, rulesets, assess)


def compare_editions(body: bytes, options: Options, rulesets: RuleSets) -> EditionComparison:
    return _on_submission(body, options, rulesets, compare)
