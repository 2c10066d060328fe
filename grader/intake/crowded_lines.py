"""Lines of an answer file that hold more than their one answer: a second label, or a comment with a value."""

import re
from collections.abc import Iterator, Sequence

from grader.files import limits
from grader.files.errors import shorten
from grader.intake.labels import sheet_label
from grader.intake.submission import Entry

_FIRST_LABEL = re.compile(r"\s*(\d{1,3})([a-z])[:)]")
_NEXT_LABEL = re.compile(r"(?:[,;] ?| )(?:and )?(?:(\d{1,3})([a-z])[:)]|\(([a-z])\)) ?(?=[^\d,;]{0,12}\d)")
_COMMENTED = re.compile(r"\s*(?P<off>#+ ?)?(?P<label>\d{1,3}[a-z]):(?P<answer>[^#]*)(?:#(?P<comment>.*))?")
_CORRECTS = re.compile(r"(?i)\b(?:oops|actually|sorry|meant?|should|correct\w*|instead|wrong|typo)\b")


def one_answer_each(line: str) -> Iterator[str]:
    """The line in pieces. A label of an earlier part, or one in brackets or a comment, is only a reference.

    >>> list(one_answer_each("2a: 7.2 lb, 2b: 111 psi and (c) 5 W (as in 1a: 4 W)"))
    ['2a: 7.2 lb', '2b: 111 psi', '2c: 5 W (as in 1a: 4 W)']
    """
    first = _FIRST_LABEL.match(line) if len(line) <= 2 * limits.ANSWER_LENGTH else None
    for label in _NEXT_LABEL.finditer(line, first.end()) if first else ():
        assert first
        answer, number, letter = line[first.end() : label.start()], label[1] or first[1], label[2] or label[3]
        is_whole = re.search(r"\d", answer) and "#" not in answer and answer.count("(") == answer.count(")")
        if is_whole and (int(number), letter) > (int(first[1]), first[2]):
            yield line[: label.start()].rstrip()
            yield from one_answer_each(f"{number}{letter}: {line[label.end() :]}")
            return
    yield line


def answer_in_a_comment(lines: Sequence[str], entries: Sequence[Entry]) -> str:
    """The first line whose comment may correct its answer, or may be the only answer to its part."""
    with_comments = [found for line in lines if "#" in line and (found := _COMMENTED.fullmatch(line))]
    answered = {sheet_label(entry.label) for entry in entries if entry.text} if with_comments else set()
    for found in with_comments:
        comment = (found["answer"] if found["off"] else found["comment"]) or ""
        is_the_only_one = sheet_label(found["label"]) not in answered
        if re.search(r"\d", comment) and (is_the_only_one or (not found["off"] and _CORRECTS.search(comment))):
            return shorten(found[0].strip())
    return ""
