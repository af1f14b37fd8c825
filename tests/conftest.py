import os
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of outside test files, which is not part of this repository."""
    folder = Path(os.environ.get("CARA_DATA", Path(__file__).parents[2] / "shared" / "data"))
    if not folder.is_dir():
        missing = f"the outside test files are not in {folder}; set CARA_DATA to their folder"
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(missing)
    return folder
