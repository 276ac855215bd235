"""What every command prints with, and how a failure reaches the user."""

import functools
import os
from collections.abc import Callable
from typing import ParamSpec

import typer
from rich.console import Console

# Names and paths come from users, so square brackets and colons in them must never be read as styling.
console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
_errors = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)

_Arguments = ParamSpec("_Arguments")


def plainly(command: Callable[_Arguments, None]) -> Callable[_Arguments, None]:
    """Make a command fail with one sentence and exit status 1 instead of a traceback."""

    @functools.wraps(command)
    def run(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        try:
            command(*args, **kwargs)
        except (typer.Exit, typer.Abort, typer.BadParameter, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("LTI_COURSE_TRACEBACK"):
                raise
            _errors.print(_explain(error), style="red")
            raise typer.Exit(1) from None

    return run


def _explain(error: Exception) -> str:
    from lti_tools import LTIError

    if isinstance(error, LTIError):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"Cannot use {error.filename}: {(error.strerror or 'the system refused').lower()}."
    reason = str(error).partition("\n")[0]
    return (
        f"lti-course stopped unexpectedly ({type(error).__name__}: {reason}). "
        "Set LTI_COURSE_TRACEBACK=1 and run it again to see where."
    )
