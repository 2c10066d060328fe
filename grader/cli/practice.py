"""The dialogue of `grader practice`."""

import random
import secrets
from collections.abc import Sequence
from itertools import cycle

import click

from grader.bank.draw import seeded
from grader.bank.problem import Problem, Variant
from grader.cli.bank import print_statement, print_step
from grader.cli.output import paragraph, say
from grader.marking.marks import mark_problem
from grader.marking.rules import Rules
from grader.marking.verdict import Verdict
from grader.reports.notation import PLAIN
from grader.reports.views import problem_view, unassigned

TRIES = 3
_HELP = "Type a number with its unit, or: hint, skip, solution, quit."


def practise(problems: Sequence[Problem], seed: int | None) -> None:
    """Go through the problems in a random order until the student leaves."""
    first = secrets.randbelow(10**9) if seed is None else seed
    order = random.Random(first).sample(list(problems), len(problems))
    try:
        for number, problem in enumerate(cycle(order), first):
            _Round(seeded(problem, number)).play()
            if _ask("Another? [Y/n]").lower().startswith("n"):
                break
            say()
    except click.Abort:  # Ctrl-C, Ctrl-D or `quit`
        say()
    say("Goodbye.")


def _ask(prompt: str) -> str:
    typed: str = click.prompt(prompt, default="", show_default=False, prompt_suffix=" ").strip()
    if typed.lower() in ("q", "quit", "exit"):
        raise click.Abort
    return typed


class _Round:
    def __init__(self, variant: Variant) -> None:
        self.assigned = unassigned(variant)
        self.view = problem_view(self.assigned, PLAIN, solved=True)
        self.answers: dict[str, str] = {}
        self.hints = 0

    def play(self) -> None:
        print_statement(self.view)
        say(_HELP)
        if all(self.work(at) for at in range(len(self.view.parts))) and _ask(
            "\nSee the worked solution? [y/N]"
        ).lower() not in ("y", "yes", "solution"):
            return
        for at in range(len(self.view.solution)):
            print_step(self.view, at)
        say()

    def work(self, at: int) -> bool:
        """One part. False if the student asks for the solution."""
        part, name, tries = self.view.parts[at], list(self.assigned.labels)[at], TRIES
        say()
        paragraph(f"{part.ask} ({part.terms.rpartition(' · ')[0]})", f"({part.label[1:]}) ")
        while tries and (typed := _ask(">")).lower() != "skip":
            if typed.lower() in ("s", "solution"):
                return False
            if typed.lower() in ("h", "hint", "?"):
                self.hint()
                continue
            self.answers[name] = typed
            mark = mark_problem(
                self.assigned.variant, self.answers, self.assigned.labels, self.assigned.terms, Rules()
            )[at]
            if mark.read_as is None:
                paragraph(f"{mark.message} That cost no try." if typed else _HELP)
                continue
            told = mark.diagnosis.say if mark.diagnosis and mark.verdict is Verdict.INCORRECT else mark.message
            paragraph(f"Read as {mark.read_as}. {'Incorrect. ' if mark.verdict is Verdict.INCORRECT else ''}{told}")
            if mark.verdict in (Verdict.CORRECT, Verdict.CARRIED_FORWARD):
                return True
            tries -= 1
            say(
                f"You have {tries} more {'try' if tries == 1 else 'tries'}."
                if tries
                else f"The answer is {part.answer}."
            )
        return True

    def hint(self) -> None:
        if self.hints == len(self.view.solution):
            say("That was the last step.")
        else:
            print_step(self.view, self.hints)
            self.hints += 1
