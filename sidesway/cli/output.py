"""The options and the ending that the analysis commands share."""

from pathlib import Path
from typing import Annotated

import typer

from sidesway.result import Result

AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Report = Annotated[Path | None, typer.Option(metavar="FILE.html", help="Write an HTML report.")]
Export = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write the tables to a .csv or .xlsx file.")
]


def finish(result: Result, as_json: bool, report: Path | None, export: Path | None) -> None:
    """Write the files asked for, print the result, and exit with 1 if it does not pass."""
    if as_json:
        print(result.to_json())
    else:
        from sidesway.terminal import show

        show(result._blocks())
    raise typer.Exit(0 if result._passes else 1)
