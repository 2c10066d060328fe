"""The instructor's commands."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli.output import FILE, FOLDER, json_option, print_json, progress, say, table, warn
from grader.files.errors import count

if TYPE_CHECKING:
    from grader.jobs.grade import Graded

_MOST_CHANGES_SHOWN = 40
directory_argument = click.argument("directory", metavar="DIR", type=FOLDER)


@click.command(epilog="Example: grader demo my-demo")
@click.argument("directory", metavar="[DIR]", type=FOLDER, default="grader-demo")
@json_option
def demo(directory: Path, as_json: bool) -> None:
    """Issue and grade a made-up class, then regrade it with some manual marks."""
    from grader.jobs.demo import run_demo

    graded = run_demo(directory)
    _report_grades(directory, graded, as_json)
    if not as_json:
        say("\nOpen these in a browser:")
        for path, what in (
            ("issued/s02/sheet.html", "one student's sheet"),
            ("results/feedback/s02.html", "feedback with named mistakes and follow-through marks"),
            ("results/class-report.html", "the class report"),
        ):
            say(f"  {directory / path}  {what}")


@click.command(epilog="Example: grader init hw1 --roster gradebook-export.csv")
@directory_argument
@click.option("--roster", type=FILE, help="Your class list, as your LMS exports it.")
def init(directory: Path, roster: Path | None) -> None:
    """Start an assignment folder."""
    from grader.jobs.start import start_assignment

    start_assignment(directory, roster)
    say(f"Started {directory}. Choose the problems in assignment.yaml.")
    if not roster:
        say("Put your class in roster.csv, or replace it with your LMS's export.")
    say(f"Then run: grader issue {directory}")


@click.command(epilog="Example: grader issue hw1 --pdf")
@directory_argument
@click.option("--pdf", is_flag=True, help="Also write PDF sheets, one file for the class, and the key.")
@click.option("--update", is_flag=True, help="Adopt changed problems and tolerances. Everyone keeps their givens.")
@json_option
def issue(directory: Path, pdf: bool, update: bool, as_json: bool) -> None:
    """Make each student's variants and sheet.

    Run it again when the roster grows: it adds the newcomers and changes nothing else.
    """
    from grader.jobs import issue

    issued = issue.issue(directory, pdf=pdf, update=update, progress=progress)
    if as_json:
        print_json(asdict(issued))
        return
    warn(issued.warnings)
    done = "Updated" if update else "There are"
    say(f"{done} sheets for {count(issued.students, 'student')} ({len(issued.added)} new) in {directory / 'issued'}.")
    say(f"Send each student their own folder; {directory / 'private/mail-merge.csv'} lists them.")
    if pdf:
        say(f"To print: {directory / 'private/class-sheets.pdf'}. Your key: {directory / 'private/answer-key.pdf'}.")
    say(f"Back up {directory / 'private'} and never hand it out. Grading needs it.")


@click.command(epilog="Example: grader grade hw1 submissions.zip")
@directory_argument
@click.argument("sources", metavar="[SOURCE]...", nargs=-1, type=click.Path(path_type=Path))
@click.option("--pdf", is_flag=True, help="Also write the feedback as PDF.")
@click.option("--strict", is_flag=True, help="Exit with status 1 if anything needs review.")
@json_option
def grade(directory: Path, sources: tuple[Path, ...], pdf: bool, strict: bool, as_json: bool) -> None:
    """Mark the submissions and write the results.

    It marks DIR/submissions, or else the given files, folders and zips. Each run marks the whole
    class afresh, and lists the marks that changed.
    """
    from grader.jobs import grade

    graded = grade.grade(directory, sources, pdf=pdf, progress=progress)
    _report_grades(directory, graded, as_json)
    if strict and graded.review:
        sys.exit(1)


def _report_grades(directory: Path, graded: "Graded", as_json: bool) -> None:
    if as_json:
        print_json({**asdict(graded), "changes": [change._asdict() for change in graded.changes]})
        return
    results = directory / "results"
    statuses = ", ".join(f"{number} {status.replace('_', ' ')}" for status, number in graded.statuses.items())
    say(f"{count(len(graded.scores), 'student')}: {statuses}. See {results / 'gradebook.csv'}")
    if graded.review:
        needs = "needs" if graded.review == 1 else "need"
        say(f"{count(graded.review, 'item')} {needs} a look. See {results / 'review.csv'}")
    else:
        say("Nothing needs a look.")
    if graded.similar:
        say(f"{count(graded.similar, 'student')} may have another's answers. See {results / 'class-report.html'}")
    if graded.changes:
        say(f"\nMarks changed for {count(len(graded.changes), 'student')}. See {results / 'changes.csv'}")
        shown = sorted(graded.changes, key=lambda change: not change.fell)[:_MOST_CHANGES_SHOWN]
        rows = [
            (
                each.student,
                *("-" if score is None else f"{score:g}" for score in (each.before, each.after)),
                each.why,
            )
            for each in shown
        ]
        table(("student", "before", "after", "why"), rows)
        say(f"The earlier results are in {directory / 'private/history'}")
    warn(graded.warnings)


@click.command(epilog="Example: grader export hw1 --to canvas")
@directory_argument
@click.option(
    "--to",
    "target",
    required=True,
    type=click.Choice(["canvas", "moodle", "blackboard", "brightspace", "xlsx", "moodle-xml", "gradescope"], False),
)
@click.option("--template", type=FILE, help="The LMS's gradebook or worksheet download. Default: the roster.")
@click.option("--column", help="The LMS's name for this assignment. Default: its title.")
@click.option(
    "--max",
    "maximum",
    type=click.FloatRange(0, 1e6, min_open=True),
    help="Scale to this. Default: the LMS's maximum.",
)
@click.option(
    "--variants",
    type=click.IntRange(1, 1000),
    default=20,
    show_default=True,
    help="Per problem, for moodle-xml.",
)
@json_option
def export(
    directory: Path,
    target: str,
    template: Path | None,
    column: str | None,
    maximum: float | None,
    variants: int,
    as_json: bool,
) -> None:
    """Write files for an LMS, in DIR/export."""
    from grader.jobs import export

    exported = export.export(directory, target, template, column, maximum, variants)
    if as_json:
        print_json(asdict(exported))
        return
    for line in (*(f"Wrote {path}" for path in exported.files), *exported.notes):
        say(line)


@click.command(epilog="Example: grader serve hw1 --port 8000")
@directory_argument
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True)
def serve(directory: Path, host: str, port: int) -> None:
    """Run the students' web page."""
    from grader.web.server import serve

    def ready(url: str, links: Path) -> None:
        say(f"Serving at {url}. Personal links are in {links}. Press Ctrl-C to stop.")

    serve(directory, host, port, ready)


@click.command(epilog="Example: grader release hw1")
@directory_argument
@click.option("--undo", is_flag=True, help="Hide the feedback again.")
def release(directory: Path, undo: bool) -> None:
    """Show students their feedback on the web page."""
    from grader.jobs.links import set_released

    set_released(directory, not undo)
    say(
        "The feedback is hidden."
        if undo
        else "The feedback is released. Those who can see theirs can no longer submit."
    )


@click.command(epilog="Example: grader revoke hw1 007")
@directory_argument
@click.argument("student")
def revoke(directory: Path, student: str) -> None:
    """Replace a student's personal link."""
    from grader.jobs.links import replace_link

    say(f"The old link no longer works. The new one is {replace_link(directory, student)}")


COMMANDS = (demo, init, issue, grade, export, serve, release, revoke)
