"""A system: H(z) together with its region of convergence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import sympy
from numpy.typing import ArrayLike, NDArray

from . import _system_text
from ._arguments import number_list, root_list, substitution
from ._convergence import Region, choose_region, ring_of
from ._description import read_description
from ._equation import DifferenceEquation
from ._errors import LTIError
from ._notation import read_number
from ._numbers import ONE, ZERO, Number, is_numeric, to_sympy
from ._partial_fractions import PartialFractions
from ._polynomial import Polynomial
from ._printing import Typeset, for_user
from ._ratio import Ratio
from ._response import Response, memory, read_past
from ._roc import ROC, rings_between
from ._roots import RootList, display_order, poles_of, zeros_of
from ._sequence import STEP, Sequence
from ._signal import Signal
from ._stability import all_roots_inside, mirrored
from ._system_text import Formula
from ._transform import Expansion, convolve, expand

if TYPE_CHECKING:
    from ._state_space import StateSpace

RocChoice = str | ROC | None


class System(Typeset):
    """A discrete-time LTI system, from a difference equation, H(z), H(e^jw) or h[n], as text or a sympy expression.

    `roc` is "causal", "stable", "anticausal", text such as "1/2 < |z| < 2", or an ROC. Without it the system has the
    outermost ROC, or the stable one if it was given as H(e^jw). `H1 * H2` is series and `H1 + H2` is parallel.

    >>> H = System("y[n] - 5/2 y[n-1] + y[n-2] = x[n]", roc="stable")
    >>> print(H)
    1/(1 - 5/2 z^-1 + z^-2), 1/2 < |z| < 2
    >>> print(H.impulse_response())
    -1/3 (1/2)^n u[n] - 4/3 (2)^n u[-n-1]
    """

    _ratio: Ratio  # in lowest terms
    _written: Ratio  # the equation as given: initial conditions can excite a pole that H(z) cancels
    _region: Region
    __array_ufunc__ = None  # so that a numpy number times a System is a System

    def __init__(self, description: object, roc: RocChoice = None) -> None:
        own_roc: object
        if isinstance(description, System):
            written, own_roc = description._written, description._region
        else:
            written, own_roc = read_description(description)
        self._set(written, own_roc if roc is None else roc)

    def _set(self, written: Ratio, roc: object) -> None:
        self._written = written.normalised().within_limits()
        self._ratio = self._written.cancelled()
        self._region = choose_region(roc, self._ratio, lambda: self._poles)

    @classmethod
    def _of(cls, written: Ratio, roc: object = None, poles: RootList | None = None) -> System:
        """`poles`, where they are known already, must be those of the ratio in lowest terms."""
        system = object.__new__(cls)
        if poles is not None:
            system._poles = sorted(poles, key=lambda entry: display_order(entry[0]))
        system._set(written, roc)
        return system

    @classmethod
    def from_coefficients(cls, b: Iterable[object], a: Iterable[object] = (1,), roc: RocChoice = None) -> System:
        """From coefficients in ascending powers of z^-1, as `scipy.signal.lfilter` takes them.

        >>> print(System.from_coefficients([0, 1], [1, -0.5]))
        z^-1/(1 - 1/2 z^-1), |z| > 1/2
        """
        above, below = number_list(b, "b"), number_list(a, "a")
        if not above or not any(below):
            raise LTIError("b needs at least one coefficient, and a at least one that is not zero.")
        return cls._of(Ratio(Polynomial.ascending(above), Polynomial.ascending(below)), roc)

    @classmethod
    def from_roots(
        cls, zeros: Iterable[object], poles: Iterable[object], gain: object = 1, roc: RocChoice = None
    ) -> System:
        """gain · Π(z - zero) / Π(z - pole). Roots come as lists, or as {root: multiplicity}.

        >>> print(System.from_roots([], [0.5]))
        z^-1/(1 - 1/2 z^-1), |z| > 1/2
        """
        above, below = root_list(zeros, "zeros"), root_list(poles, "poles")
        delay = sum(count for _, count in below) - sum(count for _, count in above)
        numerator = Polynomial.with_roots(above).delayed(delay) * read_number(gain)
        return cls._of(Ratio(numerator, Polynomial.with_roots(below)).cancelled(), roc)

    @classmethod
    def from_io(cls, x: Signal | str, y: Signal | str, roc: RocChoice = None) -> System:
        """The system that turns x into y. If several ROCs would do, the outermost of them.

        >>> print(System.from_io("u[n]", "(2 - (1/2)^n) u[n]"))
        1/(1 - 1/2 z^-1), |z| > 1/2
        """
        source, result = Signal(x).z_transform(), Signal(y).z_transform()
        if not source._ratio.numerator:
            raise LTIError("The input is zero, which tells nothing about the system.")
        ratio = (result._ratio * source._ratio.reciprocal()).cancelled()
        return _overlapping(ratio, source.roc & result.roc, roc, "turn this input into this output")

    @property
    def b(self) -> tuple[sympy.Expr, ...]:
        """The numerator's coefficients of z^0, z^-1, …, exactly. A system with an advance has no such list."""
        numerator = self._ratio.numerator
        if numerator.low < 0:
            raise LTIError(
                f"H(z) has a term in z^{-numerator.low}, so it has no b in powers of z^-1. "
                f"Delay it first: (H * 'z^{numerator.low}').b."
            )
        return for_user(numerator[k] for k in range(numerator.high + 1))

    @property
    def a(self) -> tuple[sympy.Expr, ...]:
        """The denominator's coefficients of z^0, z^-1, …, exactly, with a[0] == 1."""
        return for_user(self._ratio.denominator.coefficients())

    @cached_property
    def _poles(self) -> RootList:
        return poles_of(self._ratio.denominator)

    @cached_property
    def _zeros(self) -> RootList:
        return zeros_of(self._ratio.numerator)

    def _with_origin(self, roots: RootList, sign: int) -> RootList:
        count = sign * (self._ratio.denominator.high - self._ratio.numerator.high)
        return [(ZERO, count), *roots] if count > 0 else roots

    @property
    def poles(self) -> dict[sympy.Expr, int]:
        """{pole: multiplicity}, after cancellation, the origin included, smallest first."""
        return {to_sympy(root): count for root, count in self._with_origin(self._poles, -1)}

    @property
    def zeros(self) -> dict[sympy.Expr, int]:
        """{zero: multiplicity}, after cancellation, the origin included, smallest first."""
        return {to_sympy(root): count for root, count in self._with_origin(self._zeros, 1)}

    @property
    def gain(self) -> sympy.Expr:
        """The factor in gain · Π(z - zero) / Π(z - pole)."""
        return to_sympy(self._ratio.numerator[self._ratio.numerator.low])

    @cached_property
    def _roc(self) -> ROC:
        return ring_of(self._region, self._poles)

    @property
    def roc(self) -> ROC:
        """The region of convergence."""
        return self._roc

    @property
    def possible_rocs(self) -> tuple[ROC, ...]:
        """Every ROC that this H(z) can have, innermost first."""
        return tuple(rings_between(self._poles))

    def with_roc(self, roc: RocChoice) -> System:
        """The same H(z) with another ROC, which is another system.

        >>> print(System("1/(1 - 2 z^-1)").with_roc("stable").impulse_response())
        -(2)^n u[-n-1]
        """
        return System._of(self._written, roc, self.__dict__.get("_poles"))

    @property
    def is_causal(self) -> bool:
        """Whether h[n] = 0 for n < 0."""
        return self._region == "outermost" and self._ratio.numerator.low >= 0

    @property
    def is_stable(self) -> bool:
        """Whether the ROC contains the unit circle."""
        denominator = self._ratio.denominator
        if not all(map(is_numeric, denominator.terms.values())):
            condition = self.stability_condition
            if condition not in (sympy.true, sympy.false):
                raise LTIError(f"That depends on the parameters: this system is stable exactly when {condition}.")
            return bool(condition)
        if isinstance(self._region, ROC):
            return self._roc._holds(ONE)
        return all_roots_inside(denominator if self._region == "outermost" else mirrored(denominator))

    @property
    def stability_condition(self) -> sympy.Basic:
        """What the parameters must satisfy for stability.

        >>> System("y[n] - a y[n-1] = x[n]").stability_condition
        Abs(a) < 1
        """
        # sympy would compare a number with 1 to only a hundred digits.
        radii = [(pole.modulus, self._is_right_sided(pole)) for pole, _ in self._poles]
        exact = [(radius if is_numeric(radius) else to_sympy(radius), inside) for radius, inside in radii]
        return sympy.And(*(radius < 1 if inside else radius > 1 for radius, inside in exact))

    @property
    def is_fir(self) -> bool:
        """Whether h[n] has finitely many non-zero samples."""
        return not self._ratio.denominator.order

    @property
    def is_minimum_phase(self) -> bool:
        """Whether the system and its inverse are both causal and stable."""
        b = self._ratio.numerator
        return self.is_causal and bool(b) and b.low == 0 and self.is_stable and all_roots_inside(b)

    def __call__(self, z: object) -> sympy.Expr:
        """The formula H(z) at a point, exactly, whether or not the ROC contains it.

        >>> System("1/(1 - 0.5 z^-1)")(1)
        2
        """
        b, a, point = self._ratio.numerator, self._ratio.denominator, read_number(z)
        top = max(b.high, a.high)
        above, below = (p.at(point.reciprocal()) if point else p[top] for p in (b, a))
        if not below:
            raise LTIError(f"z = {z} is a pole, so H(z) is infinite there.")
        return to_sympy(above / below)

    def formula(self, form: str = "z^-1") -> Formula:
        """H(z) written in powers of "z^-1", in powers of "z", or "factored".

        >>> H = System("y[n] = y[n-1] - 0.25 y[n-2] + x[n-1] - x[n-2]")
        >>> H.formula("z"), H.formula("factored")
        ((z - 1)/(z^2 - z + 1/4), (z - 1)/(z - 1/2)^2)
        """
        if form == "factored":
            gain = self._ratio.numerator[self._ratio.numerator.low]
            roots = self._with_origin(self._zeros, 1), self._with_origin(self._poles, -1)
            return Formula(self._ratio, partial(_system_text.factored, gain, *roots))
        if form not in ("z^-1", "z"):
            raise LTIError(f"Unknown form {str(form)[:40]!r}. Use 'z^-1', 'z' or 'factored'.")
        write = _system_text.in_powers if form == "z" else _system_text.in_inverse_powers
        return Formula(self._ratio, partial(write, self._ratio))

    def difference_equation(self) -> DifferenceEquation:
        """The equation of lowest order with this H(z).

        >>> print(System("(z - 1)/(z^2 - z + 0.25)").difference_equation())
        y[n] - y[n-1] + 1/4 y[n-2] = x[n-1] - x[n-2]
        """
        return DifferenceEquation(self._ratio)

    @cached_property
    def _expansion(self) -> Expansion:
        return expand(self._ratio, self._poles)

    def partial_fractions(self) -> PartialFractions:
        """The expansion in powers of z^-1, which is the same for every ROC.

        >>> print(System("1/(1 - 5/2 z^-1 + z^-2)").partial_fractions())
        -(1/3)/(1 - 1/2 z^-1) + (4/3)/(1 - 2 z^-1)
        """
        return PartialFractions(self._ratio, self._expansion)

    def _is_right_sided(self, pole: Number) -> bool:
        region = self._region
        return region._side(pole.modulus) == -1 if isinstance(region, ROC) else region == "outermost"

    @cached_property
    def _h(self) -> Sequence:
        return self._expansion.inverse(self._is_right_sided)

    def impulse_response(self) -> Signal:
        """h[n], for this ROC.

        >>> print(System("1/(1 - z^-1 + 1/2 z^-2)").impulse_response())
        (sqrt(2)/2)^n (cos(pi n/4) + sin(pi n/4)) u[n]
        """
        return Signal(self._h)

    def step_response(self) -> Signal:
        """The output for u[n].

        >>> print(System("1/(1 - 0.5 z^-1)").step_response())
        (2 - (1/2)^n) u[n]
        """
        return Signal(convolve(self._h, STEP))

    def response(self, x: object, initial: Mapping[str, object] | None = None) -> Response:
        """The output for the input x, in closed form.

        Without `initial` it is h * x for every n. With past samples such as {"y[-1]": 5, "x[-1]": 1}, the equation as
        it was given runs forward from n = 0. Past outputs not named are zero; past inputs not named come from x.

        >>> print(System("2y[n] - y[n-1] = x[n]").response("0", initial={"y[-1]": 4}).total)
        2 (1/2)^n u[n]
        """
        source = Signal(x)._sequence
        if initial is None or (isinstance(initial, Mapping) and not initial):
            return Response(self._written, self._poles, convolve(self._h, source), Polynomial({}))
        if not self.is_causal:
            raise LTIError("Initial conditions run the equation forward in time, so they need a causal system.")
        leftover = memory(self._written, read_past(initial, self._written, source))
        return Response(self._written, poles_of(self._written.denominator), convolve(self._h, source * STEP), leftover)

    def filter(self, x: ArrayLike, initial: Mapping[str, object] | None = None) -> NDArray[Any]:
        """Run a causal system on the samples x[0], x[1], … in floating point, from rest or from past samples.

        >>> System("y[n] = 0.5 y[n-1] + x[n]").filter([1, 0, 0])
        array([1.  , 0.5 , 0.25])
        """
        from ._filtering import filtered

        return filtered(self, x, initial)

    def frequency_response(self, w: ArrayLike) -> NDArray[Any]:
        """H(e^jw) at frequencies in rad/sample. The ROC must contain the unit circle.

        >>> System("1/(1 - 0.5 z^-1)").frequency_response([0.0])
        array([2.+0.j])
        """
        from ._unit_circle import frequency_response

        return frequency_response(self, w)

    def group_delay(self, w: ArrayLike) -> NDArray[Any]:
        """-d(arg H)/dw in samples. At a zero on the unit circle it is the limit from either side.

        >>> System("z^-3").group_delay([0.0, 1.0])
        array([3., 3.])
        """
        from ._unit_circle import group_delay

        return group_delay(self, w)

    def state_space(self, form: str = "controllable") -> StateSpace:
        """State and output equations with this H(z), for a causal system.

        >>> System("y[n] = 0.5 y[n-1] + x[n]").state_space().A
        Matrix([[1/2]])
        """
        from ._state_space import realise

        return realise(self, form)

    @property
    def possible_inverses(self) -> tuple[System, ...]:
        """1/H(z) with each ROC that overlaps this one, innermost first.

        >>> [str(inverse.roc) for inverse in System("(z^-1 - 0.5)/(1 - 0.9 z^-1)").possible_inverses]
        ['|z| < 2', '|z| > 2']
        """
        inverse = System._of(self._reciprocal())
        return tuple(inverse.with_roc(ring) for ring in inverse.possible_rocs if ring.overlaps(self._roc))

    def _reciprocal(self) -> Ratio:
        if not self._ratio.numerator:
            raise LTIError("H(z) = 0 has no inverse: every input gives the same output.")
        return self._ratio.reciprocal()

    def inverse(self, roc: RocChoice = None) -> System:
        """The system that undoes this one. If several ROCs would do, the outermost of them.

        >>> print(System("(1 - 0.5 z^-1)/(1 - 0.9 z^-1)").inverse())
        (1 - 0.9 z^-1)/(1 - 0.5 z^-1), |z| > 1/2
        """
        if self._region == "outermost" and roc is None:
            return System._of(self._reciprocal())
        return _overlapping(self._reciprocal(), self._roc, roc, "undo this system")

    def _shared_region(self, other: System) -> Region:
        if self.is_fir or other.is_fir or (self._region == other._region and isinstance(self._region, str)):
            return other._region if self.is_fir else self._region
        return self._roc & other._roc

    def __mul__(self, other: object) -> System:
        other = System(other)
        return System._of((self._ratio * other._ratio).cancelled(), self._shared_region(other))

    def __add__(self, other: object) -> System:
        other = System(other)
        return System._of((self._ratio + other._ratio).cancelled(), self._shared_region(other))

    __rmul__ = __mul__
    __radd__ = __add__

    def __neg__(self) -> System:
        return self * -1

    def __sub__(self, other: object) -> System:
        return self + -System(other)

    def __rsub__(self, other: object) -> System:
        return -self + other

    def feedback(self, other: object = 1, sign: int = -1, roc: RocChoice = None) -> System:
        """H / (1 - sign · H · other): this system in the forward path, and `other` in the return path.

        A loop of causal systems is causal. For other loops, give `roc` unless just one ROC overlaps both parts'.

        >>> print(System("1/(z - 1.5)").feedback(1))
        z^-1/(1 - 1/2 z^-1), |z| > 1/2
        """
        if isinstance(sign, Iterable) or sign not in (1, -1):
            raise LTIError("sign must be -1 for negative feedback or +1 for positive feedback.")
        back = System(other)
        loop = self._ratio * back._ratio
        difference = loop.denominator - loop.numerator * read_number(sign)
        causal = self.is_causal and back.is_causal
        if not difference or (causal and difference.low > 0):
            raise LTIError("This loop has no delay and a gain of exactly 1, so its equation has no solution.")
        ratio = Ratio(self._ratio.numerator * back._ratio.denominator, difference).cancelled()
        closed = System._of(ratio, roc)
        if causal or roc is not None:
            return closed
        shared = self._roc & back._roc
        rings = [ring for ring in closed.possible_rocs if ring.overlaps(shared)]
        if len(rings) > 1:
            raise LTIError(f"This non-causal loop could have the ROC {' or '.join(map(str, rings))}. Give roc=.")
        return closed.with_roc(rings[0])

    def substitute(self, values: Mapping[Any, object]) -> System:
        """Give values to parameters.

        >>> print(System("1/(1 - a z^-1)").substitute({"a": 0.5}))
        1/(1 - 1/2 z^-1), |z| > 1/2
        """
        given, region = substitution(values, self._written.numbers()), self._region
        if isinstance(region, ROC) and region._outer is not None:
            region = ROC._of(given(region._inner), given(region._outer))
        return System._of(Ratio(self._written.numerator.map(given), self._written.denominator.map(given)), region)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, System) and self._ratio == other._ratio and self._region == other._region

    def __hash__(self) -> int:
        return hash(self._ratio)

    def _text(self, *, brief: bool) -> str:
        formula = _system_text.in_inverse_powers(self._ratio, brief=brief)
        try:
            return f"{formula}, {self._roc._text(brief=brief)}"
        except LTIError:  # The poles are out of reach, so the ROC goes by name.
            return formula if self._region == "outermost" else f"{formula}, anticausal"


def _overlapping(ratio: Ratio, region: ROC, roc: RocChoice, purpose: str) -> System:
    """The system with the chosen ROC, or else the outermost one, among those that overlap a region."""
    system = System._of(ratio, roc)
    if roc is None and region._outer is not None:
        return system.with_roc([ring for ring in system.possible_rocs if ring.overlaps(region)][-1])
    if roc is not None and not system._roc.overlaps(region):
        raise LTIError(f"With the ROC {system._roc}, which does not overlap {region}, it would not {purpose}.")
    return system
