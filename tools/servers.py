"""A real JupyterLab or Voila on this machine, kept apart from the user's own settings."""

import os
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Page

PATIENCE = 120_000


class Lab:
    """A running JupyterLab."""

    def __init__(self, url: str, token: str) -> None:
        self._url, self._token = url, token

    def open(self, page: Page, name: str) -> None:
        """Open a notebook as it was saved."""
        workspace = secrets.token_hex(4)
        page.goto(f"{self._url}/lab/workspaces/{workspace}/tree/{name}?token={self._token}")
        page.wait_for_function(f"{_CONTEXT}?.session?.kernel?.status === 'idle'", timeout=PATIENCE)

    def run(self, page: Page, name: str) -> None:
        """Open a notebook and run all of it."""
        self.open(page, name)
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
        page.wait_for_selector(".cara-player", state="attached", timeout=PATIENCE)
        page.wait_for_function(_ALL_DRAWN, timeout=PATIENCE)

    def close(self, page: Page) -> None:
        """Shut down the kernel of the notebook that is open."""
        page.evaluate(f"{_CONTEXT}.shutdown()")


class Voila:
    """A running Voila."""

    def __init__(self, url: str) -> None:
        self._url = url

    def run(self, page: Page, name: str) -> None:
        """Open a notebook, which runs it."""
        page.goto(f"{self._url}/voila/render/{name}", timeout=PATIENCE)
        page.wait_for_selector(".cara-player", timeout=PATIENCE)


_CONTEXT = "window.jupyterapp?.shell.currentWidget?.sessionContext"
_ALL_DRAWN = """() => {
    const cells = jupyterapp.shell.currentWidget.content.model.toJSON().cells;
    const players = cells.flatMap((cell) => cell.outputs ?? [])
        .filter((output) => String(output.data?.["text/plain"]).startsWith("<Player"));
    return players.length === document.querySelectorAll(".cara-player").length;
}"""


@contextmanager
def lab(folder: Path) -> Iterator[Lab]:
    """Serve `folder` with JupyterLab."""
    token = secrets.token_hex(16)
    options = [
        f"--ServerApp.root_dir={folder}",
        f"--IdentityProvider.token={token}",
        "--allow-root",
        "--expose-app-in-browser",
        # These three would reach out to the network.
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    with _serve("jupyterlab", *options) as url:
        yield Lab(url, token)


@contextmanager
def voila(folder: Path) -> Iterator[Voila]:
    """Serve `folder` with Voila, as `make dashboard` does."""
    with _serve("voila", str(folder), "--template=cara_viz", "--Voila.ip=127.0.0.1") as url:
        yield Voila(url)


@contextmanager
def _serve(module: str, *options: str) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as home, Path(home, "log").open("w+") as log:
        kinds = ("JUPYTER_CONFIG", "JUPYTER_DATA", "JUPYTER_RUNTIME")
        private = {f"{kind}_DIR": str(Path(home, kind)) for kind in kinds}
        settings = Path(private["JUPYTER_CONFIG_DIR"], "lab/user-settings/@jupyterlab")
        (settings / "apputils-extension").mkdir(parents=True)
        (settings / "apputils-extension/notification.jupyterlab-settings").write_text(
            '{"fetchNews": "false"}'
        )
        command = [sys.executable, "-m", module, *options, "--no-browser", f"--port={port}"]
        server = subprocess.Popen(command, env=os.environ | private, stdout=log, stderr=log)
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not _listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"{module} did not start:\n{Path(log.name).read_text()}")
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()
            try:
                server.wait(30)
            except subprocess.TimeoutExpired:
                server.kill()
                server.wait()


def _listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0
