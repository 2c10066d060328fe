"""What a person must do for the pages that came on paper: read their boxes, and look into gaps and doubles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.assignment.issued import Assigned
from grader.gradebook.attempts import Attempt
from grader.gradebook.overrides import Personal
from grader.gradebook.review import Hold, Review
from grader.intake.submission import PaperPage

HANDWRITTEN = "This box is handwritten. Type what it says under `reading`."
_BESIDE_WORKING = (
    "This box is empty, but its page may have other writing. Type any answer under `reading`, or else blank."
)
NO_GREYS = (
    "This box seems empty, but the scan is in black and white, which can lose pencil. Look at the paper. "
    "Type any answer under `reading`, or else blank."
)
_PAGE_OF = "Page {} of this student's sheet"


def with_paper_rows(
    attempts: Sequence[Attempt], student: str, sheet: Sequence[Assigned], personal: Personal
) -> list[Attempt]:
    on_paper = [attempt for attempt in attempts if any(_pages(attempt))]
    if not on_paper:
        return list(attempts)
    rows = {each: [*_doubled(each, student), *_boxes(each, student, sheet, personal)] for each in on_paper}
    rows[on_paper[0]][:0] = _missing(on_paper, student)
    return [attempt.noting(*rows.get(attempt, ())) for attempt in attempts]


def _pages(attempt: Attempt) -> Iterator[tuple[str, PaperPage]]:
    return ((file.source, file.paper) for file in attempt.files if file.paper and file.paper.number)


def _boxes(attempt: Attempt, student: str, sheet: Sequence[Assigned], personal: Personal) -> Iterator[Review]:
    """A box needs no reading if its part was given a score once the page had come."""
    parts = {label: (each.variant.problem.id, name) for each in sheet for name, label in each.labels.items()}
    for source, page in _pages(attempt):
        causes = dict.fromkeys(page.written, HANDWRITTEN)
        if page.has_working or page.has_no_greys:
            causes |= dict.fromkeys(page.empty, _BESIDE_WORKING if page.has_working else NO_GREYS)
        for label in filter(parts.__contains__, causes):
            manual = personal.parts.get(label)
            if not (manual and manual.score is not None and (manual.run or attempt.run) >= attempt.run):
                yield Review(student, causes[label], source, *parts[label], label, hold=Hold.ALWAYS)


def _doubled(attempt: Attempt, student: str) -> Iterator[Review]:
    copies = defaultdict(list)
    for source, page in _pages(attempt):
        copies[page.number].append(source)
    for number, (first, *others) in sorted(copies.items()):
        cause = (
            f"{_PAGE_OF.format(number)} is doubled: it is also {first}. To leave a copy out, write - under `student`. "
            "If both count, write ok under `reading`, and you are asked where they differ."
        )
        yield from (Review(student, cause, source, hold=Hold.ALWAYS) for source in others)


def _missing(attempts: Sequence[Attempt], student: str) -> Iterator[Review]:
    """A page may come in a later scan."""
    pages = [each for attempt in attempts for each in _pages(attempt)]
    present = {page.number for _, page in pages}
    if absent := [str(number) for number in range(1, pages[-1][1].pages + 1) if number not in present]:
        cause = (
            f"{_PAGE_OF.format(' and page '.join(absent))} is missing. Scan it, or write ok under `reading` "
            "if it was not handed in, or has come with no code."
        )
        yield Review(student, cause, pages[0][0], hold=Hold.IF_BLANK)


def is_about_a_page(row: Review) -> bool:
    """Rather than about what is written on it."""
    return row.cause.startswith("Page ")
