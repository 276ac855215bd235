"""Sums of signals inside a structure, whose names the course's notation does not read: it takes w for ω."""

import re
from collections.abc import Iterable

from autograder.questions._families._pencil import Exact, added


def node_sum(terms: Iterable[tuple[Exact, str]]) -> str:
    r"""LaTeX for a sum of weights times names, where each name is LaTeX already.

    >>> from fractions import Fraction
    >>> print(node_sum([(1, "x[n]"), (Fraction(-1, 2), "w[n-1]")]))
    x[n] - \frac{1}{2} w[n-1]
    """
    return re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", added(terms))
