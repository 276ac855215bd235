"""Formulas that have no canonical form, such as a phase or a sinc. They are compared at many points."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from lti_tools import LTIError
from lti_tools._notation import Node
from lti_tools._notation.evaluation import Evaluator
from lti_tools._numbers import ONE, PI, ZERO, Number, rational

from ._gaps import angle_gap
from ._key import Key
from ._limits import Limits
from ._numbers import without_unit
from ._reading import parts_of
from ._rounded import Rounded, approximate, as_rounded, size
from ._rounding import Gap, Typed
from ._verdict import Slip

Point = dict[str, Number]
_FIXED = frozenset({"j", "e", "pi", "deg", "inf", "z"})
_SAMPLES = range(-12, 25)
_FREQUENCIES = 24
_NUDGE = rational(1, 10**30)  # towards the limit, where a formula is 0/0
_ROUND_OFF = 1e-12


class PointEvaluator(Evaluator):
    """One evaluator serves all the points of a formula, so that they share its budget."""

    expected = "this formula"
    point: Mapping[str, Number] = {}

    def at(self, tree: Node, point: Point) -> Number:
        self.point = point
        try:
            value: Number = self.evaluate(tree)
        except LTIError:
            if "n" not in point:
                raise
            self.point = {**point, "n": point["n"] + _NUDGE, "k": point["n"] + _NUDGE, "pi": PI}
            value = self.evaluate(tree)
        return value

    def name(self, name: str) -> Any:
        return self.point[name] if name in self.point else super().name(name)

    def call(self, function: str, arguments: list[Any]) -> Any:
        if function in ("u", "delta") and "n" in self.point and len(arguments) == 1:
            index = round(approximate(arguments[0]).real, 9)
            return ONE if index == 0 or (function == "u" and index > 0) else ZERO
        if function == "u" and "t" in self.point and arguments == [self.point["t"]]:
            return ONE
        return super().call(function, arguments)


def points(variable: str | None, parameters: Iterable[str]) -> list[Point]:
    """Frequencies spread over -π < ω < π, clear of the simple fractions of π; parameters between 0.1 and 0.9."""
    found = []
    for i, n in enumerate(_SAMPLES if variable == "n" else range(_FREQUENCIES)):
        point: Point = {"pi": Rounded(math.pi)}
        if variable == "n":
            point["n"] = point["k"] = rational(n)
        elif variable == "w":
            point["w"] = Rounded(math.pi * (2 * (i + 0.381966) / _FREQUENCIES - 1))
        for name in parameters:
            point[name] = Rounded(0.1 + 0.8 * zlib.crc32(f"{name} {i**3}".encode()) / 2**32)
        found.append(point)
    return found


def _typical_size(values: list[Number]) -> float:
    """The upper quartile. The samples of a sinusoid near its zeros, or at them, say nothing of its size."""
    kept = sorted(size(value) for value in values if size(value) > _ROUND_OFF) or [1.0]
    return kept[3 * len(kept) // 4]


def _is_causal_note(tree: Node) -> bool:
    """t >= 0, which holds at every point."""
    return tree.kind == "compare" and tree.text in (">", ">=") and [c.text for c in tree.children] == ["t", "0"]


class FormulaKey(Key[list[Number]]):
    unit: str | None = None

    def __init__(self, expected: object, slips: Iterable[Slip] = ()) -> None:
        (tree,) = self.trees(expected)
        names = {node.text for node in tree.walk() if node.kind == "name"} - _FIXED
        if {"n", "w"} <= names:
            raise LTIError("A formula may be in n or in w, but not in both.")
        self._sample("n" if "n" in names else "w" if "w" in names else None, frozenset(names - {"n", "w"}))
        self.expected = self.read([tree])
        self.with_slips(slips)

    def _sample(self, variable: str | None, parameters: frozenset[str]) -> None:
        self.variables, self.parameters = frozenset(variable or ""), parameters
        self.points = points(variable, parameters)
        self.limits = Limits([ONE] * 20 * len(self.points))  # Each point pays for the whole formula.

    def trees(self, answer: object) -> list[Node]:
        first, *others = parts_of(without_unit(answer, self.unit)[0])
        if not all(map(_is_causal_note, others)):
            raise LTIError("Give one formula, with nothing after a comma.")
        return [first]

    def read(self, trees: list[Node]) -> list[Number]:
        evaluator = PointEvaluator()
        return [evaluator.at(trees[0], point) for point in self.points]

    def gaps(self, value: list[Number], target: list[Number]) -> Iterator[Gap]:
        typical = _typical_size(target)
        for mine, theirs in zip(value, target, strict=True):
            gap = (
                angle_gap(mine, theirs, PI * 2)
                if self.unit == "rad"
                else Gap(mine - theirs, max(size(theirs), typical))
            )
            # Floating point stands in for exact values here, and a difference that came out as zero lost its noise.
            difference = as_rounded(gap.difference)
            yield gap._replace(
                difference=Rounded(difference.value, difference.slopes, difference.noise + 1e-14 * gap.size)
            )

    def advice(self, typed: Typed[list[Number]]) -> str:
        where = {"w": "at ω = 0, π/2 and π", "n": "at n = 0, 1 and 2"}.get(
            "".join(self.variables), "with simple values"
        )
        return f"That is not it. Try your formula {where}, against values that you work out directly."
