"""Slider to repaint in JupyterLab: explore.single_root against `interact` with matplotlib, for the same four panels.

Run with: uv run python -m benchmarks.explorers    (it needs chromium on PATH)
"""

import statistics
import sys
import tempfile
from pathlib import Path

import nbformat

from tests.support.browser import chromium, new_page
from tests.support.lab import jupyterlab
from tests.support.notebooks import notebook_of

MOVES, WARM_UP, TARGET = 40, 4, 10

OURS = """
from lti_tools import explore

explore.single_root(r=0.3)
"""
PEER = """
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import FloatSlider, interact

w = np.linspace(-np.pi, np.pi, 361)

@interact(r=FloatSlider(0.3, min=0, max=2, step=0.01))
def draw(r):
    H = 1 - 1j * r * np.exp(-1j * w)
    _, ax = plt.subplot_mosaic("ZG;ZP;ZD", figsize=(9, 4.1))
    ax["Z"].plot(np.cos(w), np.sin(w), "-", 0, r, "o", 0, 0, "x")
    ax["Z"].set(title="z-plane", xlim=(-2.15, 2.15), ylim=(-2.15, 2.15), aspect="equal")
    ax["G"].plot(w, 20 * np.log10(abs(H)))
    ax["G"].set(title="gain in dB", ylim=(-30, 30))
    ax["P"].plot(w, np.angle(H))
    ax["P"].set(title="phase", ylim=(-3.5, 3.5))
    ax["D"].plot(w, ((H - 1) / H).real)
    ax["D"].set(title="group delay", xlabel="ω", ylim=(-12, 12))
    plt.show()
"""

# From an arrow key on the slider until the frame that holds the new picture has been painted.
ONE_MOVE = """async (cell, [selector, attribute]) => {
    const picture = () => cell.querySelector(selector);
    const before = picture().getAttribute(attribute);
    const changed = new Promise(done => {
        const watcher = new MutationObserver(() => {
            if (picture() && picture().getAttribute(attribute) !== before) done(watcher.disconnect());
        });
        watcher.observe(cell, { subtree: true, childList: true, attributes: true });
    });
    const knob = cell.querySelector('.noUi-handle'), start = performance.now();
    knob.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowRight', bubbles: true }));
    await changed;
    await picture().decode?.();
    await new Promise(painted => requestAnimationFrame(() => setTimeout(painted)));
    return performance.now() - start;
}"""
PICTURES = {"explore.single_root": ["[data-mark=gain] path", "d"], "interact with matplotlib": ["img", "src"]}


def milliseconds():
    """Each one's times. They take turns, so that other load on the machine falls on both."""
    times = {name: [] for name in PICTURES}
    with tempfile.TemporaryDirectory() as folder:
        notebook = notebook_of(OURS, PEER)
        for cell in notebook.cells:
            cell.metadata.jupyter = {"source_hidden": True}
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        with jupyterlab(folder) as lab, chromium() as browser, new_page(browser, 1280, 1400) as page:
            lab.open(page, "race.ipynb")
            lab.run_all(page)
            outputs = [page.locator(".jp-Cell-outputArea").nth(index) for index in range(2)]
            for _ in range(WARM_UP + MOVES):
                for output, (name, picture) in zip(outputs, PICTURES.items(), strict=True):
                    output.locator(picture[0]).wait_for()
                    page.wait_for_timeout(300)  # The move before has finished with the kernel.
                    times[name].append(output.evaluate(ONE_MOVE, picture))
    return {name: taken[WARM_UP:] for name, taken in times.items()}


def main():
    times = milliseconds()
    for name, taken in times.items():
        tenths = statistics.quantiles(taken, n=10)
        print(f"{name:26} median {tenths[4]:6.1f} ms, 90th percentile {tenths[8]:6.1f} ms, over {MOVES} moves")
    ours, peer = map(statistics.median, times.values())
    print(f"{peer / ours:.1f} times as fast (target: {TARGET})")
    return peer / ours >= TARGET


if __name__ == "__main__":
    sys.exit(not main())
