"""Blocks as terminal text."""

from collections.abc import Iterable

from rich.console import Console
from rich.text import Text

from sidesway.blocks import Block, Sentences, Table, Verdict, cell_text


def show(blocks: Iterable[Block]) -> None:
    console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
    for block in blocks:
        if isinstance(block, Verdict):
            style = {True: "bold green", False: "bold red", None: "bold"}[block.ok]
            console.print(Text(block.text, style=style))
        elif (
            lines := _sentence_lines(block) if isinstance(block, Sentences) else _table_lines(block)
        ):
            console.print(Text("\n" + block.title, style="bold"))
            console.out("\n".join(lines))


def _sentence_lines(block: Sentences) -> list[str]:
    return [f"- {line}" for line in block.lines]


def _table_lines(table: Table) -> list[str]:
    """Plain padded columns: no number is ever cut to fit, and 100,000 rows print at once."""
    if not table.rows:
        return []
    head = [table.columns, table.units] if any(table.units) else [table.columns]
    texts = [*head, *([cell_text(cell) for cell in row] for row in table.rows)]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    wordy = [any(isinstance(c, str) for c in column) for column in zip(*table.rows, strict=True)]
    return [
        "  ".join(
            text.ljust(width) if left else text.rjust(width)
            for text, width, left in zip(row, widths, wordy, strict=True)
        ).rstrip()
        for row in texts
    ]
