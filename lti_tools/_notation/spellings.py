"""Every way of writing a symbol or a function, with the one name that the tree uses for it."""

from .._numbers import FUNCTIONS

_GREEK = "alpha α beta β gamma γ theta θ lambda λ rho ρ sigma σ tau τ phi φ mu μ".split()  # noqa: SIM905
GREEK = dict(zip(_GREEK[1::2], _GREEK[::2], strict=True))

# Names with a fixed meaning. Any other letter is a parameter.
NAMES = {
    **{name: name for name in ("n", "k", "z", "w", "j", "e", "pi", "inf")},
    **{"i": "j", "I": "j", "J": "j", "jmath": "j", "E": "e", "Z": "z", "π": "pi", "Pi": "pi", "PI": "pi"},
    **dict.fromkeys(("omega", "Omega", "ω", "Ω"), "w"),
    **dict.fromkeys(("infty", "infinity", "Inf", "oo", "∞"), "inf"),
    **dict.fromkeys(("°", "deg", "degree", "degrees"), "deg"),
    **dict.fromkeys(("otherwise", "else", "elsewhere"), "otherwise"),
}

# These need their brackets: u[n], x(n - 1).
SEQUENCES = {
    **{name: name for name in "xyh"},
    **{"X": "x", "Y": "y"},
    **dict.fromkeys(("u", "U", "step", "heaviside", "Heaviside", "unitstep", "UnitStep"), "u"),
    **dict.fromkeys(("delta", "Delta", "δ", "impulse", "dirac", "DiracDelta"), "delta"),
    **dict.fromkeys(("KroneckerDelta", "kroneckerDelta"), "delta"),
}

SEVERAL_ARGUMENTS = {"max", "min", "atan2", "power", "rational", "u", "delta"}
FUNCTION_NAMES = {
    **{name: name for name in (*FUNCTIONS, "max", "min", "atan2", "power", "log") if name not in ("re", "im")},
    **{"arctan": "atan", "arccos": "acos", "arcsin": "asin", "arctan2": "atan2", "angle": "arg", "√": "sqrt"},
    **{"Re": "re", "real": "re", "Im": "im", "imag": "im", "conjugate": "conj", "pow": "power"},
    **{name.title(): name for name in ("abs", "max", "min", "cos", "sin", "exp", "sqrt", "rational")},
}

OPERATORS = {
    **dict.fromkeys("-−–—‐‑‒⁃﹣", ("SIGN", "-")),
    "+": ("SIGN", "+"),
    **dict.fromkeys((*"*×·⋅∙•∗", ".*", "\\cdot", "\\times", "\\ast"), ("TIMES", "*")),
    **dict.fromkeys((*"/÷∕⁄", "./", "\\div"), ("DIVIDE", "/")),
    **dict.fromkeys(("^", "ˆ", "**", ".^"), ("CARET", "^")),
    **dict.fromkeys(("(", "[", "{", "\\{", "\\lbrack"), ("OPEN", "(")),
    **dict.fromkeys((")", "]", "}", "\\}", "\\rbrack"), ("CLOSE", ")")),
    **dict.fromkeys(("|", "∣", "\\vert", "\\lvert", "\\rvert", "\\mid"), ("BAR", "|")),
    **dict.fromkeys((",", ";", "for", "and", "&", "&&", "if", "when", "with", "∩", "\\\\"), ("COMMA", ",")),
    **dict.fromkeys(("∠", "\\angle"), ("ANGLE", "")),
    **dict.fromkeys(("\\frac", "\\dfrac", "\\tfrac"), ("FRAC", "")),
    **dict.fromkeys(("=", "==", "≈", "\\approx"), ("COMPARE", "=")),
    **dict.fromkeys(("<", "\\lt"), ("COMPARE", "<")),
    **dict.fromkeys((">", "\\gt"), ("COMPARE", ">")),
    **dict.fromkeys(("<=", "≤", "⩽", "\\le", "\\leq"), ("COMPARE", "<=")),
    **dict.fromkeys((">=", "≥", "⩾", "\\ge", "\\geq"), ("COMPARE", ">=")),
    **dict.fromkeys(("!=", "≠", "~=", "\\ne", "\\neq"), ("COMPARE", "!=")),
}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱʲᵏʷ"
FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"
