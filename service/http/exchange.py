"""Reads a request's language, options and body, and writes a model as a response."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel

from budgets.faults import Fault, InvalidInputError
from rules.intake import answer
from rules.messages import LANGUAGES, Language
from service.configuration import Configuration
from service.http.query import CheckQuery
from service.operations import Options
from service.problems import ProblemError, refusal
from units.text import Text

Query = TypeVar("Query", bound=BaseModel)
Answer = TypeVar("Answer", bound=BaseModel)


def accepted_language(header: str) -> Language:
    """The one of ours that Accept-Language ranks highest."""
    best: tuple[float, Language] = (0, "en")
    for item in header.lower().split(",")[:20]:
        tag, _, parameters = item.partition(";")
        try:
            weight = float(parameters.strip().removeprefix("q=") or 1)
        except ValueError:
            continue
        for language in LANGUAGES:
            if tag.strip().replace("_", "-").split("-")[0] == language and weight > best[0]:
                best = weight, language
    return best[1]


def configuration_of(request: Request) -> Configuration:
    configuration: Configuration = request.app.state.configuration
    return configuration


def language_of(request: Request) -> Language:
    asked = request.query_params.get("language")
    known = next((language for language in LANGUAGES if language == asked), None)
    return known or accepted_language(request.headers.get("accept-language", ""))


def read_query(request: Request, model: type[Query], form: dict[str, str] | None = None) -> Query:
    """A mistyped parameter is refused like a mistyped field: ?rulset= must not fall back on the default."""
    try:
        return answer(model, {**request.query_params, **(form or {})}, lambda query: query)
    except InvalidInputError as error:
        faults = [
            Fault("", fault.code, Text("problem.in_query", name=fault.pointer[1:], fault=fault.text))
            for fault in error.faults
        ]
        raise ProblemError(422, faults, language_of(request)) from None


async def read_body(request: Request) -> bytes:
    settings = configuration_of(request).settings
    chunks, size = [], 0
    async for chunk in request.stream():
        size += len(chunk)
        if size > settings.max_body_bytes:
            raise refusal(413, language_of(request), "too_large", "body", most=settings.max_body_bytes)
        chunks.append(chunk)
    return b"".join(chunks)


def respond(model: BaseModel, status: int = 200, media_type: str = "application/json") -> Response:
    return Response(model.model_dump_json(), status, {"Vary": "Accept-Language"}, media_type)


async def off_the_loop(request: Request, work: Callable[[], Response]) -> Response:
    return await run_in_threadpool(work)


async def run(
    request: Request,
    operation: Callable[[bytes, Options, Configuration], Answer],
    present: Callable[[Answer], Response] = respond,
) -> Response:
    query = read_query(request, CheckQuery)
    options = Options(query.ruleset, query.language, language_of(request))
    body = await read_body(request)
    return await off_the_loop(request, lambda: present(operation(body, options, configuration_of(request))))


def new_router(tag: str | None = None) -> APIRouter:
    """Its operation ids are the names of its functions."""
    return APIRouter(tags=[tag] if tag else None, generate_unique_id_function=lambda route: route.name)
