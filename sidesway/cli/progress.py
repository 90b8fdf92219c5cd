"""The progress of a long run, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

_SECONDS_A_LINE = 5.0


@contextmanager
def counting(things: str) -> Iterator[Callable[[int, int], None]]:
    """A function to call with how many things are done, and how many there are.

    It moves a bar on a terminal, and writes a line now and then in a log.
    """
    if not sys.stderr.isatty():
        yield _Lines(things)
        return
    from rich import progress
    from rich.console import Console

    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    left = "gone,", progress.TimeRemainingColumn(), "left"
    console = Console(stderr=True)
    with progress.Progress(things, *columns, *left, console=console, transient=True) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


class _Lines:
    def __init__(self, things: str) -> None:
        self.things = things
        self.started = self.printed = time.monotonic()

    def __call__(self, done: int, total: int) -> None:
        now = time.monotonic()
        if not done:
            self.started = now
        elif now - self.printed >= _SECONDS_A_LINE:
            left = timedelta(seconds=round((now - self.started) * (total - done) / done))
            print(f"{done:,} of {total:,} {self.things}, {left} left", file=sys.stderr, flush=True)
            self.printed = now
