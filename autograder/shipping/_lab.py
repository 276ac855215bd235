"""Running JupyterLab on a course folder."""

import os
import sys
import warnings
from pathlib import Path

from jupyterlab.labapp import LabApp

from autograder.shipping._working_copy import FIRST_PAGE


def serve_lab(folder: Path, port: int | None, open_browser: bool) -> None:
    """Serve a folder on loopback, behind Jupyter's token, until interrupted."""
    # Formgrader reads its configuration from the current directory, and terminals should find `lti-course`.
    os.chdir(folder)
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)])
    arguments = ["--ip=127.0.0.1", "--allow-root", f"--ServerApp.root_dir={Path.cwd()}"]
    # Jupyter's usual two screens of log would bury the address, which it prints at any level.
    arguments += ["--ServerApp.log_level=ERROR", "--LabApp.log_level=ERROR"]
    warnings.filterwarnings("ignore", "ServerApp.token config is deprecated")
    if (Path.cwd() / FIRST_PAGE).is_file():
        arguments.append(f"--LabApp.default_url=/lab/tree/{FIRST_PAGE}")
    if port is not None:
        arguments += [f"--port={port}", "--ServerApp.port_retries=0"]
    if not open_browser:
        arguments.append("--no-browser")
    LabApp.launch_instance(arguments)
