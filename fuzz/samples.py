"""The valid inputs that fuzzing starts from."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parent.parent


def _documents(pattern: str) -> list[Any]:
    return [json.loads(path.read_bytes()) for path in sorted(ROOT.glob(pattern))]


SUBMISSIONS = _documents("examples/*.json")
RECORDS = _documents("examples/records/*.json")
PUBLISHED = _documents("rules/catalogue/budgets/*.json")
TABLES = [
    path.read_bytes()
    for pattern in ("examples/*.csv", "service/importing/*.csv", "tests/service/tables/*.*")
    for path in sorted(ROOT.glob(pattern))
]


def places(value: Any) -> Iterator[tuple[Any, Any]]:
    """Every list or object in a document, with each of its keys."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])
