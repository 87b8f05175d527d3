"""Faults in the input, each with its place."""

from __future__ import annotations

from dataclasses import dataclass

from units.text import Text, fault_text

MOST_FAULTS = 100


@dataclass(frozen=True)
class Fault:
    pointer: str
    """An RFC 6901 JSON Pointer into the submission."""
    code: str
    text: Text


class InvalidInputError(ValueError):
    """Every fault that one pass over the input found, up to a number that anyone would read."""

    def __init__(self, faults: list[Fault], is_whole: bool = True) -> None:
        # A budget is read once per point, and would repeat its faults as often.
        self.faults = list({(fault.pointer, fault.code, fault.text.key): fault for fault in faults}.values())
        if len(self.faults) > MOST_FAULTS or not is_whole:
            self.faults[MOST_FAULTS:] = []
            self.faults.append(Fault("", "too_many_faults", fault_text("too_many_faults")))
        super().__init__(self.faults[0].code)


def pointer_step(key: str | int) -> str:
    return "/" + str(key).replace("~", "~0").replace("/", "~1")
