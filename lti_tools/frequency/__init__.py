"""The frequency response in decibels and angles, as vectors and as exact formulas; ideal filters; minimum phase."""

from ._curves import continuous_phase, gain_db, principal_phase
from ._exact import exact_group_delay, exact_magnitude_squared, exact_phase, exact_response, omega, response_formula
from ._ideal import IdealFilter, ideal_delay, ideal_highpass, ideal_lowpass
from ._split import minimum_phase_split
from ._vectors import Vectors, vectors

__all__ = [
    "IdealFilter",
    "Vectors",
    "continuous_phase",
    "exact_group_delay",
    "exact_magnitude_squared",
    "exact_phase",
    "exact_response",
    "gain_db",
    "ideal_delay",
    "ideal_highpass",
    "ideal_lowpass",
    "minimum_phase_split",
    "omega",
    "principal_phase",
    "response_formula",
    "vectors",
]
