"""Typed mathematics: text or a sympy expression → tree → number, sequence, ratio, equation or ring.

One grammar serves the library and the answer checks. Nothing typed is ever run as code.
"""

from .equations import is_equation, read_equation
from .evaluation import read_constant, read_number
from .latex import latex_of, typeset
from .parser import parse
from .rings import parse_ring, read_ring
from .signals import read_sequence
from .transforms import read_ratio, read_written_ratio
from .tree import Node, Parsed, fold

__all__ = [
    "Node",
    "Parsed",
    "fold",
    "is_equation",
    "latex_of",
    "parse",
    "parse_ring",
    "read_constant",
    "read_equation",
    "read_number",
    "read_ratio",
    "read_ring",
    "read_sequence",
    "read_written_ratio",
    "typeset",
]
