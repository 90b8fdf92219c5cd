"""The list of commands. Each imports its heavy parts only when it runs."""

import typer

from sidesway.cli.member import member
from sidesway.cli.new import new

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


@app.callback()
def _sidesway() -> None:
    """Stability design of steel and composite frames."""


app.command()(member)
app.command()(new)
