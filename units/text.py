"""Messages as data, so that the lower packages need no language."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice


class Text:
    """A key of the message catalogue, with the values that fill its blanks."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __repr__(self) -> str:
        return f"Text({self.key!r}, {self.values!r})"


class QuantityError(ValueError):
    """A quantity that cannot be read or used. `code` is stable; `variant` only picks the wording."""

    def __init__(self, code: str, variant: str | None = None, /, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.text = fault_text(code, variant, **values)


def fault_text(code: str, variant: str | None = None, /, **values: object) -> Text:
    return Text(f"fault.{code}.{variant or 'plain'}", **values)


@dataclass(frozen=True, slots=True)
class Suggestion:
    """A hint to put after a message. The search is slow, so it waits until the message is written."""

    word: str
    known: Collection[str]

    @property
    def text(self) -> Text | str:
        nearest = get_close_matches(self.word[:40], list(islice(self.known, 200)), n=1, cutoff=0.7)
        return Text("hint.did_you_mean", name=nearest[0]) if nearest else ""
