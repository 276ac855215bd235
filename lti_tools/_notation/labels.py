"""The name that people write before their mathematics, such as "h[n] =" or "|H(e^jw)|^2 ="."""

from __future__ import annotations

import re

from .tree import error_at

_NAME = r"\\?[^\W\d_]\w{0,20}(?:(?<=_)\{[^{}=]{1,20}\})?(?:\^\{?(?:-1|T|\+)\}?|(?<=[XY])[+⁺](?=\(z\)))?"
_SYMBOL = rf"{_NAME}\s{{0,4}}(?:(?:\\left)?[(\[][^=+]{{1,32}}?[)\]])?"
_QUANTITY = (
    rf"(?:(?:∠|\\angle|\\?arg|ARG|grd|20\s?\\?log_?\{{?10\}}?)\s{{0,4}})?"
    rf"(?:{_SYMBOL}(?:\s{{0,4}}/\s{{0,4}}{_SYMBOL})?"
    rf"|1\s?/\s?[HG]\(z\)"
    rf"|\\d?frac\{{{_SYMBOL}\}}\{{{_SYMBOL}\}}"
    rf"|(?:\\left)?\|(?=[HGXY]){_SYMBOL}(?:\\right)?\|(?:\^\{{?2\}}?|²|_?dB)?)"
)
_LABEL = re.compile(rf"[\s$]*({_QUANTITY})\s{{0,4}}(?::?=(?!=)|≈|\\approx)")
# Dropping one of these would change the meaning: n = 0, u[n] = …, h[-n] = …, h[n - 1] = ….
_NOT_A_NAME = re.compile(r"n\s*$|(?:[uU]|\\?delta|δ)\s*[\[(]|.*[\[(](?!\s*[nk]\s*(?:\\right)?[\])])[^\])a-z]*[nk]\b")
_SAMPLE_OF_X_OR_Y = re.compile(r"(?<![ae])[xy]\s*(?:[\[(_]|\\left)|[XY]\s*[\[(][^\])]{0,8}[nk]")
_OPENING = re.compile(r"[\s$]*(?:[=≈~]|\\approx|about\b|(?:[Pp]ole|[Zz]ero)s?(?: at\b|:))")
_SCALED_BY_Z = re.compile(r".*\(z(?:\\right)?\)(?:\s*/\s*z|\}\{z\})\s*$|z[A-Z]\(z\)\s*$")
_MAX_LABELS = 4


def after_label(text: str) -> int:
    """Where the mathematics starts. One side of a difference equation is not a label."""
    opening = _OPENING.match(text)
    start = opening.end() if opening else 0
    for _ in range(_MAX_LABELS):
        label = _LABEL.match(text, start)
        if label is None or _NOT_A_NAME.match(label[1]):
            break
        if _SCALED_BY_Z.match(label[1]):
            raise error_at(label.start(1), "this is a step on the way. Give the function itself, with no extra z.")
        start = label.end()
    return 0 if _SAMPLE_OF_X_OR_Y.search(text, start) else start
