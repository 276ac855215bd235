"""Text that people write for either of two meanings. It is refused with both, and neither is guessed."""

from __future__ import annotations

from itertools import pairwise

from .scanner import NOTHING, Token
from .tree import Node, error_at

_BRACKET_THE_EXPONENT = "this exponent could end in two places. Put all of it in brackets, as in 2^(n-1) or 2^(1/2)."


def refuse_unclear_tokens(tokens: list[Token]) -> None:
    padded = [NOTHING, NOTHING, *tokens, *[NOTHING] * 12]
    for i, token in enumerate(tokens, 2):
        if token.kind == "NUMBER" and padded[i - 1].kind != "FRAC":
            _after_number(*padded[i - 1 : i + 4])
        elif token.kind == "CARET":
            start = i + 1 + (padded[i + 1].kind == "SIGN")
            _in_exponent(padded[i - 1], token, *padded[start : start + 9])
        elif token.text == "u" and _touch(*padded[i - 2 : i]) and [t.text for t in padded[i - 2 : i]] == [")", "n"]:
            raise error_at(padded[i - 1].start, "this n could be a power or a factor. Write ^n or *n.")


def _touch(*tokens: Token) -> bool:
    return all(first.end == second.start for first, second in pairwise(tokens))


def _after_number(before: Token, first: Token, second: Token, third: Token, fourth: Token) -> None:
    if second.kind == "NUMBER" and (third.kind != "CARET" or _touch(first, second)):
        raise error_at(second.start, "two numbers stand side by side. Put +, - or * between them.")
    if second.kind == "FRAC" and fourth.kind == "DENOMINATOR" and before.kind != "CARET" and first.text.isdigit():
        raise error_at(first.start, "this could be a sum or a product. Put + or * before the fraction.")
    if second.text == "j" and third.kind == "CARET" and first.text != "1" and _touch(first, second):
        raise error_at(first.start, f"this could be ({first.text}j)^… or {first.text}*j^…. Write one.")


def _in_exponent(base: Token, caret: Token, first: Token, sign: Token, number: Token, *after: Token) -> None:
    """2^n-1 u[n-1] and 2^1/2."""
    if number.kind != "NUMBER" or not _touch(first, sign, number):
        return
    step = [token.text for token in after[after[0].kind == "TIMES" :]]
    same_shift = number.text == "1" or step[3:5] == [sign.text, number.text]
    shifted = first.text in ("n", "k") and sign.kind == "SIGN" and step[0] == "u" and same_shift
    root = first.text == "1" and sign.kind == "DIVIDE" and base.text != "z"
    if shifted or root:
        raise error_at(caret.start, _BRACKET_THE_EXPONENT)


def refuse_unclear_divisor(divisor: Node, following: Node) -> None:
    """1/2z, 1/j2 and 1/(z - 1)(z - 2)."""
    base = following.children[0] if following.kind == "power" else following
    touching = divisor.text == "j" or divisor.kind == "number"
    touching &= base.position == (divisor.position or 0) + len(divisor.text)
    if base.kind == "group" and base.uses("name", "z", "w"):
        unclear = touching or divisor.uses("name", "z", "w")
    elif following.kind == "name":
        unclear = touching and (divisor.text == "j" or following.text not in ("n", "k", "w"))
    else:
        unclear = touching and (following.kind == "number" or following.text == "sqrt")
    if unclear:
        raise error_at(
            following.position,
            "this could be above the division line or below it. Put the whole denominator in brackets, "
            "as in 1/(2z), or write * before a factor that belongs above.",
        )


def refuse_unclear_terms(terms: list[Node]) -> None:
    """1/1 - 0.5z^-1 and z/z - 0.5 have lost their brackets, and 1 - 0.5z-1 its caret."""
    has_constant = False
    for term, following in pairwise(map(_unsigned, terms)):
        has_constant |= term.kind == "number"
        *others, last = term.children if term.kind == "product" else (term,)
        if last.kind == "divisor" and following.position is not None:
            below = last.children[0].text
            over_z = below == "z" and any(_unsigned(factor).text == "z" for factor in others)
            if over_z or (below == "1" and following.uses("name", "z", "w")):
                raise error_at(last.position, "where does this denominator end? Put all of it in brackets.")
        power = following.text if following.kind == "number" else ""
        if has_constant and last.text == "z" and power.isdigit() and following.position == (last.position or 0) + 2:
            raise error_at(
                last.position, f"a power needs its ^, as in z^-{power}. For a sum, put spaces round the sign."
            )


def _unsigned(term: Node) -> Node:
    return term.children[0] if term.kind == "negate" else term
