"""A sheet with the textbook's numbers, and what the finder reads in a page written for it.

1. furnace-wall: 4800 W.
2. house-wall: 64.29 W/m², 1286 W, 13.57 °C, -7.86 °C.
3. insulated-steam-pipe: 120.8 W/m, and drops of 0.0229 and 283.6 °C.
"""

from functools import cache

from grader.assignment.outlines import wording_of
from grader.bank.library import Bank
from grader.intake.extract import extract
from grader.intake.finding.outline import Outline
from grader.intake.finding.search import search
from grader.reports.views import unassigned

PROBLEMS = ("furnace-wall", "house-wall", "insulated-steam-pipe")
DOUBT = "in doubt"


def outline(variant, number):
    return Outline(wording_of(variant.problem, number, unassigned(variant, number).labels), variant.numbers)


@cache
def sheet(problems):
    return [outline(Bank().load(problem).textbook(), number) for number, problem in enumerate(problems, 1)]


def found(page, problems=PROBLEMS):
    """The page is Markdown, in which each line stands alone."""
    document = extract("markdown", page.replace("\n", "  \n") if "|" not in page else page)
    return search(document, sheet(problems), "point", "page.md").parts


def read(page, problems=PROBLEMS):
    """Each part's answer or DOUBT. A part of which the page says nothing is left out."""
    parts = found(page, problems).items()
    return {
        label: part.answer.text if part.answer else DOUBT
        for label, part in parts
        if part.answer or part.doubt or part.candidates
    }
