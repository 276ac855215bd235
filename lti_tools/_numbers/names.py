"""The one name of a parameter, however it is spelt."""

import re
import unicodedata

_GREEK = "alpha α beta β gamma γ theta θ lambda λ rho ρ sigma σ tau τ phi φ mu μ".split()  # noqa: SIM905
GREEK = dict(zip(_GREEK[1::2], _GREEK[::2], strict=True))
OMEGA = ("omega", "Omega", "ω", "Ω")
SUBSCRIPT = re.compile(r"_?([0-9]+)|_\{([0-9]+)\}|_([a-z])|_\{([a-z])\}")
_SPELLING = re.compile(rf"\\?([^\W\d_]+)(?:{SUBSCRIPT.pattern})?")


def parameter_name(spelling: str) -> str:
    """a_1 and a_{1} are a1, θ is theta, and ω_c is w_c. Any other name stays as it is."""
    match = _SPELLING.fullmatch(unicodedata.normalize("NFKC", spelling))
    if match is None:
        return spelling
    stem, subscript = GREEK.get(match[1], match[1]), "".join(filter(None, match.groups()[1:]))
    if not subscript:
        return stem
    return ("w" if stem in OMEGA else stem) + ("" if subscript.isdigit() else "_") + subscript
