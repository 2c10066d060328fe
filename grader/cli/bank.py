"""The problem author's commands."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli.output import FILE, FOLDER, json_option, paragraph, print_json, progress, say, table
from grader.files.errors import InputError, count

if TYPE_CHECKING:
    from grader.reports.views import ProblemView

bank_option = click.option("--bank", "banks", type=FOLDER, multiple=True, help="A folder of your own problems.")
seed_option = click.option("--seed", type=int, help="Draw this variant. Default: the textbook values.")


def complete_id(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
    from grader.files.shipped import shipped

    paths = shipped("problem_bank").glob("*/*.yaml")
    return sorted(path.stem for path in paths if path.stem.startswith(start) and path.parent.name != "tables")


id_argument = click.argument("name", metavar="ID", shell_complete=complete_id)


def print_statement(view: "ProblemView") -> None:
    say(view.title)
    for text in view.statement:
        say()
        paragraph(str(text))
    say()


def print_step(view: "ProblemView", at: int) -> None:
    paragraph(str(view.solution[at].why) or view.solution[at].name, f"{at + 1:>2}. ")
    paragraph(str(view.solution[at].working), "      ")


@click.command("list", epilog="Example: grader list --bank my-problems")
@bank_option
@json_option
def list_problems(banks: tuple[Path, ...], as_json: bool) -> None:
    """List the problems in the bank."""
    from grader.bank.library import Bank

    rows = [(each.id, each.spec.topic, list(each.parts), each.spec.title) for each in Bank(banks).all()]
    headings = ("id", "topic", "parts", "title")
    if as_json:
        print_json([dict(zip(headings, row, strict=True)) for row in rows])
    else:
        table(headings, [(name, topic, len(parts), title) for name, topic, parts, title in rows])


@click.command(epilog="Example: grader show house-wall --html preview.html")
@id_argument
@seed_option
@click.option("--html", "preview", type=FILE, help="Write several variants, with their solutions, to this file.")
@click.option("--variants", type=click.IntRange(1, 100), default=3, show_default=True, help="How many, for --html.")
@bank_option
@json_option
def show(
    name: str, seed: int | None, preview: Path | None, variants: int, banks: tuple[Path, ...], as_json: bool
) -> None:
    """Show a problem. ID may also be a problem file."""
    from grader.bank.draw import seeded
    from grader.bank.library import Bank
    from grader.files import atomic
    from grader.reports.notation import HTML, PLAIN
    from grader.reports.pages import page_html
    from grader.reports.views import Page, problem_view, unassigned

    problem = Bank(banks).load(name)
    if preview:
        seeds = [seed, *range((seed or 0) + 1, (seed or 0) + variants)]
        views = [
            problem_view(unassigned(seeded(problem, each), at), HTML, solved=True) for at, each in enumerate(seeds, 1)
        ]
        which = ", ".join("the textbook values" if each is None else f"seed {each}" for each in seeds)
        notes = [f"In order: {which}.", *filter(None, [problem.spec.source])]
        atomic.write(preview, page_html(Page(problem.spec.title, problem.id, "Preview", notes, views)))
        print_json({"preview": preview}) if as_json else say(f"Wrote {preview}")
        return
    view = problem_view(unassigned(seeded(problem, seed)), PLAIN)
    parts = dict(zip(problem.parts, view.parts, strict=True))
    if as_json:
        asks = {name: {"ask": part.ask, "unit": problem.parts[name].measure.name} for name, part in parts.items()}
        print_json({"id": problem.id, "title": view.title, "statement": "\n\n".join(view.statement), "parts": asks})
        return
    print_statement(view)
    for part_name, part in parts.items():
        paragraph(f"{part.ask} ({part.terms})", f"  {part_name}: ")


@click.command(epilog="Example: grader solve house-wall --set L=25cm")
@id_argument
@seed_option
@click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    help="Set a given. A bare number is in its own unit.",
)
@bank_option
@json_option
def solve(name: str, seed: int | None, settings: tuple[str, ...], banks: tuple[Path, ...], as_json: bool) -> None:
    """Work a problem, step by step. ID may also be a problem file."""
    from grader.bank.draw import seeded, with_givens
    from grader.bank.library import Bank
    from grader.reports.notation import PLAIN
    from grader.reports.views import problem_view, unassigned

    problem = Bank(banks).load(name)
    if bad := next((setting for setting in settings if "=" not in setting), None):
        raise InputError("write it as NAME=VALUE, such as L=25cm.", f"--set {bad}")
    values = {given.strip(): value.strip() for given, _, value in (setting.partition("=") for setting in settings)}
    variant = with_givens(seeded(problem, seed), values)
    if as_json:
        givens = {
            name: {"value": float(variant.numbers[name]), "unit": each.measure.name}
            for name, each in problem.givens.items()
        }
        answers = {
            name: {"value": variant.answer(part), "unit": part.measure.name} for name, part in problem.parts.items()
        }
        print_json(
            {
                "id": problem.id,
                "seed": seed,
                "givens": givens,
                "materials": variant.materials,
                "answers": answers,
            }
        )
        return
    view = problem_view(unassigned(variant), PLAIN, solved=True)
    print_statement(view)
    for at in range(len(view.solution)):
        print_step(view, at)
    say()
    for part_name, part in zip(problem.parts, view.parts, strict=True):
        say(f"{part_name} = {part.answer}")


@click.command(epilog="Example: grader new my-wall --bank my-problems")
@click.argument("name", metavar="ID")
@click.option("--bank", type=FOLDER, default=".", help="The folder to write it in. Default: this one.")
def new(name: str, bank: Path) -> None:
    """Write a commented problem to start from."""
    from grader.jobs.start import start_problem

    path = start_problem(name, bank)
    say(f"Wrote {path}\nEdit it, then run: grader lint {path}")


@click.command(epilog="Example: grader lint my-problems --seeds 1000")
@click.argument("paths", metavar="[PATH]...", nargs=-1)
@click.option("--seeds", type=click.IntRange(2, 100_000), default=300, show_default=True, help="Variants to draw.")
@json_option
def lint(paths: tuple[str, ...], seeds: int, as_json: bool) -> None:
    """Check problem files, and measure their variants.

    PATH is a file, a folder or a built-in id. With none, the built-in bank is checked.
    """
    from grader.bank import lint
    from grader.bank.library import BUILT_IN, files_at

    files = [file for path in paths or [str(BUILT_IN)] for file in files_at(path)]
    reports = [lint.lint(file, seeds) for file in progress(files, "Linting")]
    findings = sum(len(report.findings) for report in reports)
    if as_json:
        print_json([asdict(report) for report in reports])
        sys.exit(1 if findings else 0)
    for report in reports:
        if report.distinct:
            say(
                f"{report.problem}: {report.distinct} distinct variants in {seeds} seeds, "
                f"redraw rate {report.redraw_rate:.0%}, copy rate {report.copy_rate:.2%}"
            )
        for line in (*(f"  {part}: {span}" for part, span in report.ranges.items()), *report.findings):
            say(line)
        for note in report.notes:
            say(f"Note: {note}")
    say(f"{count(len(reports), 'problem')} checked, {count(findings, 'fault')} found.")
    sys.exit(1 if findings else 0)


COMMANDS = (list_problems, show, solve, new, lint)
