"""The lines in which a page says whose it is, and which homework it is for."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from grader.intake.formats.document import Document, Line, Role

_FIRST_LINES, _LAST_LINES, _MOST_MARGINS, _MOST_COVER_LINES = 12, 4, 12, 30
_LONGEST, _HEAD_LINES = 300, 3
_LONGEST_NAME_LINE = 100
_PROBLEM = re.compile(r"(?i)\W*(?:problem|question|exercise|task|q) ?(\d+)\b")
_RESULT = re.compile(r"[=≈].*\d|\d ?(?:°|[kM]?[WJ]\b|K\b)")
_A_SENTENCE = re.compile(r"(?:\(?\w[.)] )?[A-Z]?[a-z'’ ,-]{25,}[.:]?")  # with no capital for a name, and no id
_WORKING = re.compile(r"=.*\d")
_ABOUT_THE_STUDENT = re.compile(r"(?i)\b(?:name|student|author|e-?mail|id|matric\w*|roll|regards|signed)\b|@")


def byline_of(document: Document) -> list[str]:
    """The page margins, the first lines, and a signature."""
    lines = [line for line in document.lines() if line.spans]
    margins = dict.fromkeys(line.text for line in lines if line.role is Role.MARGIN)
    body = [line for line in lines if line.role is not Role.MARGIN]
    ends = body if len(body) <= _MOST_COVER_LINES + _LAST_LINES else body[:_MOST_COVER_LINES] + body[-_LAST_LINES:]
    return [text[:_LONGEST] for text in list(margins)[:_MOST_MARGINS]] + byline_in([line.text for line in ends])


def page_heads(document: Document) -> dict[int, list[str]]:
    """By page, the margins and first lines, where another student's work would begin. Empty for a single page."""
    heads: dict[int, list[str]] = {}
    body_lines: Counter[int] = Counter()
    for line in document.lines():
        if line.page and line.spans:
            body_lines[line.page] += line.role is not Role.MARGIN
            if line.role is Role.MARGIN or body_lines[line.page] <= _HEAD_LINES:
                heads.setdefault(line.page, []).append(line.text)
    return {page: byline_in(lines) for page, lines in heads.items()} if len(heads) > 1 else {}


def inner_heads(document: Document) -> list[Line]:
    """The short lines between two stretches of work, where another student's may begin with no new page."""
    lines = [line for line in document.lines() if line.role is not Role.MARGIN]
    work = [at for at, line in enumerate(lines) if _RESULT.search(line.text)]
    between = (line for start, end in pairwise(work) for line in lines[start + 1 : end])
    return [line for line in between if len(line.text) <= _LONGEST_NAME_LINE and not _A_SENTENCE.fullmatch(line.text)]


def is_about_the_student(line: str) -> bool:
    return bool(_ABOUT_THE_STUDENT.search(line))


def starts_again(document: Document) -> bool:
    """Whether a problem is headed twice."""
    numbers = [found[1] for line in document.lines() if (found := _PROBLEM.match(line.text))]
    return len(set(numbers)) < len(numbers)


def byline_in(lines: Sequence[str]) -> list[str]:
    lines = [line[:_LONGEST] for line in lines if line.strip()]
    starts_work = next((at for at, line in enumerate(lines) if _WORKING.search(line)), len(lines))
    first = max(_FIRST_LINES, min(starts_work, _MOST_COVER_LINES))
    kept = lines[:first] + lines[first:][-_LAST_LINES:]
    return [line for line in kept if not _WORKING.search(line) or _ABOUT_THE_STUDENT.search(line)]
