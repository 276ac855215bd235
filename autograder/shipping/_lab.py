"""Running JupyterLab on a course folder."""

import os
import sys
from pathlib import Path
from typing import Any

from jupyterlab.labapp import LabApp

from autograder.shipping._formgrader import adapt_formgrader, uses_exchange
from autograder.shipping._kernels import encryption
from autograder.shipping._working_copy import FIRST_PAGE, is_instructors

_DISTRACTIONS = ["@jupyterlab/apputils-extension:announcements", "@voila-dashboards/jupyterlab-preview"]
# These need a gradebook or an exchange. Students keep nbgrader's Validate button.
_INSTRUCTOR_SERVICES = ["formgrader", "course_list", "assignment_list"]
_INSTRUCTOR_PLUGINS = [f"@jupyter/nbgrader:{name}" for name in ("formgrader", "create-assignment", "menu")]
_EXCHANGE_PLUGINS = [f"@jupyter/nbgrader:{name}" for name in ("course-list", "assignment-list")]


def serve_lab(folder: Path, port: int | None, open_browser: bool) -> None:
    """Serve an absolute folder on loopback, behind Jupyter's token, until interrupted."""
    # Formgrader reads its configuration from the current directory, and terminals should find `lti-course`.
    os.chdir(folder)
    _put_first("PATH", Path(sys.executable).parent)
    # Saving each second and before a download. The package installs both, but a clone may be newer than that.
    for variable in ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"):
        _put_first(variable, Path(__file__).parent / "jupyter")

    services, hidden = {"jupyterlab": True, "voila.server_extension": False}, list(_DISTRACTIONS)
    if not is_instructors(folder):
        services |= {f"nbgrader.server_extensions.{name}": False for name in _INSTRUCTOR_SERVICES}
        hidden += _INSTRUCTOR_PLUGINS

    arguments = ["--ip=127.0.0.1", "--allow-root", f"--ServerApp.root_dir={folder}", *encryption()]
    arguments.append(f"--ServerApp.jpserver_extensions={services}")
    # Jupyter's usual two screens of log would bury the address, which it prints at any level.
    arguments += ["--ServerApp.log_level=ERROR", "--LabApp.log_level=ERROR"]
    if (folder / FIRST_PAGE).is_file():
        arguments.append(f"--LabApp.default_url=/lab/tree/{FIRST_PAGE}")
    if port is not None:
        arguments += [f"--port={port}", "--ServerApp.port_retries=0"]
    if not open_browser:
        arguments.append("--no-browser")
    server = LabApp.initialize_server(arguments)
    adapt_formgrader(server)
    if not uses_exchange(server):
        hidden += _EXCHANGE_PLUGINS

    def hide_plugins(_handler: object, page: dict[str, Any]) -> dict[str, Any]:
        return page | {"disabledExtensions": [*page.get("disabledExtensions", []), *hidden]}

    server.web_app.settings["page_config_hook"] = hide_plugins
    server.start()


def _put_first(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))
