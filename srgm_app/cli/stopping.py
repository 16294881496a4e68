"""End quietly on a closed pipe or Ctrl-C. Click would exit with 1, which here means a gate that failed."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

INTERRUPTED = 130  # as a shell reports SIGINT
PIPE_CLOSED = 141  # as a shell reports SIGPIPE


@contextmanager
def quietly() -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        for stream in (sys.stdout, sys.stderr):  # or Python would fail again on flushing them at exit
            with suppress(OSError, ValueError, AttributeError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        sys.exit(PIPE_CLOSED)
    except (KeyboardInterrupt, Exception) as error:
        if not _is_interrupt(error):
            raise
        sys.exit(INTERRUPTED)


def _is_interrupt(error: BaseException | None) -> bool:
    """A library that is interrupted while it is imported may raise another error in its place."""
    return error is not None and (
        isinstance(error, KeyboardInterrupt) or _is_interrupt(error.__cause__ or error.__context__)
    )
