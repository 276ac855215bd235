"""The library's one exception, and the limits past which it is raised."""

MAX_CHARACTERS = 20_000
MAX_NESTING = 100
MAX_DIGITS = 10_000
MAX_BITS = 33_220  # of a number with MAX_DIGITS digits
MAX_POLES = 64
MAX_ZEROS = 256
MAX_DELAY = 100_000
MAX_STEP_SHIFT = 10_000
MAX_TIME = 100_000_000


class LTIError(ValueError):
    """Bad input, or a question that has no answer. The message says what is wrong and what to write instead.

    `position` is the index of the offending character when the cause lies in typed text, and None otherwise.

    >>> from lti_tools import Signal
    >>> try:
    ...     Signal("3 (1/2^n u[n]")
    ... except LTIError as error:
    ...     print(error.position)
    2
    """

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


def too_many_digits() -> LTIError:
    return LTIError(f"This needs a number of more than {MAX_DIGITS:,} digits. Use smaller numbers or powers.")
