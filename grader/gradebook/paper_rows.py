"""What a person must do for the pages that came on paper: read their boxes, and look into gaps and doubles."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.assignment.issued import Assigned
from grader.files.errors import listed
from grader.gradebook.attempts import Attempt
from grader.gradebook.overrides import Personal
from grader.gradebook.review import Hold, Review
from grader.intake.submission import PaperPage

HANDWRITTEN = "This box is handwritten. Type what it says under `reading`."
_BESIDE_WORKING = (
    "This box is empty, but its page may have other writing. Type any answer under `reading`, or else blank."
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
        for label in filter(parts.__contains__, page.written + page.beside_working):
            manual = personal.parts.get(label)
            if not (manual and manual.score is not None and (manual.run or attempt.run) >= attempt.run):
                cause = HANDWRITTEN if label in page.written else _BESIDE_WORKING
                yield Review(student, cause, source, *parts[label], label, hold=Hold.ALWAYS)


def _doubled(attempt: Attempt, student: str) -> Iterator[Review]:
    copies = defaultdict(list)
    for source, page in _pages(attempt):
        copies[page.number].append(source)
    for number, (first, *others) in sorted(copies.items()):
        cause = (
            f"{_PAGE_OF.format(number)} is doubled: it is also {first}. To leave a copy out, write - under `student`. "
            "If both count, write ok under `reading`, and the later reading of a box holds."
        )
        yield from (Review(student, cause, source, hold=Hold.ALWAYS) for source in others)


def _missing(attempts: Sequence[Attempt], student: str) -> Iterator[Review]:
    """A page may come in a later scan."""
    pages = [each for attempt in attempts for each in _pages(attempt)]
    present = {page.number for _, page in pages}
    if absent := [str(number) for number in range(1, pages[-1][1].pages + 1) if number not in present]:
        cause = (
            f"{_PAGE_OF.format(listed(absent))} is missing. Scan it, or write ok under `reading` if it was not "
            "handed in."
        )
        yield Review(student, cause, pages[0][0], hold=Hold.IF_BLANK)


def is_about_a_page(row: Review) -> bool:
    """Rather than about what is written on it."""
    return row.cause.startswith("Page ")
