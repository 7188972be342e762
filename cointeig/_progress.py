"""A progress bar for loops that are usually quick, but that a setting can make long."""

import sys
from collections.abc import Collection, Iterator
from time import monotonic
from typing import TypeVar

_Item = TypeVar("_Item")

# In seconds. Logs and notebooks keep what is written to them, so there a bar waits for
# a long loop and is redrawn seldom.
_DELAY, _LONG, _SELDOM = 2.0, 60.0, 10.0


def progress(items: Collection[_Item], description: str) -> Iterator[_Item]:
    """Yield ``items``, with a bar on stderr once the loop proves slow.

    On a terminal that is after two seconds. Elsewhere it is as soon after that as the
    whole loop looks like taking a minute.
    """
    start, rest = monotonic(), iter(items)
    for done, item in enumerate(rest, 1):
        yield item
        elapsed = monotonic() - start
        if elapsed < _DELAY or done == len(items) or sys.stderr is None:
            continue
        terminal = sys.stderr.isatty()
        if terminal or elapsed * len(items) / done >= _LONG:
            from tqdm import tqdm

            yield from tqdm(
                rest,
                description,
                total=len(items),
                initial=done,
                leave=not terminal,
                mininterval=0.1 if terminal else _SELDOM,
            )
