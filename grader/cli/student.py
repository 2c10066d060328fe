"""The student's commands."""

import sys
from pathlib import Path

import click

from grader.cli.bank import bank_option, complete_id
from grader.cli.output import FILE, json_option, paragraph, print_json, say
from grader.files.errors import count

_JSON_KEYS = ("verdict", "read_as", "message", "loses_marks")


@click.command(epilog="Example: grader check answers.txt")
@click.argument("file", type=FILE)
@click.option("--check-file", type=FILE, help="Your check.json, if it is not beside FILE.")
@json_option
def check(file: Path, check_file: Path | None, as_json: bool) -> None:
    """Check your answer file before you hand it in."""
    from grader.jobs import check
    from grader.marking.check import CARRY_NOTE, NOT_YET, WELL_FORMED, WORDS

    report = check.check(file, check_file)
    faults = len(report.warnings) + sum(part.loses_marks for part in report.parts.values())
    verdicts = [part.verdict for part in report.parts.values()]
    notes = [CARRY_NOTE] if NOT_YET in verdicts else []
    if WELL_FORMED in verdicts:
        notes.append("For this assignment only the form is checked, not whether a value is right.")
    if as_json:
        parts = [
            {"label": label, **{key: getattr(part, key) for key in _JSON_KEYS}} for label, part in report.parts.items()
        ]
        print_json({"parts": parts, "warnings": report.warnings, "notes": notes})
    else:
        for label, part in report.parts.items():
            say(f"{label:<4}{WORDS[part.verdict]:<12} {f'read as {part.read_as}' if part.read_as else ''}".rstrip())
            if part.message:
                paragraph(part.message, " " * 4)
        say()
        for line in (*(f"Warning: {warning}" for warning in report.warnings), *notes):
            paragraph(line)
        say(f"{count(faults, 'thing')} to look at before you hand in." if faults else "Ready to hand in.")
    sys.exit(1 if faults else 0)


@click.command(epilog="Example: grader practice radiation house-wall")
@click.argument("names", metavar="[ID]...", nargs=-1, shell_complete=complete_id)
@click.option("--seed", type=int, help="Start from this variant, as `grader solve --seed` numbers them.")
@bank_option
def practice(names: tuple[str, ...], seed: int | None, banks: tuple[Path, ...]) -> None:
    """Work fresh variants, by problem or by topic."""
    from grader.bank.library import Bank
    from grader.cli.practice import practise

    practise(Bank(banks).select(names), seed)


COMMANDS = (check, practice)
