"""Python values as plain JSON data and back.

`decode` reads what a student's process wrote, so it builds only the types listed here and hands sympy no text.
"""

import base64
import inspect
from collections import deque
from collections.abc import Callable, ItemsView, KeysView, Mapping, ValuesView
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

import mpmath
import numpy as np
import sympy
from sympy.core.function import AppliedUndef
from sympy.core.singleton import Singleton

_NUMERIC_KINDS = "biufc"
_COLLECTIONS: dict[str, Any] = {"tuple": tuple, "set": set, "frozenset": frozenset, "deque": deque}
_SYMPY_PACKAGES = ("core", "functions", "logic", "concrete", "sets", "tensor.indexed", "integrals.integrals")


def encode(value: Any, lend: Callable[[Any], int | None]) -> Any:
    """`value` as JSON data. Any other object is only described; `lend` may give it a number to be called by."""
    if isinstance(value, np.generic) and value.dtype.kind in _NUMERIC_KINDS:
        return {"scalar": _encode_array(np.asarray(value), lend)}
    if value is None or isinstance(value, bool | str | float):
        return value
    if isinstance(value, int):
        return value if value.bit_length() < 64 else {"int": hex(value)}
    if isinstance(value, list | KeysView | ValuesView | ItemsView):
        return [encode(item, lend) for item in value]
    if not type(value).__module__.startswith("lti_tools"):
        for tag, kind in _COLLECTIONS.items():
            if isinstance(value, kind):
                return {tag: [encode(item, lend) for item in value]}
        if isinstance(value, Mapping):
            return {"dict": [[encode(key, lend), encode(item, lend)] for key, item in value.items()]}
    if isinstance(value, complex):
        return {"complex": [value.real, value.imag]}
    if isinstance(value, Fraction):
        return {"fraction": [hex(value.numerator), hex(value.denominator)]}
    if isinstance(value, Decimal):
        return {"decimal": str(value)}
    if isinstance(value, range):
        return {"range": [value.start, value.stop, value.step]}
    if isinstance(value, bytes):
        return {"bytes": base64.b64encode(value).decode()}
    if value is Ellipsis:
        return {"ellipsis": None}
    if isinstance(value, np.ndarray):
        return {"array": _encode_array(np.asarray(value), lend)}
    if isinstance(value, sympy.MatrixBase):
        return {"matrix": [value.rows, value.cols, [_encode_sympy(item) for item in value]]}
    if isinstance(value, sympy.Basic):
        return {"sympy": _encode_sympy(value)}
    return describe(value, lend(value) if callable(value) else None)


def describe(value: Any, handle: int | None = None) -> Any:
    """JSON data for an object that cannot be copied: its type and, for a function, how it is called."""
    description: dict[str, Any] = {"type": type(value).__name__, "module": str(type(value).__module__)}
    if handle is not None:
        description["handle"] = handle
        if inspect.isroutine(value):
            description |= {"function": value.__name__, "module": str(getattr(value, "__module__", None))}
            description["parameters"] = _parameters(value)
    return {"object": description}


def _parameters(function: Any) -> list[tuple[str, str, bool]] | None:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [(each.name, each.kind.name, each.default is not each.empty) for each in parameters]


def _encode_array(array: Any, lend: Callable[[Any], int | None]) -> list[Any]:
    if array.dtype.kind in _NUMERIC_KINDS:
        return [array.dtype.str, array.shape, base64.b64encode(array.tobytes()).decode()]
    return ["U" if array.dtype.kind == "U" else "O", array.shape, encode(array.ravel().tolist(), lend)]


def _encode_sympy(value: Any) -> list[Any]:
    if isinstance(type(value), Singleton):
        return ["singleton", type(value).__name__]
    if isinstance(value, sympy.Rational):
        return ["rational", hex(value.p), hex(value.q)]
    if isinstance(value, sympy.Float):
        sign, mantissa, exponent, _ = value._mpf_
        return ["float", hex(-mantissa if sign else mantissa), exponent, value._prec]
    if isinstance(value, sympy.Symbol):
        return ["symbol", value.name, getattr(value, "_assumptions_orig", value.assumptions0)]
    arguments = [_encode_sympy(argument) for argument in value.args]
    return ["function" if isinstance(value, AppliedUndef) else "node", type(value).__name__, *arguments]


def decode(data: Any, borrow: Callable[[int], Callable[..., Any]]) -> Any:
    """The value that `encode` wrote. `borrow` gives the means to call the object with a given number."""
    if isinstance(data, list):
        return [decode(item, borrow) for item in data]
    if not isinstance(data, dict):
        return data
    ((tag, body),) = data.items()
    if tag in _COLLECTIONS:
        return _COLLECTIONS[tag](decode(item, borrow) for item in body)
    match tag, body:
        case "int", str():
            return int(body, 16)
        case "dict", list():
            return {decode(key, borrow): decode(item, borrow) for key, item in body}
        case "complex", [real, imaginary]:
            return complex(real, imaginary)
        case "fraction", [numerator, denominator]:
            return Fraction(int(numerator, 16), int(denominator, 16))
        case "decimal", str():
            return Decimal(body)
        case "range", [start, stop, step]:
            return range(start, stop, step)
        case "bytes", str():
            return base64.b64decode(body)
        case "ellipsis", None:
            return Ellipsis
        case "array" | "scalar", [str(dtype), list(shape), items]:
            array = _decode_items(dtype, decode(items, borrow)).reshape(shape)
            return array if tag == "array" else array[()]
        case "matrix", [int(rows), int(columns), list(items)]:
            return sympy.Matrix(rows, columns, [_decode_sympy(item) for item in items])
        case "sympy", list():
            return _decode_sympy(body)
        case "object", dict():
            return _stand_in(body, borrow)
    raise ValueError(f"not a value: {tag}")


def _decode_items(dtype: str, items: Any) -> Any:
    if isinstance(items, list):
        array = np.fromiter(items, dtype=object, count=len(items))
        return array.astype(str) if dtype == "U" else array
    if np.dtype(dtype).kind not in _NUMERIC_KINDS:
        raise ValueError(f"not an array of numbers: {dtype}")
    return np.frombuffer(base64.b64decode(items), dtype=dtype).copy()


def _decode_sympy(data: Any) -> Any:
    match data:
        case ["singleton", str(name)] if isinstance(sympy_classes()[name], Singleton):
            return sympy_classes()[name]()
        case ["rational", numerator, denominator]:
            return sympy.Rational(int(numerator, 16), int(denominator, 16))
        case ["float", mantissa, int(exponent), int(precision)]:
            return sympy.Float(mpmath.mpf((int(mantissa, 16), exponent), prec=precision), precision=precision)
        case ["symbol", str(name), dict(assumptions)]:
            return sympy.Symbol(name, **{fact: bool(holds) for fact, holds in assumptions.items() if holds is not None})
        case ["function", str(name), *arguments]:
            return sympy.Function(name)(*map(_decode_sympy, arguments))
        case ["node", str(name), *arguments]:
            kind, operands = sympy_classes()[name], [_decode_sympy(argument) for argument in arguments]
            # The tree is already as the student left it. Evaluating it again could turn an equation into False.
            keeps_form = issubclass(kind, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function | sympy.Rel)
            return kind(*operands, evaluate=False) if keeps_form else kind(*operands)
    raise ValueError("not a sympy value")


@cache
def sympy_classes() -> dict[str, Any]:
    """The kinds of node that an answer may be built from, by name."""
    packages = tuple(f"sympy.{package}" for package in _SYMPY_PACKAGES)
    found = {"Poly": sympy.Poly, "ComplexRootOf": sympy.CRootOf, "PurePoly": sympy.PurePoly}
    waiting = [sympy.Basic]
    while waiting:
        kind = waiting.pop()
        waiting += type.__subclasses__(kind)
        if str(kind.__module__).startswith(packages):
            found[kind.__name__] = kind
    return found


def _stand_in(description: dict[str, Any], borrow: Callable[[int], Callable[..., Any]]) -> Any:
    name, module = str(description["type"]), str(description["module"])
    members: dict[str, Any] = {"__module__": module, "__repr__": lambda _: f"<{name}>"}
    if "handle" in description:
        call = borrow(int(description["handle"]))
        if "function" in description:
            call.__name__ = call.__qualname__ = str(description["function"])
            call.__module__ = module
            if description["parameters"] is not None:
                vars(call)["__signature__"] = _signature(description["parameters"])
            return call
        members["__call__"] = staticmethod(call)
    return type(name, (), members)()


def _signature(parameters: list[Any]) -> inspect.Signature:
    required = inspect.Parameter.empty
    return inspect.Signature(
        [
            inspect.Parameter(name, getattr(inspect.Parameter, kind), default=... if optional else required)
            for name, kind, optional in parameters
        ]
    )
