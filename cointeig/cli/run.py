"""The command's steps in order, and its exit statuses."""

import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from cointeig.cli.arguments import UsageError, parse
from cointeig.cli.wording import for_command, wrap
from cointeig.exceptions import InputError

ANSWERED, BAD_INPUT, BAD_USAGE, METHOD_REFUSED, NO_FORECAST, FAULT = 0, 1, 2, 3, 4, 70
# What a shell reports for a process ended by Ctrl-C, or by a closed pipe.
INTERRUPTED, PIPE_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command on ``argv``, or the process's arguments; return the status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _run(parse(argv))
    except UsageError as error:
        return _fail(f"{error} See cointeig --help.", BAD_USAGE)
    except InputError as error:
        return _fail(for_command(str(error)), BAD_INPUT)
    except MemoryError:
        return _fail("Out of memory. Use fewer series or rows.", BAD_INPUT)
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except BrokenPipeError:
        # Python would complain again when it flushes the stream on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except OSError as error:
        return _fail(f"{error}.", BAD_INPUT)
    except Exception as error:
        return _fail(f"This is a fault in cointeig; please report it: {error!r}", FAULT)


def _run(args: Namespace) -> int:
    # These load pandas and SciPy, for which --help and a usage error need not wait.
    from cointeig.cli import outputs
    from cointeig.cli.data import prepare
    from cointeig.cli.findings import find
    from cointeig.cli.json_report import as_json
    from cointeig.cli.text_report import as_text

    outputs.check_paths(args)
    found = find(prepare(args), args)
    outputs.write(found, args)
    print(as_json(found) if args.json else as_text(found, args), flush=True)
    if found.chosen is None:
        return _fail(found.comparison.refusal(args.method), METHOD_REFUSED)
    if args.forecast and found.forecasts is None:
        return _fail(found.no_forecasts, NO_FORECAST)
    return ANSWERED


def _fail(message: str, status: int) -> int:
    text = f"cointeig: {message}"
    print(
        wrap(text, width=79 if sys.stderr.isatty() else len(text) * 10), file=sys.stderr
    )
    return status
