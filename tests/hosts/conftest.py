"""Where the Python tests find what they play. Build it first: see `.ci/run`."""

import os
from pathlib import Path

import pytest

TARGET = Path(os.environ.get("CARGO_TARGET_DIR", Path(__file__).parents[2] / "target"))


@pytest.fixture(scope="session")
def bundle() -> Path:
    path = TARGET / "bundled" / "Glottis.vst3"
    assert path.exists(), "run `cargo xtask bundle glottis` first"
    return path


@pytest.fixture(scope="session")
def command() -> Path:
    path = TARGET / "debug" / ("glottis.exe" if os.name == "nt" else "glottis")
    assert path.exists(), "run `cargo build` first"
    return path


@pytest.fixture(scope="session")
def data() -> Path:
    if "GLOTTIS_DATA" not in os.environ:
        pytest.skip("GLOTTIS_DATA does not name the folder of outside data")
    return Path(os.environ["GLOTTIS_DATA"])
