"""Notebooks, built in memory and run in a real kernel."""

import copy
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def notebook_of(*cells):
    """A notebook of these cells. A string stands for a code cell."""
    return nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells],
        metadata={"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}},
    )


def execute(notebook, *, cwd=None, timeout=300):
    """Run a notebook, or the one at a path, in a fresh kernel, and return a copy that has the outputs."""
    notebook = nbformat.read(notebook, as_version=4) if isinstance(notebook, str | Path) else copy.deepcopy(notebook)
    with tempfile.TemporaryDirectory() as scratch:
        client = NotebookClient(notebook, timeout=timeout, startup_timeout=timeout)
        return client.execute(cwd=str(cwd or scratch))


def complaints(notebook):
    """Every traceback and everything written to stderr in an executed notebook, as text."""
    return [
        f"{cell.id}: {output.text}" if output.output_type == "stream" else f"{cell.id}: {output.ename}: {output.evalue}"
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output.output_type == "error" or output.get("name") == "stderr"
    ]
