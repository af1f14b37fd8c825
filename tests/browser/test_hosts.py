"""The player in JupyterLab and in Voila, with a live kernel."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.looking import changed, eventually, iterate_in, painted
from tools.course import write_notebook
from tools.driver import players

EXPLORE = """
import time
import cara_viz as cv
square = cv.cube(2)
def walk(start, steps=20):
    time.sleep(0.05)
    return cv.hit_and_run(square, start, steps=steps, rng=0)
cv.explore(walk, start=cv.Handle([-0.5, 0.25]), steps=[2, 20])
"""
WATCH_FOR_FLICKER = """(root) => {
    const canvas = root.querySelector("canvas");
    const corner = () => canvas.getContext("2d").getImageData(5, 5, 1, 1).data[0];
    const blank = () => !canvas.isConnected || !corner();
    const look = () => { window.flickered ||= blank(); requestAnimationFrame(look); };
    look();
}"""


def start(host, page, folder, request, *cells):
    name = "".join(filter(str.isalnum, request.node.name)) + ".ipynb"
    write_notebook(folder / name, cells)
    host.run(page, name)
    found = players(page)
    found[0].reveal()
    return found


def test_all_six_play_and_orbit_on_a_dodecahedron(host, page, folder, request, data):
    start(
        host,
        page,
        folder,
        request,
        f"import cara_viz as cv\nK = cv.read_polytope({str(data / 'polytopes/dodeca.ine')!r})\n"
        "f = cv.Quadratic([[3, 1, 0], [1, 2, 1], [0, 1, 2]], [0.9, 0.1, 0.3])",
        "cv.hit_and_run(K)",
        "cv.ball_walk(K)",
        "cv.ellipsoid_method(f, K)",
        "cv.center_of_gravity(f, K)",
        "cv.gradient_descent(f, K.vertices[0])",
        "cv.approximate_caratheodory(K, [0.3, 0.2, 0.1])",
    )
    expect(page.locator(".cara-player")).to_have_count(6)
    for player in players(page):
        player.reveal()
        first = player.pixels()
        player.button("Play").click()
        expect(player.root).not_to_have_attribute("data-frame", "0")
        player.button("Pause").click()
        played = player.pixels()
        assert changed(first, played) > 0
        player.drag(player.root.locator("canvas"), (70, 25))
        assert changed(played, player.pixels()) > 0.01


def test_a_drag_reruns_and_keeps_frame_and_camera_without_flicker(host, page, folder, request):
    (player,) = start(host, page, folder, request, EXPLORE)
    handle, canvas = player.root.locator(".cara-handle"), player.root.locator("canvas")
    player.drag(canvas, (15, 10), at=0.05)
    player.seek(1)
    before = player.pixels()
    player.root.evaluate(WATCH_FOR_FLICKER)
    player.drag(handle, (90, 60))
    expected = iterate_in(before) + np.array([90, 60])
    eventually(player, lambda now: np.abs(iterate_in(now) - expected).max() < 1.5)
    assert player.frame == 1
    assert changed(before[:60], player.pixels()[:60]) == 0
    assert page.evaluate("flickered") is False

    player.seek(0)
    caption = player.caption
    handle.press("ArrowRight")
    expect(player.root.locator(".cara-caption")).not_to_have_text(caption)
    assert player.frame == 0


def test_an_error_shows_in_place_over_the_last_good_picture(host, page, folder, request):
    (player,) = start(host, page, folder, request, EXPLORE)
    handle, error = player.root.locator(".cara-handle"), player.root.locator(".cara-error")
    player.drag(handle, (0, -400))
    expect(error).to_contain_text("outside the body")
    player.press("End")
    assert "Finished after 20 steps" in player.caption
    assert iterate_in(player.pixels()).any()
    player.drag(handle, (0, 150))
    expect(error).to_have_count(0)


def test_a_control_reruns_and_the_frame_comes_back(host, page, folder, request):
    (player,) = start(host, page, folder, request, EXPLORE)
    player.seek(30)
    for steps, frames, frame in (("2", "8", 7), ("20", "62", 30)):
        page.locator(".widget-dropdown select").select_option(steps)
        expect(player.root).to_have_attribute("data-frames", frames)
        assert player.frame == frame


def test_lab_leaves_the_players_keys_alone_and_lends_it_its_theme(lab, page, folder, request):
    (player,) = start(
        lab, page, folder, request, "import cara_viz as cv\ncv.ball_walk(cv.cube(2))", ""
    )
    state = (
        "(({content}) => [content.activeCellIndex, "
        "content.widgets.length])(jupyterapp.shell.currentWidget)"
    )
    player.root.locator("canvas").click()
    before = page.evaluate(state)
    for key in ("ArrowRight", "PageDown", "b", "ArrowRight"):
        page.keyboard.press(key)
    assert (player.frame, page.evaluate(state)) == (3, before)
    page.evaluate(
        "jupyterapp.commands.execute('apputils:change-theme', {theme: 'JupyterLab Dark'})"
    )
    expect(player.root).to_have_attribute("data-theme", "dark", timeout=20_000)
    assert painted(player.pixels(), "paper", "dark").mean() > 0.5


def test_the_reader_plays_the_oracle(voila, page, folder, request):
    game = (
        "import cara_viz as cv\nfrom cara_viz.exploring import "
        "play_oracle\nplay_oracle(cv.simplex(2))"
    )
    (player,) = start(voila, page, folder, request, game)
    for answered in range(3):
        expect(player.root).to_have_attribute("data-frame", str(3 * answered + 1))
        before = painted(player.pixels(), "red")
        player.drag(player.root.locator(".cara-handle"), (40, 50))
        eventually(player, lambda now, before=before: (painted(now, "red") != before).sum() > 200)
        page.get_by_role("button", name="Answer").click()
    expect(player.root).to_have_attribute("data-frames", "14")
    expect(player.root.locator(".cara-verdict")).to_contain_text("✓ Theorem 3.14")
    page.get_by_role("button", name="Start again").click()
    expect(player.root).to_have_attribute("data-frames", "5")
