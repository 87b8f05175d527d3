"""Puts the application together."""

from __future__ import annotations

from functools import cache

from fastapi import FastAPI, Request, Response
from fastapi_offline import FastAPIOffline
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from rules.pipeline import VERSION
from service.configuration import Configuration, configure
from service.http import page, routes, table_routes
from service.http.exchange import language_of, respond
from service.http.schema import build_schema
from service.problems import MEDIA_TYPE, ProblemError, refusal

_DESCRIPTION = """\
Post an uncertainty budget with its measurement data. metrocheck checks the units, recomputes
everything, runs the rules of a named regulation and returns verdicts that cite the clause.
It keeps nothing. Errors are RFC 9457 problems.
"""


def _problem_for(request: Request, error: Exception) -> ProblemError:
    language = language_of(request)
    match error:
        case ProblemError():
            return error
        case HTTPException(status_code=405):
            return refusal(405, language, "method_not_allowed", method=request.method)
        case HTTPException():
            return refusal(404, language, "not_found")
        case ClientDisconnect():
            return refusal(400, language, "invalid_json", "empty")
    return refusal(500, language, "internal_error")


async def _as_problem(request: Request, error: Exception) -> Response:
    problem = _problem_for(request, error).problem
    response = respond(problem, problem.status, MEDIA_TYPE)
    response.headers.update(getattr(error, "headers", None) or {})
    return response


def create_app(configuration: Configuration | None = None) -> FastAPI:
    app = FastAPIOffline(
        title="metrocheck",
        version=VERSION,
        description=_DESCRIPTION,
        redoc_url=None,
        swagger_ui_parameters={"validatorUrl": None},
        exception_handlers=dict.fromkeys((ProblemError, HTTPException, ClientDisconnect, Exception), _as_problem),
    )
    app.state.configuration = configuration or configure()
    for module in (routes, table_routes, page):
        app.include_router(module.router)
    app.openapi = cache(lambda: build_schema(app))  # type: ignore[method-assign]
    return app
