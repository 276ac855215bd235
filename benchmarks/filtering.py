"""System.filter on 10 million samples, against calling scipy directly. The target is a ratio of at most 1.2.

Run it with `python benchmarks/filtering.py`. Each figure is the least CPU time of seven alternating runs, and each of
ours is the first call on a new System.
"""

import sys
import time
from functools import partial

import numpy as np
from scipy import signal

from lti_tools import System, convert

SAMPLES = 10_000_000
TARGET = 1.2


def cpu_time(function, x):
    start = time.process_time()
    function(x)
    return time.process_time() - start


def direct(b, a=(1.0,)):
    return partial(System.from_coefficients, b, a), partial(signal.lfilter, b, a)


def main():
    x = np.random.default_rng(0).normal(size=SAMPLES)
    narrow = signal.butter(8, 0.01, output="sos")
    cases = {
        "first order (lfilter)": direct([1.0], [1.0, -0.9]),
        "Butterworth, order 2 (lfilter)": direct(*signal.butter(2, 0.2)),
        "Butterworth, order 8 (lfilter)": direct(*signal.butter(8, 0.2)),
        "narrow Butterworth, order 8 (sosfilt)": (partial(convert.from_sos, narrow), partial(signal.sosfilt, narrow)),
        "first difference (lfilter)": direct([1.0, -1.0]),
        "FIR, 101 taps (lfilter)": direct(signal.firwin(101, 0.2)),
    }
    worst = 0.0
    print(f"{'System (scipy function)':40} {'ours, s':>8} {'scipy, s':>9} {'ratio':>6}")
    for name, (make, peer) in cases.items():
        np.testing.assert_allclose(make().filter(x[:100_000]), peer(x[:100_000]), atol=1e-9)
        ours, theirs = np.min([(cpu_time(make().filter, x), cpu_time(peer, x)) for _ in range(7)], axis=0)
        worst = max(worst, ours / theirs)
        print(f"{name:40} {ours:8.3f} {theirs:9.3f} {ours / theirs:6.2f}")
    # lfilter pays for every zero between the taps, so it is not run on these.
    for echo in ("1 + 0.5 z^-100000", "1/(1 - 0.5 z^-100000)"):
        print(f"{echo:40} {min(cpu_time(System(echo).filter, x) for _ in range(7)):8.3f}")
    return int(worst > TARGET)


if __name__ == "__main__":
    sys.exit(main())
