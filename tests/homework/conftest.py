import pytest

from homework.build import build


@pytest.fixture(scope="module")
def kit(tmp_path_factory):
    """A function from a set and a seed to a folder in which that set is built."""
    root = tmp_path_factory.mktemp("kits")

    def built(name, seed="marmot-quince"):
        if not (root / seed / "students" / name).exists():
            build(name, seed, root / seed)
        return root / seed

    return built


def pytest_addoption(parser):
    parser.addoption("--seeds", type=int, default=1, help="seeds to try on each set")
