"""Reading the response from poles and zeros."""

import cmath
import math
from fractions import Fraction
from typing import Any

import numpy as np

from autograder import check
from autograder.check import Slip
from autograder.questions._draw import Draw
from autograder.questions._families._pencil import (
    INSIDE,
    Exact,
    added,
    either_sign,
    first_wrong_line,
    fractions,
    in_inverse_powers,
    numbered,
    paragraphs,
    ratio,
)
from autograder.questions._families._unit_circle import (
    FAMILIAR_ANGLES,
    angle,
    decimal,
    delay_factor,
    rectangular,
    rounded,
    shown,
    wrapped,
)
from autograder.questions._question import Part, Question, latex
from lti_tools import System, frequency

__all__ = [
    "notch_design",
    "one_pole",
    "one_zero",
    "read_the_roots",
    "root_sum_function",
    "vector_mistake",
    "vector_product",
    "zero_on_circle",
    "zero_outside",
]

_TWICE_COSINES = dict(zip(FAMILIAR_ANGLES, [(1, 3), (1, 2), (1, 1), (0, 1), (-1, 1), (-1, 2), (-1, 3)], strict=True))
_PLACES = ["inside", "on", "outside"]


def one_zero(draw: Draw) -> Question:
    r, theta = Fraction(draw.integer(6, 17), 20), draw.choice(either_sign(FAMILIAR_ANGLES))
    offset = draw.choice(either_sign(fractions("1/3 2/3")))
    at, cosine = wrapped(theta + offset), Fraction(1 if abs(offset) < Fraction(1, 2) else -1, 2)
    H, radius = System(f"1 - {r} e^(j ({angle(theta)})) z^-1"), decimal(r)
    squared, db, delay = 1 + r**2 - 2 * r * cosine, rounded(20 * math.log10(1 - r)), -r / (1 - r)
    return Question(
        "One zero",
        rf"A filter has $$H(z) = 1 - {radius}\, e^{{{'-' * (theta < 0)}j{shown(abs(theta))}}}\, z^{{-1}}.$$",
        [
            Part("Find its lowest gain, in dB.", db, check.magnitude, H, angle(theta), "dB", example="-77.7"),
            Part(
                "Find its group delay at the same frequency.", delay, check.group_delay, H, angle(theta), example="1/7"
            ),
            Part(
                rf"Find $|H|^2$ at $\omega = {shown(at)}$.",
                decimal(squared),
                check.magnitude,
                H,
                angle(at),
                "squared",
                example="7.77",
            ),
        ],
        hint=r"The gain is the distance from the zero to $e^{j\omega}$. Where on the circle is that least?",
        steps=paragraphs(
            rf"**(a)** The zero has $r = {radius}$ and $\theta = {shown(theta)}$. The circle is nearest to it at "
            rf"$\omega = \theta$, where the distance is $1 - r = {decimal(1 - r)}$. That is "
            rf"$20\log_{{10}} {decimal(1 - r)} = {db}$ dB.",
            rf"**(b)** There $\cos(\omega - \theta) = 1$, so $$\tau = \frac{{r^2 - r}}{{(1 - r)^2}} = "
            rf"-\frac{{r}}{{1 - r}} = {latex(delay)}.$$",
            rf"**(c)** Now $\omega - \theta = {shown(at - theta)}$, whose cosine is ${latex(cosine)}$. So "
            r"$$|H|^2 = 1 + "
            rf"r^2 - 2r\cos(\omega - \theta) = 1 + {decimal(r**2)} {'-' if cosine > 0 else '+'} {radius} = "
            f"{decimal(squared)}.$$",
        ),
        lesson="09",
        numbers={"r": r, "theta": theta, "at": at},
    )


def one_pole(draw: Draw) -> Question:
    delay, theta = draw.integer(2, 19), draw.choice(either_sign(FAMILIAR_ANGLES))
    side, r = draw.choice([1, -1]), Fraction(delay, delay + 1)
    at, pole = wrapped(theta + Fraction(side, 2)), f"{r} e^(j ({angle(theta)}))"
    H, db = System(f"1/(1 - {pole} z^-1)"), rounded(20 * math.log10(delay + 1))

    def with_pole(p: object) -> System:
        return System(f"1/(1 - ({p}) e^(j ({angle(theta)})) z^-1)")

    return Question(
        "One pole",
        r"A causal, stable filter has $$H(z) = \frac{1}{1 - re^{j\theta} z^{-1}}, \qquad r \gt 0.$$ Its group delay is "
        rf"greatest at $\omega = {shown(theta)}$, where it is {delay} samples.",
        [
            Part("Find $r$.", r, check.number),
            Part(
                "Find its highest gain, in dB.",
                db,
                check.magnitude,
                H,
                angle(theta),
                "dB",
                follows=(0, with_pole),
                example="77.7",
            ),
            Part(
                rf"Find its phase at $\omega = {shown(at)}$, in radians.",
                f"atan({-side * r})",
                check.phase,
                H,
                angle(at),
                follows=(0, with_pole),
                example="-0.123",
            ),
        ],
        hint="A pole's dB, phase and group delay are those of a zero in the same place, with their signs changed.",
        steps=paragraphs(
            rf"**(a)** A pole delays most at its own angle, so $\theta = {shown(theta)}$. A zero would have the group "
            f"delay $-r/(1 - r)$ there, so the pole has $r/(1 - r) = {delay}$, and $r = {latex(r)}$.",
            f"**(b)** At the same frequency its arrow is shortest, $1 - r = {latex(1 - r)}$. The gain is the "
            rf"reciprocal, and $20\log_{{10}} {delay + 1} = {db}$ dB.",
            rf"**(c)** This frequency is a quarter of a turn {'past' if side > 0 else 'before'} $\theta$, so the "
            rf"denominator is $1 - re^{{-j(\omega - \theta)}} = {latex(rectangular(1, side * r))}$. The phase is minus "
            f"its angle, ${rounded(math.atan(-side * r))}$.",
        ),
        lesson="09",
        numbers={"delay": delay, "theta": theta, "at": at},
    )


def zero_on_circle(draw: Draw) -> Question:
    theta, gain, wait = draw.choice(FAMILIAR_ANGLES), draw.integer(1, 5), draw.integer(1, 8)
    sign, square = _TWICE_COSINES[theta]
    delay, root = wait + 1, f"sqrt({square})" * (square > 1)
    below = -delay * theta
    draw.require(below.denominator > 1)
    taps = [(gain, f"x[n-{wait}]"), (-sign * gain, f"{root} x[n-{delay}]".strip()), (gain, f"x[n-{delay + 1}]")]
    H, before, after = System(f"y[n] = {added(taps)}"), angle(wrapped(below)), angle(wrapped(below + 1))
    amplitude = latex(added([(2 * gain, "cos(w)"), (-sign * gain, root)]))
    no_jump = Slip("no-jump", before, "What happens to the sign of H as ω passes through a zero on the circle?", "09")
    return Question(
        "Zeros on the circle",
        rf"This filter removes one frequency $\omega_0$ between $0$ and $\pi$: $$y[n] = {latex(added(taps))}.$$",
        [
            Part(r"Find $\omega_0$.", angle(theta), check.number, angle(theta), "rad/sample", example="pi/7"),
            Part(
                r"What does the phase tend to just below $\omega_0$?",
                before,
                check.number,
                before,
                "rad",
                example="pi/7",
            ),
            Part(r"And just above $\omega_0$?", after, check.number, after, "rad", example="pi/7", slips=[no_jump]),
            Part("Find the group delay at all other frequencies.", delay, check.group_delay, H, 0, example="77"),
        ],
        hint="Take out the delay of the centre, which leaves a real factor. Where does that change sign?",
        steps=paragraphs(
            rf"The taps are symmetric about $n = {delay}$. Take that delay out: $$H(e^{{j\omega}}) = "
            rf"{latex(delay_factor(delay))} \left({amplitude}\right).$$",
            rf"**(a)** The bracket is zero where $2\cos\omega = {latex(added([(sign, root)]))}$, at $\omega_0 = "
            rf"{shown(theta)}$. The zeros are on the circle, at $e^{{\pm j\omega_0}}$.",
            rf"**(b)** Below $\omega_0$ the bracket is positive, so the phase is $-{delay}\omega$. It tends to "
            f"${shown(below)}${f', or ${shown(wrapped(below))}$ as a principal value' * (below < -1)}.",
            r"**(c)** Above $\omega_0$ the bracket is negative, so the phase jumps by $\pi$, to "
            rf"${shown(wrapped(below + 1))}$.",
            f"**(d)** On both sides the slope of the phase is $-{delay}$, and the group delay is minus that.",
        ),
        lesson="09",
        numbers={"gain": gain, "wait": wait, "middle": [-sign, square]},
    )


def zero_outside(draw: Draw) -> Question:
    zero = draw.choice(either_sign(fractions("2 3 4 5 3/2 5/2 4/3 5/3 5/4 6/5")))
    first, r = zero.denominator * draw.integer(1, 4), abs(zero)
    b, inner = [Fraction(first), -first * zero], [first * r, -first * r / zero]
    H, G, at = System.from_coefficients(b), System.from_coefficients(inner), Fraction(zero < 0)
    early, late = -1 / (r - 1), r / (r - 1)
    unscaled = Slip(
        "gain-not-matched",
        in_inverse_powers([first, -first / zero]),
        "The zero is in the right place. Compare the two gains at ω = 0.",
        "09",
    )
    return Question(
        "A zero outside the circle",
        f"The filter $$H(z) = {latex(in_inverse_powers(b))}$$ has its zero outside the unit circle. Another, "
        r"$G(z) = g_0 + g_1 z^{-1}$ with $g_0 \gt 0$, has its zero inside and the same gain at every frequency.",
        [
            Part(
                "Find $G(z)$.",
                in_inverse_powers(inner),
                check.system_function,
                G,
                weight=2,
                example="7 + 1/7 z^-1",
                slips=[unscaled],
            ),
            Part("Find the group delay of $G$ where the gain is lowest.", early, check.group_delay, G, angle(at)),
            Part("Find the group delay of $H$ there.", late, check.group_delay, H, angle(at)),
        ],
        hint="A zero at the radius $r$ gives $r$ times the gain of one at $1/r$, at the same angle.",
        steps=paragraphs(
            rf"**(a)** The zero of $H$ is at ${latex(zero)}$, so $r = {latex(r)}$ and $\theta = {shown(at)}$. "
            r"Moving it "
            f"to ${latex(1 / zero)}$ keeps the shape of the gain but divides it by $r$, so multiply by $r$ again: "
            rf"$$G(z) = {latex(r)} \cdot {first} \left({latex(in_inverse_powers([1, -1 / zero]))}\right) = "
            f"{latex(in_inverse_powers(inner))}.$$ The taps have changed places, apart from their signs.",
            rf"**(b)** The gain is lowest at $\omega = \theta$. There a zero of radius $\rho$ has the group delay "
            rf"$-\rho/(1 - \rho)$, and $\rho = {latex(1 / r)}$ gives ${latex(early)}$.",
            rf"**(c)** The same formula with $\rho = {latex(r)}$ gives ${latex(late)}$. As a check, the two "
            r"delays add up "
            "to 1.",
        ),
        lesson="09",
        numbers={"b": b},
    )


def _degrees(real: Exact, imaginary: Exact) -> float:
    return math.degrees(math.atan2(imaginary, real))


def vector_product(draw: Draw) -> Question:
    zero = draw.choice(either_sign(fractions("1 1/2 2 3/4")))
    real, height = draw.choice(either_sign(fractions("1/4 1/2 3/4"))), draw.choice(fractions("1/4 1/2 3/4"))
    gain, has_origin = draw.integer(2, 6), draw.choice([True, False])
    draw.require(real**2 + height**2 < 1)
    zeros, poles = [(zero, Fraction(0)), *[(Fraction(0), Fraction(0))] * has_origin], [(real, height), (real, -height)]
    H = System.from_roots([x for x, _ in zeros], [rectangular(*pole) for pole in poles], gain)
    above, below = ([(-x, 1 - y) for x, y in roots] for roots in (zeros, poles))
    squares = [math.prod(x**2 + y**2 for x, y in arrows) for arrows in (above, below)]
    draw.require(gain**2 * squares[0] != squares[1])
    size = gain * math.sqrt(squares[0] / squares[1])
    sums = [sum(_degrees(*arrow) for arrow in arrows) for arrows in (above, below)]
    phase = math.radians(sums[0] - sums[1])
    draw.require(abs(phase) > 0.01)
    rows = [
        rf"| {kind} at ${latex(rectangular(-x, 1 - y))}$ | ${latex(rectangular(x, y))}$ | ${math.hypot(x, y):.4f}$ | "
        rf"${_degrees(x, y):.2f}^\circ$ |"
        for kind, arrows in (("zero", above), ("pole", below))
        for x, y in arrows
    ]
    return Question(
        "Lengths multiply and angles add",
        rf"A causal filter has {'zeros at $0$ and' if has_origin else 'one zero, at'} ${latex(zero)}$, and poles at "
        rf"${latex(real)} \pm {latex(height)} j$. The constant $K$ in $H(z) = K \prod(z - z_k) / \prod(z - p_k)$ is "
        rf"{gain}. Draw the arrows for $\omega = \pi/2$.",
        [
            Part("Find the gain there, as a plain ratio.", rounded(size), check.magnitude, H, "pi/2", example="77.7"),
            Part("Find the phase there, in radians.", rounded(phase), check.phase, H, "pi/2", example="0.777"),
        ],
        hint="Each arrow is $j$ minus the root. Measure its angle from the positive real direction.",
        steps=paragraphs(
            r"The point on the circle is $e^{j\pi/2} = j$. Subtract each root from it.",
            "\n".join(["| From | Arrow | Length | Angle |", "|:--|:--|--:|--:|", *rows]),
            rf"**(a)** Multiply $K$ by the zeros' lengths, and divide by the poles': ${gain} \cdot "
            rf"{math.sqrt(squares[0]):.4f} \div {math.sqrt(squares[1]):.4f} = {rounded(size)}$.",
            rf"**(b)** Take the poles' angles from the zeros': ${sums[0]:.2f}^\circ - {sums[1]:.2f}^\circ = "
            rf"{sums[0] - sums[1]:.2f}^\circ$, or ${rounded(phase)}$ radians.",
        ),
        lesson="09",
        numbers={"zeros": zeros, "poles": poles, "gain": gain},
    )


def vector_mistake(draw: Draw) -> Question:
    zero, pole = draw.choice(either_sign(fractions("1 2 3 3/2"))), draw.choice(INSIDE)
    gain, wrong = draw.integer(2, 6), draw.integer(1, 4)
    draw.require(abs(zero * pole) != 1)
    b, a = [Fraction(0), Fraction(gain), -gain * zero], [Fraction(1), -pole]
    # K (j - zero)/(j (j - pole)), with the denominator made real
    real, imaginary = (gain * part / (1 + pole**2) for part in (zero - pole, -1 - zero * pole))
    right = rectangular(real, imaginary)

    def working(slip: int) -> tuple[str, list[Any]]:
        has_origin, sign = slip != 1, 1 if slip == 2 else -1
        across = [sign * zero, sign * pole, *[Fraction(0)] * has_origin]
        lengths = [float(x**2 + 1) if slip == 3 else math.hypot(x, 1) for x in across]
        angles = [_degrees(x, 1) for x in across]
        size, phase = gain * lengths[0] / lengths[1], angles[0] + (1 if slip == 4 else -1) * sum(angles[1:])
        top, bottom = (latex(added([(1, "z"), (-root, "")])) for root in (zero, pole))
        below = rf"z \left({bottom}\right)" if has_origin else bottom
        arrows = [f"${latex(rectangular(x, 1))}$" for x in across]
        turns = (" + " if slip == 4 else " - ").join(rf"{each:.2f}^\circ" for each in angles)
        lines = [
            rf"In powers of $z$, $\displaystyle H(z) = {gain}\, \frac{{{top}}}{{{below}}}$.",
            f"The arrow from the zero is {arrows[0]}. From the pole{'s' * has_origin} we have "
            f"{' and '.join(arrows[1:])}.",
            rf"The gain is ${gain} \cdot {lengths[0]:.4f} \div {lengths[1]:.4f} = {rounded(size)}$.",
            rf"The phase is ${turns} = {phase:.2f}^\circ$.",
        ]
        return numbered(lines), [has_origin, across[:2], round(size, 4), round(phase, 2)]

    attempt, claims = working(wrong)
    size, phase = math.hypot(real, imaginary), _degrees(real, imaginary)
    # Adding the poles' angles must change the answer, and by more than rounding.
    draw.require(wrong == 3 or abs((claims[3] - phase + 180) % 360 - 180) > 5)
    reasons = [
        "Multiplying top and bottom by $z^2$ leaves a pole at the origin. It changes the phase, though not the gain.",
        "An arrow runs from the root to the point on the circle, so it is $j$ minus the root.",
        "Those are the squares of the lengths.",
        "The poles are in the denominator, so their angles are subtracted.",
    ]
    return Question(
        "Find the mistake in the arrows",
        paragraphs(
            r"Here is an attempt at the response at $\omega = \pi/2$ of the causal filter $$H(z) = "
            rf"{latex(ratio(b, a))}.$$",
            "One line has a mistake, and the lines after it carry it forward.",
            attempt,
        ),
        [
            first_wrong_line(wrong, 4),
            Part(
                r"Find the right $H(e^{j\pi/2})$, in polar or rectangular form.",
                right,
                check.number,
                System.from_coefficients(b, a)(1j),
                weight=3,
                example="7.77 e^(-1.23j)",
            ),
        ],
        hint=r"Do each line yourself before you read it. Putting $z^{-1} = -j$ into $H(z)$ checks the result.",
        steps=lambda: paragraphs(
            f"**Line {wrong} is wrong.** {reasons[wrong - 1]} The working should be:",
            working(0)[0],
            rf"So $H(e^{{j\pi/2}}) = {rounded(size)}\, e^{{{rounded(math.radians(phase))} j}}$. Putting "
            rf"$z^{{-1}} = -j$ "
            "into $H(z)$ gives the same number exactly.",
        ),
        lesson="09",
        numbers={"gain": gain, "zero": zero, "pole": pole, "working": claims},
    )


def _pair(radius: Exact, half_turns: Exact) -> list[float]:
    return [1, round(-2 * radius * math.cos(math.pi * half_turns), 6), round(float(radius**2), 6)]


def read_the_roots(draw: Draw) -> Question:
    peak, dip = (Fraction(eighths, 8) for eighths in draw.sample(range(1, 8), 2))
    draw.require(abs(peak - dip) > Fraction(1, 8))
    radii = ["0.8", "0.9", "0.95"]
    radius, place = draw.choice(radii), draw.integer(0, 2)
    r = Fraction(radius)
    b, a = _pair(fractions("9/10 1 10/9")[place], dip), _pair(r, peak)
    swapped = "Poles lift the gain, and zeros pull it down."
    evidence = [
        "The group delay plunges at the dip, as it does for a zero inside the circle.",
        "The gain falls without limit and the group delay has no spike there, so the zeros are on the circle.",
        "The group delay has a positive spike at the dip. A zero inside would give a negative one, so these are "
        "outside.",
    ]

    H = System.from_coefficients(b, a)

    def figure() -> Any:
        from lti_tools import plots

        return plots.frequency_response(H, ("db", "group_delay"), w=(0, math.pi))

    def feature(at: Fraction) -> str:
        near = f"Near {angle(at)} the gain"
        if at == dip and _PLACES[place] == "on":
            return f"{near} falls off the bottom of the plot, and the group delay has no spike."
        db, delay = round(frequency.gain_db(H, math.pi * at)), round(H.group_delay(math.pi * at))
        return (
            f"{near} {'dips to' if at == dip else 'peaks at'} about {db} dB, and the group delay has a spike "
            f"{'up' if delay > 0 else 'down'} to about {delay} samples."
        )

    def angle_of(roots: str, right: Fraction, other: Fraction) -> Part:
        slips = [Slip("poles-for-zeros", angle(other), swapped, "09")]
        ask = f"Find the positive angle of the {roots}."
        return Part(ask, angle(right), check.number, angle(right), "rad/sample", slips=slips, example="pi/7")

    return Question(
        "From the curves to the roots",
        r"This causal filter has one complex pair of poles and one of zeros. Their angles are multiples of $\pi/8$.",
        [
            angle_of("poles", peak, dip),
            angle_of("zeros", dip, peak),
            Part("Which is the radius of the poles?", radius, check.choice, radius, radii, weight=0.5),
            Part(
                "Are the zeros inside, on or outside the unit circle?",
                _PLACES[place],
                check.choice,
                _PLACES[place],
                _PLACES,
                weight=0.5,
            ),
        ],
        hint="The gain shows the angles. For the radii, look at the group delay: a pole alone reaches $r/(1 - r)$.",
        steps=paragraphs(
            f"**(a), (b)** The gain has its peak near ${shown(peak)}$, where the circle passes the pole, and "
            "its dip at "
            f"${shown(dip)}$, where it passes the zero.",
            "**(c)** At its own angle a pole gives a group delay of $r/(1 - r)$, which is 4, 9 or 19 for the three "
            f"radii. The other roots are far off, and add little. The curve is near {r / (1 - r)} at ${shown(peak)}$, "
            f"so $r = {radius}$.",
            f"**(d)** {evidence[place]}",
        ),
        figure=figure,
        alt="Plots of gain and group delay from 0 to pi. " + " ".join(map(feature, sorted([peak, dip]))),
        lesson="09",
        numbers={"b": b, "a": a},
    )


def notch_design(draw: Draw) -> Question:
    rate, hum = (
        draw.choice([1000, 1200, 1600, 2000, 2400]),
        draw.choice([50, 60, 100, 120, 150, 180, 240, 250, 300, 400]),
    )
    share = Fraction(draw.integer(2, 6), 200)
    margin, limit, r, theta = share * rate, 1 - share, 1 - 2 * share, Fraction(2 * hum, rate)
    draw.require(3 * margin <= hum <= rate // 2 - 3 * margin and theta != Fraction(1, 2))
    b, a = _pair(1, theta), _pair(r, theta)
    passed = np.pi * np.r_[np.linspace(0, float(theta - 2 * share), 500), np.linspace(float(theta + 2 * share), 1, 500)]
    conditions = {
        "it is causal, with real coefficients": lambda G: G.is_causal and all(c.is_real for c in (*G.b, *G.a)),
        f"it is 40 dB down at {hum} Hz": lambda G: frequency.gain_db(G, math.pi * theta) <= -40,
        f"it is within 1 dB of 0 dB from {margin} Hz away": lambda G: abs(frequency.gain_db(G, passed)).max() <= 1,
        f"no pole is beyond the radius {decimal(limit)}": lambda G: all(
            abs(pole) <= limit + 1e-4 for pole in np.roots([complex(c) for c in G.a])
        ),
    }
    away = 2 * math.pi * share
    return Question(
        "Design a notch",
        paragraphs(
            f"A sensor is sampled {rate} times a second, and picks up a hum at {hum} Hz. Design a causal filter with "
            "real coefficients to meet all of these.",
            "- The hum is at least 40 dB down.\n"
            f"- At every frequency {margin} Hz or more from the hum, the gain is within 1 dB of 0 dB.\n"
            f"- So that it settles quickly, no pole is further than {decimal(limit)} from the origin.",
        ),
        [
            Part(
                "Give $H(z)$ or the difference equation. A notch is delicate: keep six figures, or type `cos(...)`.",
                f"(1 {b[1]:+} z^-1 + z^-2)/(1 {a[1]:+} z^-1 + {a[2]} z^-2)",
                check.design,
                conditions,
            )
        ],
        hint=r"Put a pole behind each zero. A small angle $d$ away, their arrows are about $d$ and "
        r"$\sqrt{d^2 + (1 - r)^2}$ long.",
        steps=paragraphs(
            rf"**1. Place the zeros** on the circle, at $\pm\theta$ with $\theta = 2\pi \cdot {hum}/{rate} = "
            rf"{shown(theta)}$. The numerator is $1 - 2\cos\theta\, z^{{-1}} + z^{{-2}}$.",
            r"**2. Put poles behind them**, at $re^{\pm j\theta}$. The denominator is $1 - 2r\cos\theta\, z^{-1} + "
            "r^2 z^{-2}$.",
            rf"**3. Choose the radius.** {margin} Hz is an angle of $d = {away:.3f}$. That far from the notch, the "
            r"ratio of the two near arrows is about $d/\sqrt{d^2 + (1 - r)^2}$. It must be at least $-1$ dB, or "
            r"$0.891$, "
            rf"which needs $1 - r \le 0.51d = {0.51 * away:.3f}$. Settling needs $1 - r \ge {decimal(share)}$. Take "
            f"$r = {decimal(r)}$, between the two.",
            f"**4. Check far away.** There the gain is about $1/r$, or ${-20 * math.log10(r):.2f}$ dB, which is "
            "allowed.",
        ),
        lesson="09",
        numbers={"rate": rate, "hum": hum, "margin": margin, "limit": limit},
    )


def _gain_and_delay(zeros: list[complex], poles: list[complex], w: float) -> tuple[float, float]:
    H = System.from_coefficients(*(np.atleast_1d(np.poly(roots)).tolist() for roots in (zeros, poles)))
    return float(frequency.gain_db(H, w)), float(H.group_delay(w))


def root_sum_function(draw: Draw) -> Question:
    def roots(count: int, reach: int) -> list[complex]:
        return [complex(draw.signed(1, reach), draw.signed(1, reach)) / 8 for _ in range(count)]

    pair = roots(1, 5)
    systems = [(roots(1, 5), []), ([], roots(1, 5)), (roots(2, 12), roots(1, 5))]
    systems += [([draw.signed(9, 16) / 8 + 0j], [*pair, pair[0].conjugate()]), (roots(3, 12), roots(3, 5))]
    cases = [(zeros, poles, draw.signed(1, 30) / 10) for zeros, poles in systems]
    draw.require(all(abs(cmath.exp(1j * w) - zero) > 0.05 for zeros, _, w in cases for zero in zeros))
    return Question(
        "Add up the roots",
        r"A stable filter is given by its roots, which may be complex: $$H(z) = \frac{(1 - z_1 z^{-1})(1 - z_2 z^{-1}) "
        r"\cdots}{(1 - p_1 z^{-1})(1 - p_2 z^{-1}) \cdots}.$$ Either list may be empty. For example, `zeros = [0.9]`, "
        "`poles = []` and `w = 0` give `(-20.0, -9.0)`.",
        [
            Part(
                "Write a function that takes `zeros`, `poles` and one frequency `w`, and returns the gain in dB "
                "and the "
                "group delay there. Use plain Python or numpy, and the exact formula for the delay.",
                None,
                check.function,
                _gain_and_delay,
                cases,
            )
        ],
        steps=r"Write a root as $re^{j\theta}$, and let $D = 1 + r^2 - 2r\cos(\omega - \theta)$. As a zero it adds "
        r"$10\log_{10} D$ to the gain in dB, and $(r^2 - r\cos(\omega - \theta))/D$ to the group delay. As a pole it "
        "subtracts the same amounts. The factor is 10 and not 20 because $D$ is the square of a length.",
        lesson="09",
        numbers={"cases": cases},
    )
