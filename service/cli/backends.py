"""Where the command line gets its answers: in this process, or from a running service."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from rules.assessment import Assessment
from rules.compare import EditionComparison
from service import operations
from service.configuration import Configuration
from service.operations import Options
from service.problems import Problem, ProblemError
from units.text import Text

Answer = TypeVar("Answer", bound=BaseModel)
_TIMEOUT_SECONDS = 120


@dataclass(frozen=True)
class Operation(Generic[Answer]):
    route: str
    answer: type[Answer]
    local: Callable[[bytes, Options, Configuration], Answer]


CHECK = Operation("/v1/check", Assessment, operations.check_document)
COMPARE = Operation("/v1/compare", EditionComparison, operations.compare_editions)


class NoAnswerError(Exception):
    def __init__(self, text: Text) -> None:
        super().__init__(text.key)
        self.text = text


def ask(operation: Operation[Answer], body: bytes, options: Options, where: str | Configuration) -> Answer | Problem:
    """`where` is a service's address, or the configuration to work with here."""
    if isinstance(where, str):
        return _ask_service(operation, body, options, where if "://" in where else f"http://{where}")
    try:
        return operation.local(body, options, where)
    except ProblemError as error:
        return error.problem


def _ask_service(operation: Operation[Answer], body: bytes, options: Options, url: str) -> Answer | Problem:
    query = {key: value for key, value in (("ruleset", options.ruleset), ("language", options.language)) if value}
    try:
        address = httpx.URL(url.rstrip("/") + operation.route)
        response = httpx.post(
            address,
            content=body,
            params=query,
            headers={"Content-Type": "application/json"},
            timeout=_TIMEOUT_SECONDS,
            # A proxy set for the outside world cannot reach this machine's own service.
            trust_env=address.host not in ("127.0.0.1", "localhost", "::1"),
        )
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise NoAnswerError(Text("cli.unreachable", url=url, reason=str(error))) from None
    try:
        if response.is_success:
            return operation.answer.model_validate_json(response.content)
        return Problem.model_validate_json(response.content)
    except ValidationError:
        raise NoAnswerError(Text("cli.foreign", url=url, status=response.status_code)) from None
