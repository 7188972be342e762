"""Each class's data, and the key to its answers."""

import hashlib
import warnings
from importlib import import_module

import numpy as np

from homework.draws.common import Draw
from homework.source import FOLDER

SETS = sorted(path.stem for path in FOLDER.glob("*.md"))
_ATTEMPTS = 500


def draw(name: str, seed: str) -> Draw:
    """The first well-posed sample in the stream that the seed gives to this set.

    A set's ``attempt`` returns ``None`` if an answer is a close call, or if the sample
    does not show what the questions say it does.
    """
    module = import_module(f"{__name__}.{name[3:].replace('-', '_')}")
    digest = hashlib.sha256(f"{name} {seed}".encode()).digest()
    rng = np.random.default_rng(list(digest))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        for _ in range(_ATTEMPTS):
            if drawn := module.attempt(rng):
                return drawn
    raise RuntimeError(f"{name} has no well-posed sample in {_ATTEMPTS} attempts.")
