"""Figures in matplotlib. Each takes one thing or a dict {label: thing}, and draws on `ax` or on a new figure."""

from ._bode import bode
from ._figure import Plot, panels
from ._frequency import frequency_response, spectrum
from ._overview import overview
from ._plane import pole_zero, vectors
from ._time import staircase, stem, waveform

__all__ = [
    "Plot",
    "bode",
    "frequency_response",
    "overview",
    "panels",
    "pole_zero",
    "spectrum",
    "staircase",
    "stem",
    "vectors",
    "waveform",
]
