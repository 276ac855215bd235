"""Exact transform analysis of discrete-time LTI systems, in which a system is H(z) together with its ROC."""

from ._discretize import discretize
from ._equation import DifferenceEquation
from ._errors import LTIError
from ._roc import ROC
from ._signal import Signal
from ._state_space import StateSpace
from ._system import System

__all__ = ["ROC", "DifferenceEquation", "LTIError", "Signal", "StateSpace", "System", "discretize"]
