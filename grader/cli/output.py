"""Printing. Users' text is never taken for terminal codes or markup."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeVar

import click

T = TypeVar("T")

FOLDER = click.Path(path_type=Path, file_okay=False)
FILE = click.Path(path_type=Path, dir_okay=False)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")

_CODES = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def safe(text: str) -> str:
    return _CODES.sub("\ufffd", text)


def say(text: str = "") -> None:
    click.echo(safe(text))


def paragraph(text: str, indent: str = "") -> None:
    width = min(100, shutil.get_terminal_size().columns - 1)
    say(textwrap.fill(text, max(30, width), initial_indent=indent, subsequent_indent=" " * len(indent)))


def complain(text: str) -> None:
    click.echo(f"Error: {safe(text)}", err=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {safe(warning)}", err=True)


def print_json(data: object) -> None:
    click.echo(json.dumps(data, indent=2, default=str))


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    grid = Table(*(Column(heading, overflow="fold") for heading in headings), box=None, pad_edge=False)
    for row in rows:
        grid.add_row(*(Text(safe(str(cell))) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else 400, highlight=False)
    with console.capture() as captured:
        console.print(grid)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def progress(items: Sequence[T], doing: str) -> Iterable[T]:
    """A bar on a terminal, and nothing in a pipe."""
    if not sys.stderr.isatty() or len(items) < 2:
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, console=Console(stderr=True), transient=True)
