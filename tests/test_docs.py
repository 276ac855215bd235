"""The examples in the README and the manual run, top to bottom, one page at a time."""

import doctest
import re
import textwrap
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"^( *)```python[ \t]*\n(?P<code>.*?)^\1```", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))] if BLOCK.search(page.read_text("utf-8"))
]


def run_examples(page):
    """Run a page's blocks in one namespace. A block with `>>>` must also print what it shows."""
    text = page.read_text("utf-8")
    names = {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        code, line = textwrap.dedent(block["code"]), text.count("\n", 0, block.start("code"))
        if re.search(r"^>>> ", code, re.MULTILINE):
            session = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), line)
            runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
            report = []
            assert not runner.run(session, out=report.append, clear_globs=False).failed, "".join(report)
            names = session.globs
        else:
            # The padding makes a traceback give the line of the page.
            exec(compile("\n" * line + code, page, "exec"), names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")
    monkeypatch.chdir(tmp_path)
    run_examples(page)
    plt.close("all")


@pytest.mark.parametrize("last_block", ["assert x == 3", ">>> x\n3"])
def test_a_wrong_example_fails(last_block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        f"```python\nx = 1\n```\n\n- Then:\n  ```python\n  >>> x += 1\n  ```\n\n```python\n{last_block}\n```\n"
    )
    with pytest.raises(AssertionError):
        run_examples(page)
    page.write_text(page.read_text().replace("3", "2"))
    run_examples(page)


def test_ci_ends_with_the_readme_test_command():
    last_line = (ROOT / ".ci/run").read_text().splitlines()[-1]
    assert "pytest" in last_line
    assert last_line in (ROOT / "README.md").read_text("utf-8").splitlines()
