"""The command line."""

import io
import sys


def main() -> None:
    # Imported here so that worker processes, which import this module again, stay light.
    from frames.errors import InputError
    from sidesway.cli.app import app

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="sidesway")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
