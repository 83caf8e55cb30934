from pathlib import Path

import pytest

import fembeam


@pytest.fixture(scope="session")
def quay():
    """A small synthetic project."""
    return (Path(__file__).parent / "quay.shi.txt").read_text("utf-8")


@pytest.fixture
def load(tmp_path):
    """Reads text or bytes as a .shi file."""

    def read(content):
        path = tmp_path / "quay.shi"
        path.write_bytes(content if isinstance(content, bytes) else content.encode("cp1252"))
        return fembeam.load(path)

    return read


@pytest.fixture
def edited(quay, load):
    """The small project, after replacing each (old, new)."""

    def read(*changes):
        text = quay
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        return load(text)

    return read
