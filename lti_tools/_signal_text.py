"""A signal as a textbook writes it: conjugate pairs as damped cosines, and steps where the signal really starts."""

from __future__ import annotations

from dataclasses import dataclass

from ._modes import Mode, Modes
from ._numbers import PI, Algebraic, Number, Rational, Surd, argument, is_numeric, simplified
from ._numbers.recognise import as_fraction
from ._polynomial import Polynomial
from ._printing import Style, bracketed, is_sum, joined, power_of, shifted
from ._roots import display_order
from ._sequence import Sequence

_MAX_TRIED_SHIFT = 20_000


def signal_text(x: Sequence, *, brief: bool) -> str:
    # Once one pole has to be rounded, long exact numbers beside it say nothing more.
    brief |= any(isinstance(mode.pole, Algebraic) for mode in (*x.right, *x.left))
    writer = _Writer(Style(x.numbers(), brief=brief), real=_is_numeric(x) and x == x.conjugate())
    if x.right and x.right == x.left:
        return joined([*writer.impulses(x.finite), *writer.modes(x.right, 0)])
    start, finite = _moved_edge(x.right, x.finite, 1)
    stop, finite = _moved_edge(x.left, finite, -1)
    right = writer.side(x.right, start, f"u[{shifted('n', start)}]")
    left = writer.side(x.left, stop - 1 if stop else 0, f"u[{shifted('-n', 1 - stop)}]")
    return joined([*writer.impulses(finite), *right, *left])


def _is_numeric(x: Sequence) -> bool:
    return all(map(is_numeric, x.numbers()))


def _moved_edge(modes: Modes, finite: Polynomial, direction: int) -> tuple[int, Polynomial]:
    """Move the step of the right (+1) or left (-1) modes off the origin, if that saves writing impulses."""
    for step in (1, -1) if modes and finite else ():
        sign = step * direction  # +1 where the step retreats and impulses cancel the modes, -1 where it extends
        n = first = 0 if step > 0 else -1
        while abs(n) < _MAX_TRIED_SHIFT and finite[n] == modes(n) * -sign:
            n += step
        while n != first and not finite[n - step]:
            n -= step
        saved = {k for k in range(first, n, step) if finite[k]}
        if len(saved) > (modes.order > 1):
            return n - first, Polynomial({k: c for k, c in finite.terms.items() if k not in saved})
    return 0, finite


def _times(terms: list[str], *, before: str = "", after: str = "") -> str:
    """A sum between two factors, with a minus sign that every term has taken out."""
    if not (before or after):
        return joined(terms)
    sign = "-" if all(term.startswith("-") and not is_sum(term) for term in terms) else ""
    return sign + f"{before} {bracketed(joined([term.removeprefix(sign) for term in terms]))} {after}".strip()


@dataclass(frozen=True)
class _Writer:
    style: Style
    real: bool

    def impulses(self, finite: Polynomial) -> list[str]:
        return [self.style.term(finite[k], f"δ[{shifted('n', k)}]") for k in sorted(finite.terms)]

    def side(self, modes: Modes, edge: int, step: str) -> list[str]:
        if not modes:
            return []
        text = joined(self.modes(modes, edge))
        if edge and all(c in (0, 1) for mode in modes for c in mode.coefficients):
            text = joined(self.modes(modes, 0))
        return [text[:-1] + step if text in ("1", "-1") else f"{bracketed(text) if is_sum(text) else text} {step}"]

    def modes(self, modes: Modes, shift: int) -> list[str]:
        """With exponents n - shift; the largest pole, which lasts longest, comes first."""
        index = bracketed(shifted("n", shift)) if shift else "n"
        terms = []
        for mode in sorted(modes, key=lambda mode: (-display_order(mode.pole)[0], display_order(mode.pole))):
            gain = mode.pole**shift
            weights = [c * gain for c in mode.coefficients]
            if not (self.real and mode.pole.imag):
                terms.append(self._weighted(weights, self._exponential(mode.pole, index)))
            elif mode.pole.imag > 0:
                terms.append(self._damped_cosine(Mode(mode.pole, tuple(weights)), index))
        return terms

    def _exponential(self, base: Number, index: str) -> str:
        return "" if base == 1 else f"{self.style.base(base)}^{index}"

    def _weighted(self, weights: list[Number], factor: str) -> str:
        """A polynomial in n, times a factor."""
        terms = [(c, power_of("n", k)) for k, c in enumerate(weights) if c]
        if len(terms) == 1:
            return self.style.term(terms[0][0], f"{terms[0][1]} {factor}".strip())
        return _times([self.style.term(*term) for term in terms], after=factor)

    def _damped_cosine(self, mode: Mode, index: str) -> str:
        angle = self._angle(mode.pole, index)
        parts = {"cos": [c.real * 2 for c in mode.coefficients], "sin": [c.imag * -2 for c in mode.coefficients]}
        waves = [(weights, f"{name}({angle})") for name, weights in parts.items() if any(weights)]
        envelope = self._exponential(simplified(mode.pole.modulus), index)
        if len(waves) == 1:
            return self._weighted(waves[0][0], f"{envelope} {waves[0][1]}".strip())
        return _times([self._weighted(*wave) for wave in waves], before=envelope)

    def _angle(self, pole: Number, index: str) -> str:
        """The pole's angle, times n."""
        angle = argument(pole)
        if half_turns := as_fraction(angle / PI):
            above, below = int(half_turns.value.p), int(half_turns.value.q)
            return f"{above} " * (above != 1) + f"pi {index}/{below}"
        if isinstance(pole, Surd):
            cosine = pole.real / pole.modulus
            if isinstance(cosine, Rational | Surd) and not self.style.brief:
                return f"acos({self.style.number(cosine)}) {index}"
        elif radians := as_fraction(angle):
            return Style([radians]).term(radians, index)
        return f"{self.style.rounded(angle)} {index}"
