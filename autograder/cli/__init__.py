"""The ``lti-course`` command.

Each command imports what it needs inside its own body, so that ``--help`` and a mistyped option answer at once.
"""

from collections.abc import Callable

import typer

from autograder.cli._terminal import plainly

__all__ = ["app"]

_PANELS: dict[str, list[Callable[..., None]]] = {
    "Learn and lecture": [],
    "Set up a course": [],
    "Each week, inside the course folder": [],
}

app = typer.Typer(
    name="lti-course",
    help="Lessons, demos and autograded assignments on discrete-time LTI systems.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


@app.callback()
def _main() -> None:
    pass


for _panel, _commands in _PANELS.items():
    for _command in _commands:
        app.command(rich_help_panel=_panel)(plainly(_command))
