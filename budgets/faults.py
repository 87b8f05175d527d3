"""Faults in the input, each with its place."""

from __future__ import annotations

from dataclasses import dataclass

from units.text import Text


@dataclass(frozen=True)
class Fault:
    pointer: str
    """An RFC 6901 JSON Pointer into the submission."""
    code: str
    text: Text


class InvalidInputError(ValueError):
    """Every fault that one pass over the input found."""

    def __init__(self, faults: list[Fault]) -> None:
        # A budget is read once per point, and would repeat its faults as often.
        self.faults = list({(fault.pointer, fault.text.key): fault for fault in faults}.values())
        super().__init__(", ".join(f"{fault.pointer}: {fault.code}" for fault in self.faults))


def pointer_step(key: str | int) -> str:
    return "/" + str(key).replace("~", "~0").replace("/", "~1")
