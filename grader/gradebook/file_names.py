"""What the words of a file's name may say of its owner."""

import re
from collections.abc import Collection
from pathlib import PurePosixPath

from grader.gradebook.mentions import file_name_words
from grader.intake.submission import Submission

_ABOUT_THE_WORK = re.compile(
    r"home|work|homework|assignment|coursework|tutorial|worksheet|sheet|p?set|problems?|prob|questions?|parts?|pages?"
    r"|solutions?|soln?s?|answers?|submission|scan|photo|img|final|draft|copy|new|old|late|corrected|revised|version"
    r"|heat|transfer|week|and|for|the|pdf|docx?|\d+|[a-z]{1,2}"
)
_DISPLAY_NAME = re.compile(r"From: ([^<@]+)<")
_COURSE_CODE = re.compile(r"(?<![A-Za-z])[A-Z]{2,4}[ _-]?\d{3,4}(?!\d)")


def telling_words(stem: str, title_words: Collection[str] = ()) -> list[str]:
    """The words that are not about the homework. Where only one is left, it is likely to be a name.

    >>> telling_words("ME320_Wall_hw2 final"), telling_words("furnace wall"), telling_words("page 2")
    (['wall'], ['furnace', 'wall'], [])
    """
    words = file_name_words(_COURSE_CODE.sub(" ", stem))
    return [word for word in words if word not in title_words and not _ABOUT_THE_WORK.fullmatch(word)]


def outward_words(file: Submission) -> set[str]:
    """The telling words in its name, and if it is an email, in those of its sender and its attachments."""
    names = [PurePosixPath(each.source).stem for each in (file, *file.enclosed)]
    names += [found[1] for line in file.byline[:1] if (found := _DISPLAY_NAME.match(line))]
    return {word for name in names for word in telling_words(name)}
