"""`metrocheck health`: a probe for images that have no curl."""

from __future__ import annotations

import sys
from argparse import Namespace

import httpx

from service.configuration import configure


def run(arguments: Namespace) -> int:
    address = configure().settings.local_address
    try:
        # Our own certificate names the host as others see it, and nothing is sent.
        httpx.get(f"{address}/healthz", timeout=4, trust_env=False, verify=False).raise_for_status()
    except httpx.HTTPError as error:
        print(f"metrocheck: {address} is not healthy: {error}", file=sys.stderr)
        return 1
    return 0
