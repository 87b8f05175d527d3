"""`metrocheck serve`."""

from __future__ import annotations

import json
import socket
import sys
from argparse import Namespace

import uvicorn

from service.configuration import configure
from service.settings import Settings

_TO_TRY = {
    "ruleset": "traceability",
    "measurands": [{"unit": "mm", "mpe": "0.25", "budget": {"components": [{"expanded": "20 um", "k": 2}]}}],
}


def _try_binding(settings: Settings) -> None:
    """So that the address is never printed for a port that something else holds."""
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    socket.create_server((settings.host, settings.port), family=family).close()


def run(arguments: Namespace) -> int:
    given = {key: value for key, value in vars(arguments).items() if key in Settings.model_fields and value is not None}
    settings = configure(**given).settings
    try:
        _try_binding(settings)
    except OSError as error:
        print(f"metrocheck: cannot listen on {settings.local_address}: {error}. Try another --port.", file=sys.stderr)
        return 2
    address = settings.local_address
    print(f"metrocheck is starting at {address} (API docs: {address}/docs). Try:")
    print(f"  curl {address}/v1/check -H 'Content-Type: application/json' -d '{json.dumps(_TO_TRY)}'", flush=True)
    uvicorn.run(
        "service.http.app:create_app", factory=True, host=settings.host, port=settings.port, workers=settings.workers
    )
    return 0
