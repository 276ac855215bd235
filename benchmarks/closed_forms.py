"""Coefficients → printed closed-form h[n], against lcapy, on the first call for each system.

Run with: uv run --group benchmarks python benchmarks/closed_forms.py
"""

import multiprocessing
import random
import statistics
import sys
import time
from fractions import Fraction

import lcapy
import numpy as np
import scipy.signal
import sympy

from lti_tools import System

PATIENCE = 30  # seconds for lcapy on one system


def textbook_system(rng, order):
    """Friendly real poles and complex pairs, sometimes repeated."""
    a = [Fraction(1)]
    while (room := order + 1 - len(a)) > 0:
        real, imag = Fraction(rng.choice([-3, -2, -1, 1, 2, 3]), rng.choice([2, 4, 5])), Fraction(rng.randint(1, 3), 4)
        a = list(np.convolve(a, [1, -2 * real, real**2 + imag**2] if room > 1 and rng.random() < 0.4 else [1, -real]))
    return [Fraction(rng.randint(1, 5)) for _ in range(rng.randint(1, order))], a


def hard_systems(rng):
    for order in range(2, 13):
        yield textbook_system(rng, order)
        yield [1, 2], [1, *(Fraction(rng.randint(-9, 9) or 1, 7) for _ in range(order))]
        yield [1], [1, *[0] * (order - 1), -0.5]
        yield scipy.signal.butter(order, 0.2)
        yield scipy.signal.ellip(order, 1, 40, 0.3)


def ours(b, a, roc=None):
    return str(System.from_coefficients(b, a, roc).impulse_response())


def theirs(b, a):
    return str(lcapy.DLTIFilter([*map(sympy.Rational, b)], [*map(sympy.Rational, a)]).impulse_response())


def cpu_seconds(function, *arguments):
    start = time.process_time()
    function(*arguments)
    return time.process_time() - start


def first_call(function, *arguments):
    """In a fresh fork, so that no cache holds this system. None if it fails or runs out of patience."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(cpu_seconds, (function, *arguments)).get(PATIENCE)
        except (multiprocessing.TimeoutError, ValueError, NotImplementedError, sympy.PolynomialError):
            return None


def regions_as_text(b, a):
    return [str(roc) for roc in System.from_coefficients(b, a).possible_rocs]


def main():
    rng = random.Random(1)
    for warm_up in (ours, theirs):  # Lazy imports are not what is being compared.
        warm_up([7], [1, Fraction(-1, 7), Fraction(1, 49)])
    ratios = []
    for order in [2, 3, 4, 5, 6] * 3:
        system = textbook_system(rng, order)
        mine, peer = first_call(ours, *system), first_call(theirs, *system)
        ratios += [peer / mine] if peer else []
        print(f"order {order}: {mine * 1e3:6.1f} ms; lcapy {f'{peer * 1e3:8.0f} ms' if peer else 'gave no answer'}")
    print(f"median speed-up on the {len(ratios)} that lcapy answered: {statistics.median(ratios):.0f}× (target 20×)")

    times = []
    for system in hard_systems(rng):
        with multiprocessing.get_context("fork").Pool(1) as pool:
            regions = pool.apply(regions_as_text, system)
        times += [first_call(ours, *system, roc) for roc in regions]
    print(f"slowest of {len(times)} systems and ROCs to order 12: {max(times):.3f} s (target 0.5 s)")
    return statistics.median(ratios) >= 20 and max(times) <= 0.5


if __name__ == "__main__":
    sys.exit(not main())
