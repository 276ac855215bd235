"""Exact complex numbers.

Fractions, sums of square roots and elements of a number field each have a canonical form. Any other number, such as
cos(0.3), is kept as the recipe that computes it to any precision. Only `Rational` can be zero, so `bool(x)` is free.
"""

from .algebraic import Algebraic, Roots, rational_roots
from .functions import FUNCTIONS, PI, argument, cis, exp, is_numeric, power, sqrt
from .number import ONE, ZERO, Computed, Number, Rational, rational
from .recognise import simplified
from .surd import J, Surd
from .symbolic import Symbolic, extreme, from_python, parameter
from .to_sympy import ExactDecimal, to_sympy

__all__ = [
    "FUNCTIONS",
    "ONE",
    "PI",
    "ZERO",
    "Algebraic",
    "Computed",
    "ExactDecimal",
    "J",
    "Number",
    "Rational",
    "Roots",
    "Surd",
    "Symbolic",
    "argument",
    "cis",
    "exp",
    "extreme",
    "from_python",
    "is_numeric",
    "parameter",
    "power",
    "rational",
    "rational_roots",
    "simplified",
    "sqrt",
    "to_sympy",
]
