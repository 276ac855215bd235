"""Slider to repaint in JupyterLab: explore.single_root against `interact` with matplotlib, for the same four panels.

Run with: uv run python -m benchmarks.explorers    (it needs chromium on PATH)
"""

import json
import statistics
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

from tests.support.browser import CHROMIUM, OFFLINE
from tests.support.lab import jupyterlab
from tests.support.notebooks import notebook_of
from tests.support.servers import free_port, serving

MOVES, WARM_UP, TARGET = 100, 4, 10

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

# Each cell's picture: a selector, and the attribute that a move changes.
PICTURES = {"explore.single_root": ["[data-mark=gain] path", "d"], "interact with matplotlib": ["img", "src"]}

# The two take turns, so that other load on the machine falls on both. The page saves their times as a file.
RACE = """([pictures, moves]) => {
    const pause = milliseconds => new Promise(done => setTimeout(done, milliseconds));

    // From an arrow key on the slider until the frame that holds the new picture has been painted.
    async function timeMove(cell, [selector, attribute]) {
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
    }

    (async () => {
        const cells = document.querySelectorAll('.jp-Cell-outputArea'), times = pictures.map(() => []);
        for (let move = 0; move < moves; move++) {
            for (const [index, picture] of pictures.entries()) {
                // The move before has finished with the kernel, and this one starts anywhere in a frame.
                await pause(300 + 17 * Math.random());
                times[index].push(await timeMove(cells[index], picture));
            }
        }
        const file = { type: 'file', format: 'text', content: JSON.stringify(times) };
        await jupyterapp.serviceManager.contents.save('times.part', file);
        await jupyterapp.serviceManager.contents.rename('times.part', 'times.json');
    })();
}"""


def start_race(lab, debugging_port):
    """Playwright leaves once the race is on. Attached, it logs every message, on the cores that are being timed."""
    with sync_playwright() as playwright:
        page = playwright.chromium.connect_over_cdp(f"http://127.0.0.1:{debugging_port}").contexts[0].pages[0]
        lab.open(page, "race.ipynb")
        lab.run_all(page)
        for index, (selector, _) in enumerate(PICTURES.values()):
            page.locator(".jp-Cell-outputArea").nth(index).locator(selector).wait_for()
        page.evaluate(RACE, [list(PICTURES.values()), WARM_UP + MOVES])


def milliseconds():
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        notebook = notebook_of(OURS, PEER)
        for cell in notebook.cells:
            cell.metadata.jupyter = {"source_hidden": True}
        nbformat.write(notebook, Path(folder, "race.ipynb"))
        port, result = free_port(), Path(folder, "times.json")
        browser = [CHROMIUM, "--headless", "--no-sandbox", OFFLINE, "--window-size=1280,1500"]
        browser += [f"--remote-debugging-port={port}", f"--user-data-dir={profile}", "about:blank"]
        with jupyterlab(folder) as lab, serving(browser, port):
            start_race(lab, port)
            deadline = time.monotonic() + 10 * MOVES
            while not result.exists():
                if time.monotonic() > deadline:
                    sys.exit("The page did not finish its moves.")
                time.sleep(1)
        return {name: taken[WARM_UP:] for name, taken in zip(PICTURES, json.loads(result.read_text()), strict=True)}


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
