"""Refuses a document that is too deep or too long, before anything else looks at it."""

from __future__ import annotations

from typing import Any

from budgets.faults import pointer_step
from budgets.limits import Limits
from rules.allowance import too_large

_LIMIT_OF_LIST = {"components": "max_components", "points": "max_points"}


def may_exceed(text: str, limits: Limits) -> bool:
    """False if the text has too few commas and brackets to pass any limit, which saves the walk."""
    shortest = min(limits.max_components, limits.max_readings, limits.max_points)
    return text.count(",") >= shortest or text.count("{") + text.count("[") > limits.max_nesting


def check_sizes(document: object, limits: Limits) -> None:
    waiting: list[tuple[Any, str, int]] = [(document, "", 1)] if isinstance(document, dict | list) else []
    while waiting:
        node, pointer, depth = waiting.pop()
        if depth > limits.max_nesting:
            raise too_large("", "nesting", limits.max_nesting)
        is_record_table = depth == 2 and isinstance(node, list) and node and isinstance(node[0], dict)
        name = _LIMIT_OF_LIST.get(pointer.rpartition("/")[2], "max_points" if is_record_table else "max_readings")
        if len(node) > getattr(limits, name):
            raise too_large(pointer, "items", getattr(limits, name))
        steps = node.items() if isinstance(node, dict) else enumerate(node)
        waiting += [
            (child, pointer + pointer_step(step)[:80], depth + 1)
            for step, child in steps
            if isinstance(child, dict | list)
        ]
