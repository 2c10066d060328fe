"""The instructor's commands."""

import shutil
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
        say(f"\nTo see the class and settle what needs a look, run: {_own_command()} open {_quoted(directory)}")


def _own_command() -> str:
    """The README's first command runs it from a folder that is not on the path."""
    return "grader" if shutil.which("grader") or Path(sys.argv[0]).stem != "grader" else _quoted(Path(sys.argv[0]))


def _quoted(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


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
@click.option("--only", is_flag=True, help="Mark just these sources, and keep no copy of them.")
@json_option
def grade(directory: Path, sources: tuple[Path, ...], pdf: bool, strict: bool, only: bool, as_json: bool) -> None:
    """Mark the submissions and write the results.

    The given files, folders and zips are copied into DIR/submissions. Then everything there is marked
    afresh, and the marks that changed are listed. To withdraw a file, delete it there.
    """
    from grader.jobs import grade

    graded = grade.grade(directory, sources, pdf=pdf, progress=progress, only=only)
    _report_grades(directory, graded, as_json)
    if strict and graded.review:
        sys.exit(1)


def _as_json(graded: "Graded") -> dict[str, object]:
    return {**asdict(graded), "changes": [change._asdict() for change in graded.changes]}


def _report_regrading(directory: Path, regraded: "Graded | None") -> None:
    if regraded:
        say("The results were out of date, so the class was graded again.")
        _report_grades(directory, regraded, as_json=False)
        say()


def _report_held(directory: Path, held: list[str], meanwhile: str) -> None:
    if held:
        say(f"Held for review, {meanwhile}: {', '.join(held)}. See {directory / 'results/review.csv'}")


def _report_grades(directory: Path, graded: "Graded", as_json: bool) -> None:
    if as_json:
        print_json(_as_json(graded))
        return
    for note in graded.notes:
        say(note)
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
@click.option("--template", type=FILE, help="The LMS's gradebook or worksheet download. Default: the newest seen.")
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
@click.option("--replace", is_flag=True, help="Also replace marks that were changed in the LMS since the last export.")
@json_option
def export(
    directory: Path,
    target: str,
    template: Path | None,
    column: str | None,
    maximum: float | None,
    variants: int,
    replace: bool,
    as_json: bool,
) -> None:
    """Write files for an LMS, in DIR/export.

    If anything has changed since the last results, the class is graded again first.
    """
    from grader.jobs import export

    exported = export.export(directory, target, template, column, maximum, variants, progress, replace=replace)
    if as_json:
        print_json({**asdict(exported), "regraded": exported.regraded and _as_json(exported.regraded)})
        return
    _report_regrading(directory, exported.regraded)
    for line in (*(f"Wrote {path}" for path in exported.files), *exported.notes):
        say(line)
    _report_held(directory, exported.held, "and so without a mark")
    warn(exported.warnings)


@click.command("open", epilog="Example: grader open hw1")
@directory_argument
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="Default: any that is free.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def open_page(directory: Path, port: int, no_browser: bool) -> None:
    """Do the whole job in a browser: set up, grade, review and export.

    The page is for you alone, and is reached from this machine only. A new or empty DIR is started as an assignment.
    """
    import threading
    import webbrowser

    from grader.web.instructor.server import open_page

    def ready(address: str) -> None:
        say(f"Your page is at {address}")
        say("Keep the address to yourself. Press Ctrl-C to stop.")
        if not no_browser:  # a browser in the terminal would not return
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    open_page(directory, port, ready)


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
    """Show students their feedback on the web page.

    If anything has changed since the last results, the class is graded again first.
    """
    from grader.jobs import release

    if undo:
        release.hide_feedback(directory)
        say("The feedback is hidden.")
        return
    fresh = release.release(directory, progress)
    _report_regrading(directory, fresh.regraded)
    say("The feedback is released. Those who can see their marks can no longer submit.")
    _report_held(directory, fresh.held, "and so shown no score and no solutions")
    warn(fresh.warnings)


@click.command(epilog="Example: grader rename hw1 012 021")
@directory_argument
@click.argument("old")
@click.argument("new")
def rename(directory: Path, old: str, new: str) -> None:
    """Change a student's id.

    Their numbers, link, work and overrides follow, and the roster is changed to match.
    """
    from grader.jobs import rename

    renamed = rename.rename(directory, old, new, progress)
    _report_regrading(directory, renamed.regraded)
    now = "stays" if old == renamed.new else "is now"
    say(f"{old} {now} {renamed.new}, with the same numbers, link, work and overrides.")
    warn(renamed.warnings)


@click.command(epilog="Example: grader revoke hw1 007")
@directory_argument
@click.argument("student")
def revoke(directory: Path, student: str) -> None:
    """Replace a student's personal link."""
    from grader.jobs.links import replace_link

    say(f"The old link no longer works. The new one is {replace_link(directory, student)}")


COMMANDS = (demo, open_page, init, issue, grade, export, rename, serve, release, revoke)
