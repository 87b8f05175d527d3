"""What the service does with a body. HTTP and the command line both call this, and so give the same bytes."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from budgets.faults import Fault, InvalidInputError
from rules.assessment import Assessment
from rules.compare import EditionComparison, compare
from rules.intake import answer, too_deep
from rules.messages import LANGUAGES, Language
from rules.pipeline import Context, assess
from rules.records import KINDS
from rules.records.kind import Kind
from rules.submission import Submission
from service.configuration import Configuration
from service.decoding import UnreadableError, decode_json
from service.importing.importer import Imported, ImportOptions, import_table
from service.importing.size import TooLargeError
from service.problems import ProblemError
from units.text import fault_text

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


def _answer(
    body: bytes, options: Options, configuration: Configuration, work: Callable[[object, Context], Answer]
) -> Answer:
    language = options.language_for()
    try:
        document = decode_json(body)
        language = options.language_for(document)
        if options.ruleset is not None and isinstance(document, dict):
            document["ruleset"] = options.ruleset
        return work(document, Context(configuration.rulesets, configuration.settings, language, _digest(document)))
    except RecursionError:
        raise ProblemError(422, too_deep().faults, language) from None
    except InvalidInputError as error:
        raise _as_problem(error, language) from None


def _as_problem(error: InvalidInputError, language: Language) -> ProblemError:
    status = 400 if isinstance(error, UnreadableError) else 413 if isinstance(error, TooLargeError) else 422
    return ProblemError(status, error.faults, language)


def import_file(
    data: bytes, options: ImportOptions, fallback_language: Language, configuration: Configuration
) -> Imported:
    language = options.language or fallback_language
    try:
        return import_table(data, options, Context(configuration.rulesets, configuration.settings, language, ""))
    except InvalidInputError as error:
        raise _as_problem(error, language) from None


def _as_submission(document: object, context: Context) -> Assessment:
    return answer(Submission, document, lambda submission: assess(submission, context))


def _as_record(kind: Kind[Any], document: object, context: Context) -> Assessment:
    return answer(kind.model, document, lambda record: kind.assess(record, context))


def assess_document(document: object, context: Context) -> Assessment:
    """A submission; or a record, which names its kind in `record` or through its rule set."""
    fields = document if isinstance(document, dict) else {}
    ruleset = context.rulesets.get(str(fields.get("ruleset")))
    kind = fields.get("record") or (ruleset and "measurands" not in fields and ruleset.definition.record)
    if not kind:
        return _as_submission(document, context)
    if str(kind) not in KINDS:
        raise InvalidInputError(
            [Fault("/record", "unknown_value", fault_text("unknown_value", given=str(kind), allowed=list(KINDS)))]
        )
    return _as_record(KINDS[kind], document, context)


def check_document(body: bytes, options: Options, configuration: Configuration) -> Assessment:
    return _answer(body, options, configuration, assess_document)


def check_record(kind: Kind[Any], body: bytes, options: Options, configuration: Configuration) -> Assessment:
    return _answer(body, options, configuration, partial(_as_record, kind))


def compare_editions(body: bytes, options: Options, configuration: Configuration) -> EditionComparison:
    def work(document: object, context: Context) -> EditionComparison:
        return answer(Submission, document, lambda submission: compare(submission, context))

    return _answer(body, options, configuration, work)
