"""Ending worker processes whose parent was killed before it could end them."""

import os
import sys
import threading
import time
from contextlib import suppress


def end_with(parent: int) -> None:
    """Have this process exit as soon as the process ``parent`` is gone."""

    def watch() -> None:
        _wait_for(parent)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _wait_for(parent: int) -> None:
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, parent)
            _winapi.WaitForSingleObject(handle, _winapi.INFINITE)
    else:
        # An orphan is adopted at once. The signal finds a parent that died earlier.
        first = os.getppid()
        with suppress(OSError):
            while os.getppid() == first:
                os.kill(parent, 0)
                time.sleep(0.5)
