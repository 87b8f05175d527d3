"""`metrocheck check`, `compare` and `import`."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from pathlib import Path

from rules.assessment import Assessment, verdict_of
from rules.compare import EditionComparison
from rules.messages import say
from service.cli import tables
from service.cli.backends import Backend, NoAnswerError, choose_backend
from service.cli.files import expand, with_progress
from service.decoding import looks_like_json
from service.importing.importer import ImportOptions
from service.operations import Options
from service.problems import Problem
from service.report import render_report
from units.text import Text

# In order of precedence, for several files.
EXIT_CODES = {"bad_input": 2, "fail": 1, "incomplete": 3, "pass": 0}
_TABLE_OPTIONS = ("mpe", "point", "unit")
Answer = Assessment | EditionComparison | Problem | None


def run(arguments: Namespace) -> int:
    backend = choose_backend(arguments.url, arguments.api_key or os.environ.get("METROCHECK_API_KEY"))
    if arguments.command == "import":
        return _print_submission(arguments.file, arguments, backend)
    files, passed_over = expand(arguments.files)
    judged = [(name, *_one_file(name, arguments, backend)) for name in with_progress(files)]
    for name, answer, complaint in judged:
        _print(name, answer, complaint, arguments)
    for name in passed_over:
        _complain(name, Text("cli.passed_over"), arguments)
    outcomes = [outcome_of(answer) for _, answer, _ in judged]
    if len(files) > 1 or arguments.brief:
        tables.print_summary(
            list(zip(files, outcomes, strict=True)), arguments.language or "en", to_stderr=arguments.json
        )
    if arguments.report and not _write_report(arguments, [answer for _, answer, _ in judged]):
        outcomes.append("bad_input")
    return next(code for outcome, code in EXIT_CODES.items() if outcome in outcomes)


def outcome_of(answer: Answer) -> str:
    if isinstance(answer, EditionComparison):
        return verdict_of(assessment.verdict for assessment in answer.assessments.values())
    return answer.verdict if isinstance(answer, Assessment) else "bad_input"


def _as_json(name: str, arguments: Namespace, backend: Backend) -> bytes | Problem:
    """The file as a submission or a record; a table is imported first."""
    if Path(name).is_dir():
        raise NoAnswerError(Text("cli.empty_folder"))
    try:
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise NoAnswerError(Text("cli.unreadable", reason=error.strerror)) from None
    given = {key: value for key in _TABLE_OPTIONS if (value := getattr(arguments, key))}
    if name.lower().endswith(".json") or looks_like_json(data):
        if given:
            raise NoAnswerError(Text("cli.for_tables", options=[f"--{key}" for key in given]))
        return data
    options = ImportOptions.model_construct(ruleset=arguments.ruleset or None, language=arguments.language, **given)
    imported = backend.import_table(data, options)
    return (
        imported
        if isinstance(imported, Problem)
        else json.dumps(imported.submission, ensure_ascii=False, indent=2).encode()
    )


def _complain(name: str, text: Text, arguments: Namespace) -> None:
    tables.print_error(name, say(text, arguments.language or "en"))


def _print_submission(name: str, arguments: Namespace, backend: Backend) -> int:
    try:
        document = _as_json(name, arguments, backend)
    except NoAnswerError as error:
        _complain(name, error.text, arguments)
        return EXIT_CODES["bad_input"]
    if isinstance(document, Problem):
        tables.print_answer(name, document)
        return EXIT_CODES["bad_input"]
    sys.stdout.buffer.write(document + b"\n")
    return 0


def _one_file(name: str, arguments: Namespace, backend: Backend) -> tuple[Answer, Text | None]:
    """The answer, or why there is none."""
    try:
        document, options = _as_json(name, arguments, backend), Options(arguments.ruleset, arguments.language)
        if isinstance(document, Problem):
            return document, None
        return (backend.compare if arguments.command == "compare" else backend.check)(document, options), None
    except NoAnswerError as error:
        return None, error.text


def _print(name: str, answer: Answer, complaint: Text | None, arguments: Namespace) -> None:
    if complaint:
        _complain(name, complaint, arguments)
    if arguments.json:
        # null keeps the lines in step with the files
        sys.stdout.buffer.write((answer.model_dump_json() if answer else "null").encode() + b"\n")
        sys.stdout.flush()
    elif answer and (isinstance(answer, Problem) or not arguments.brief):
        tables.print_answer(name, answer)


def _write_report(arguments: Namespace, answers: list[Answer]) -> bool:
    """Not unless every file was judged: a report that leaves one out would mislead."""
    assessments = [answer for answer in answers if isinstance(answer, Assessment)]
    target = Path(arguments.report)
    if len(assessments) < len(answers):
        _complain(arguments.report, Text("cli.no_report"), arguments)
        return False
    if target.suffix.lower() not in (".html", ".htm") and target.exists():  # such as the budget, named by mistake
        _complain(arguments.report, Text("cli.not_overwritten"), arguments)
        return False
    try:
        target.write_text(render_report(assessments), encoding="utf-8")
    except OSError as error:
        _complain(arguments.report, Text("cli.unwritable", reason=error.strerror), arguments)
        return False
    return True
