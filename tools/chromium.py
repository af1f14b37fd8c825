"""Find Chromium, or install it. `python -m tools.chromium` makes sure that there is one."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Error, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = ("--disable-background-networking", "--disable-component-update", "--disable-sync")
ADVICE = """The browser tests need Chromium, and it could not be installed. Do one of these:
  sudo apt-get install chromium
  .venv/bin/playwright install --with-deps chromium
  export CARA_CHROMIUM=/path/to/chrome"""


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    """Headless Chromium: that in CARA_CHROMIUM, or on the PATH, or else Playwright's own."""
    path = os.environ.get("CARA_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*QUIET, *flags])
        try:
            yield browser
        finally:
            browser.close()


def _starts() -> bool:
    try:
        with chromium():
            return True
    except Error:
        return False


def main() -> None:
    """Install Chromium unless one starts already."""
    recipes = [[[sys.executable, "-m", "playwright", "install", "chromium"]]]
    if shutil.which("apt-get") and os.geteuid() == 0:
        install = ["apt-get", "install", "-qq", "-y", "chromium", "fonts-dejavu-core"]
        recipes.insert(0, [["apt-get", "update", "-qq"], install])
    while not _starts():
        if not recipes:
            sys.exit(ADVICE)
        for command in recipes.pop(0):
            subprocess.run(
                command, check=False, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            )


if __name__ == "__main__":
    main()
