"""Cuts text into numbers, words and signs, and turns away notations that are not one value."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from units.normalise import normalise
from units.numerals import NUMERAL
from units.text import QuantityError

MAX_LENGTH = 1000


class Token(NamedTuple):
    kind: Literal["number", "word", "sign", "end"]
    text: str
    spaced: bool
    """Whether a space stands before it."""


END = Token("end", "", False)

_LETTER = "A-Za-zΑ-Ωα-ω_"
_TOKEN = re.compile(
    rf"(?P<space> *)(?:(?P<number>{NUMERAL})"
    r"|(?P<times>(?<=[0-9) %])[xX](?= ?[0-9(√]| [^ /×]))"
    rf"|(?P<word>%RH|°[CF]|[%‰°′″]|[{_LETTER}][{_LETTER}0-9]*|[\u4e00-\u9fff]+)"
    r"|(?P<sign>[-+±×·/^√()|.]|\[|\]))"
)
_NOT_ONE_VALUE = [
    (re.compile(pattern), code, variant)
    for pattern, code, variant in [
        (r"(?<![A-Za-z])[kKpP] ?=", "invalid_quantity", "coverage"),
        (r"[^ ] *±", "invalid_quantity", "tolerance"),
        (r"/ *[-+]", "invalid_quantity", "asymmetric"),
        (r"~|\.\.|…|至|到| to ", "invalid_quantity", "range"),
        (r"[0-9]\([0-9.]+\)", "invalid_quantity", "concise"),
        (r"(?:^|[×xX·]) ?10 ?[-+] ?[0-9]{1,2}(?![0-9.])(?<!^10\+.)", "ambiguous_number", "lost_superscript"),
        (r"[0-9] ?[×xX] ?10[1-9](?![0-9.,])", "ambiguous_number", "run_in_superscript"),
        (r"[0-9]·(?!10\^)[0-9]", "ambiguous_number", "middle_dot"),
        (r"\.[0-9]{3}(?: [0-9]{3})* 1/", "ambiguous_number", "one_over"),
        (r"(?i)^[-+±]? ?(?:nan|inf|infinity|∞)(?![a-z])", "invalid_quantity", "not_finite"),
        (r"(?<![0-9.])0[xX][0-9]", "invalid_quantity", "not_finite"),
    ]
]


def tokenise(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise QuantityError("out_of_range", "length", most=MAX_LENGTH)
    if text.count("，") > 1:  # a list; this comma never groups thousands
        raise QuantityError("invalid_quantity", "grouping", number=text)
    text = normalise(text)
    if not text:
        raise QuantityError("invalid_quantity", "empty")
    for pattern, code, variant in _NOT_ONE_VALUE:
        if pattern.search(text):
            raise QuantityError(code, variant)
    tokens, position = [], 0
    while position < len(text):
        match = _TOKEN.match(text, position)
        if match is None:
            raise QuantityError("invalid_quantity", "unexpected", found=text[position:].lstrip(" ")[0])
        spaced, position = bool(match["space"]), match.end()
        if match["number"]:
            tokens.append(Token("number", match["number"], spaced))
        elif match["word"]:
            tokens.append(Token("word", match["word"], spaced))
        else:
            tokens.append(Token("sign", match["sign"] or "×", spaced))
    return tokens


class Cursor:
    """A place in a list of tokens."""

    def __init__(self, tokens: list[Token]) -> None:
        self._tokens = tokens
        self._index = 0

    def peek(self, ahead: int = 0) -> Token:
        index = self._index + ahead
        return self._tokens[index] if 0 <= index < len(self._tokens) else END

    def take(self) -> Token:
        token = self.peek()
        self._index += 1
        return token

    def accept(self, *texts: str) -> str | None:
        return self.take().text if self.peek().text in texts else None

    def expect(self, text: str) -> None:
        if self.peek().text != text:
            raise self.unexpected()
        self.take()

    def unexpected(self) -> QuantityError:
        if self.peek() is END:
            return QuantityError("invalid_quantity", "unfinished")
        return QuantityError("invalid_quantity", "unexpected", found=self.peek().text)
