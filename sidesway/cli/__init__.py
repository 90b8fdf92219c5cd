"""The command line."""

import atexit
import gc
import sys


def main() -> None:
    _collect_seldom()
    # Imported here so that worker processes, which import this module again, stay light.
    from frames.errors import InputError
    from sidesway.cli.app import app
    from sidesway.console import use_stand_ins

    use_stand_ins()
    try:
        app(prog_name="sidesway")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)


def _collect_seldom() -> None:
    """Looking for garbage among the imports, and again at exit, is much of a short run."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
