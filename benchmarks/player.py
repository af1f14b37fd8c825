"""The player beside `ipywidgets.interact` redrawing the same picture with matplotlib, in Voila."""

import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.report import report
from tools import servers
from tools.chromium import chromium
from tools.course import write_notebook
from tools.driver import Driver, players

SETUP = """
import ipywidgets, matplotlib.pyplot as plt, numpy as np, cara_viz as cv
%matplotlib inline
K = cv.Polytope.from_vertices([[-2, -1], [0.5, -1.6], [2.3, -0.4], [1.8, 1.2], [-1, 1.6]])
A = np.array([[3, 2], [2, 2]])
f = cv.Quadratic(A)
def peer(run):
    shown = cv.show(run)
    def draw(frame):
        cv.plot(shown, frame)
        plt.show()
    ipywidgets.interact(draw, frame=(0, shown._scene.clock.frames - 1))
"""
WALK = "cv.hit_and_run(cv.cube(3), steps=1000, rng=0)"
DRAGS = {
    "gradient_descent": "cv.gradient_descent(f, x)",
    "ellipsoid_method": "cv.ellipsoid_method(cv.Quadratic(A, A @ x), K)",
    "center_of_gravity": "cv.center_of_gravity(cv.Quadratic(A, A @ x), K)",
    "ball_walk": "cv.ball_walk(K, x, rng=0)",
    "hit_and_run": "cv.hit_and_run(K, x, rng=0)",
    "approximate_caratheodory": "cv.approximate_caratheodory(K, x)",
}

# From a key press to the next paint after `changed` is true, several times over, in milliseconds.
_RESPONSE = """async (target, changed) => {
    const times = [];
    for (let i = 0; i < 11; i++) {
        const probe = new Function("target", `return ${changed}`);
        const [before, start] = [probe(target), performance.now()];
        const key = i % 2 ? "ArrowLeft" : "ArrowRight";
        target.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true, cancelable: true}));
        while (!probe(target) || probe(target) === before) await new Promise(requestAnimationFrame);
        times.push(performance.now() - start);
        await new Promise((done) => setTimeout(done, 100));
    }
    return times.slice(1);
}"""
_FRAME_RATE = """async (root) => {
    const [seen, start] = [new Set(), performance.now()];
    while (performance.now() - start < 4000) {
        await new Promise(requestAnimationFrame);
        seen.add(root.dataset.frame);
    }
    return seen.size / 4;
}"""


def peer_frame(page: Page) -> float:
    """Milliseconds from moving the peer's slider to its new image."""
    page.wait_for_selector(".widget-interact img")
    image = "document.querySelector('.widget-interact img')?.src"
    return float(statistics.median(page.locator(".noUi-handle").evaluate(_RESPONSE, image)))


def drag_time(player: Driver) -> float:
    """Milliseconds from moving a handle to the picture of the new run, with its new chart."""
    chart = "target.closest('.cara-player').querySelector('.cara-plot')"
    return float(statistics.median(player.root.locator(".cara-handle").evaluate(_RESPONSE, chart)))


def main() -> None:
    """Each case is one page, with the player above its peer."""
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        with servers.voila(Path(folder)) as voila:
            page = browser.new_page(viewport={"width": 1280, "height": 720})

            def load(*cells: str) -> tuple[Driver, float]:
                write_notebook(Path(folder, "case.ipynb"), [SETUP, *cells])
                voila.run(page, "case.ipynb")
                return players(page)[0], peer_frame(page)

            player, peer = load(WALK, f"peer({WALK})")
            player.seek(2400)
            player.root.get_by_label("Speed").select_option("64")
            player.button("Play").click()
            rate = player.root.evaluate(_FRAME_RATE)
            ratio = rate * peer / 1000
            figure = f"{rate:.0f} against {1000 / peer:.1f} a second: {ratio:.1f}×"
            report("playing the end of 1,000 steps in 3-D", figure, "15×", ratio >= 15)

            for name, call in DRAGS.items():
                explore = f"make = lambda x: {call}\ncv.explore(make, x=cv.Handle([1.0, -0.6]))"
                player, peer = load(explore, "peer(make(np.array([1.0, -0.6])))")
                player.seek(player.frames // 2)
                ours = drag_time(player)
                figure = f"{ours:.0f} ms against {peer:.0f} ms: {ours / peer:.2f}"
                report(f"drag to picture, 2-D {name}", figure, "under ⅓", ours < peer / 3)
