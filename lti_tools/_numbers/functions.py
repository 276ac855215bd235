"""Elementary functions of exact numbers, on their principal branches."""

from __future__ import annotations

from collections.abc import Callable

from .._errors import MAX_BITS, LTIError, too_many_digits
from .number import ONE, ZERO, Number, Rational, compute, rational
from .recognise import simplified
from .surd import J, rational_sqrt

PI = compute("pi")


def is_numeric(x: Number) -> bool:
    """False for an expression in parameters."""
    return x.rank <= Number.rank


def _is_negative(x: Number) -> bool:
    return is_numeric(x) and not x.imag and x < 0


def _refuse_overflow(exponent: Number) -> None:
    if is_numeric(exponent) and abs(float(exponent)) > 0.7 * MAX_BITS:
        raise too_many_digits()


def sqrt(x: Number) -> Number:
    x = simplified(x)
    if isinstance(x, Rational):
        return rational_sqrt(x.value)
    return J * sqrt(-x) if _is_negative(x) else simplified(x.apply("sqrt"))


def exp(x: Number) -> Number:
    _refuse_overflow(x.real)
    return simplified(x.apply("exp")) if x else ONE


def cis(angle: Number) -> Number:
    """e^(j angle)."""
    return exp(J * angle)


def cos(x: Number) -> Number:
    _refuse_overflow(x.imag)
    return simplified(x.apply("cos"))


def sin(x: Number) -> Number:
    _refuse_overflow(x.imag)
    return simplified(x.apply("sin"))


def log(x: Number) -> Number:
    if not x:
        raise LTIError("Zero has no logarithm.")
    return log(-x) + J * PI if _is_negative(x) else simplified(x.apply("log"))


def argument(x: Number) -> Number:
    """The angle in (-π, π]."""
    if is_numeric(x) and not x.imag:
        return PI if x < 0 else ZERO
    return x.apply("arg")


def atan(x: Number) -> Number:
    if x.imag:
        raise LTIError("atan needs a real number.")
    return x.apply("atan")


def acos(x: Number) -> Number:
    if x.imag or (is_numeric(x) and x.modulus > 1):
        raise LTIError("acos and asin need a real number between -1 and 1.")
    return argument(x) if x.modulus == 1 else x.apply("acos")


def power(base: Number, exponent: Number) -> Number:
    exponent = simplified(exponent)
    if (whole := exponent.as_int()) is not None:
        return base**whole
    if (halves := (exponent * 2).as_int()) is not None:
        return sqrt(base) ** halves
    if not base and exponent.real > 0:
        return ZERO
    return exp(exponent * log(base))


FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "sqrt": sqrt,
    "exp": exp,
    "cos": cos,
    "sin": sin,
    "tan": lambda x: simplified(sin(x) / cos(x)),
    "cot": lambda x: simplified(cos(x) / sin(x)),
    "cosh": lambda x: cos(J * x),
    "sinh": lambda x: -J * sin(J * x),
    "atan": atan,
    "acos": acos,
    "asin": lambda x: PI / 2 - acos(x),
    "ln": log,
    "log10": lambda x: simplified(log(x) / log(rational(10))),
    "log2": lambda x: simplified(log(x) / log(rational(2))),
    "abs": lambda x: simplified(x.modulus),
    "arg": argument,
    "re": lambda x: x.real,
    "im": lambda x: x.imag,
    "conj": lambda x: x.conjugate(),
}
