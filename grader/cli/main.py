"""The `grader` command. Each subcommand imports what it needs when it runs, so that --help is instant."""

import atexit
import gc
import io
import sys
from typing import Any

import click

from grader.cli import bank, instructor, student
from grader.cli.output import complain
from grader.files.errors import InputError, suggest


class _Grader(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not ctx.resilient_parsing and args[0] not in self.commands and not args[0].startswith("-"):
            ctx.fail(f"No such command {args[0]!r}.{suggest(args[0], self.commands)}")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            complain(str(error))
        except BrokenPipeError:
            raise
        except OSError as error:
            complain(f"{error.filename or 'grader'}: {error.strerror}. Check the path, its permissions and the disk.")
        raise click.exceptions.Exit(2)


@click.group(cls=_Grader, epilog="Example: grader demo", context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="grader")
def main() -> None:
    """Give each student their own engineering homework, and mark it."""
    gc.set_threshold(50_000, 20, 100)  # a class is a million small objects that all stay alive
    atexit.register(gc.freeze)  # nor is it worth a last collection on the way out
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a terminal that cannot show ° must not stop the run


for command in (*instructor.COMMANDS, *student.COMMANDS, *bank.COMMANDS):
    main.add_command(command)
