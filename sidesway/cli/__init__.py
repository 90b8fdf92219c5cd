"""The command line."""

import sys


def main() -> None:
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
