"""Takes a table from a request: the body itself, or the one file of a multipart form."""

from __future__ import annotations

from collections.abc import AsyncGenerator

from fastapi import Request
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from service.http.exchange import language_of, read_body
from service.problems import refusal


async def read_upload(request: Request) -> tuple[bytes, dict[str, str]]:
    """The table, and the form's other fields."""
    body = await read_body(request)
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        return body, {}

    async def stream() -> AsyncGenerator[bytes, None]:
        yield body

    parser = MultiPartParser(request.headers, stream(), max_files=1, max_fields=10, max_part_size=len(body))
    parser.spool_max_size = len(body)  # in memory: the disk may be read-only
    try:
        parts = (await parser.parse()).multi_items()
    except (MultiPartException, ValueError, LookupError):
        parts = []
    tables = [(name, part) for name, part in parts if isinstance(part, UploadFile) or name == "file"]
    if len(tables) != 1:
        raise refusal(400, language_of(request), "unreadable_table", "multipart")
    ((file_name, table),) = tables
    data = table.encode() if isinstance(table, str) else await table.read()
    return data, {name: part for name, part in parts if isinstance(part, str) and part and name != file_name}
