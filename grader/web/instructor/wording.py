"""The review list tells how to answer it in a spreadsheet. On the page there are buttons for that."""

import re

_HOW_TO = [
    (re.compile(pattern), words)
    for pattern, words in (
        (r" ?(?:To mark it, paste|If it is all one student's, paste) this row[^.]*\.csv[^.]*\.", ""),
        (r" ?If it is all one student's, paste this row there[^.]*\.", ""),
        (r",? (?:Look at it, and )?[Mm]ark it in overrides\.csv\.", "."),
        (r" ?Type what it says under `reading`\.", ""),
        (r"Type any answer under `reading`, or else blank", "Type any answer, or choose Blank"),
        (r"\. A part's mark bears (?:it if its row names|one once).*", ". What you type for a part bears it"),
        (r"\S*review\.csv still has (\d+) row", r"Review still has \1 question"),
        (r"This file is a photo or scan, which needs a person", "Type what this picture says"),
        (r"Run `grader issue(?: --update)?`", "Issue again, under Set up,"),
        (r"Set up,\.", "Set up."),
        (r"write - under `student`", "choose “Do not mark it”"),
        (r"write ok under `reading`|add a comment(?: to let (?:this|the old one) stand)?", "let it stand"),
        (r" under `\w+`| in overrides\.csv|submissions/", ""),
        (r"\.\.(?!\.)", "."),
    )
]


def for_the_page(cause: str) -> str:
    """
    >>> for_the_page("This file is a photo or scan, which needs a person. Mark it in overrides.csv.")
    'Type what this picture says.'
    """
    for pattern, words in _HOW_TO:
        cause = pattern.sub(words, cause)
    return cause
