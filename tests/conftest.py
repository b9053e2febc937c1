import csv
import io
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from supremum.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=10_000)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def saved(tmp_path):
    """Return a function that saves text or bytes, and gives the file's name."""

    def save(content, encoding="utf-8"):
        path = tmp_path / "input.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return str(path)

    return save


@pytest.fixture
def command(capfd):
    """Return a function that runs `supremum`, and gives its status, CSV rows and messages."""

    def run(*arguments):
        status = main(list(map(str, arguments)))
        out, err = capfd.readouterr()
        return status, list(csv.DictReader(io.StringIO(out, newline=""))), err

    return run
