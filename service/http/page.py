"""Serves the page at /. It is static, and uses only the public API."""

from __future__ import annotations

from importlib.resources import files
from pathlib import PurePath

from fastapi import APIRouter, Response
from starlette.exceptions import HTTPException

_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_FILES = {source.name: source.read_bytes() for source in (files("service") / "page").iterdir() if source.is_file()}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}

router = APIRouter(include_in_schema=False)


@router.get("/page/{name}")
async def get_asset(name: str) -> Response:
    if name not in _FILES:
        raise HTTPException(404)
    return Response(_FILES[name], 200, _HEADERS, _MEDIA_TYPES[PurePath(name).suffix])


@router.get("/")
async def get_page() -> Response:
    return await get_asset("index.html")
