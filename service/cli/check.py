"""`metrocheck check` and `metrocheck compare`."""

from __future__ import annotations

import sys
from argparse import Namespace
from pathlib import Path

from rules.assessment import Assessment, verdict_of
from rules.compare import EditionComparison
from rules.messages import say
from service.cli import tables
from service.cli.backends import CHECK, COMPARE, NoAnswerError, ask
from service.configuration import Configuration, configure
from service.operations import Options
from service.problems import Problem
from units.text import Text

# In order of precedence, for several files.
EXIT_CODES = {"bad_input": 2, "fail": 1, "incomplete": 3, "pass": 0}


def run(arguments: Namespace) -> int:
    where = arguments.url or configure()
    outcomes = {_one_file(name, arguments, where) for name in arguments.files}
    return next(code for outcome, code in EXIT_CODES.items() if outcome in outcomes)


def _read(name: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise NoAnswerError(Text("cli.unreadable", reason=error.strerror)) from None


def _one_file(name: str, arguments: Namespace, where: str | Configuration) -> str:
    options = Options(arguments.ruleset, arguments.language)
    answer: Assessment | EditionComparison | Problem
    try:
        if arguments.command == "compare":
            answer = ask(COMPARE, _read(name), options, where)
        else:
            answer = ask(CHECK, _read(name), options, where)
    except NoAnswerError as error:
        tables.print_error(name, say(error.text, options.language_for()))
        if arguments.json:
            print("null", flush=True)  # keeps the lines in step with the files
        return "bad_input"
    if arguments.json:
        sys.stdout.buffer.write(answer.model_dump_json().encode() + b"\n")
        sys.stdout.flush()
    else:
        tables.print_answer(name, answer)
    if isinstance(answer, EditionComparison):
        return verdict_of(assessment.verdict for assessment in answer.assessments.values())
    return "bad_input" if isinstance(answer, Problem) else answer.verdict
