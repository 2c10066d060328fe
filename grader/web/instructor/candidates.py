"""The values that a question offers as a part's answer."""

import re

from grader.gradebook.review import Review
from grader.marking.verdict import Verdict, inspect
from grader.units.cleanup import clean_characters
from grader.units.measure import Measure
from grader.units.numerals import DecimalMark
from grader.units.values import Value, all_values

_NO_VALUES = re.compile(r"\((?:page|line|cell|row|paragraph|\w+!)[^()]*\)|like \d.*|submissions/[^,]*|out of .*")
_A_SIGN = re.compile(
    r"(?i)(?:^|[=:;,(“]|\b(?:or|is|as|has|by|value|stands|about|maybe)) ?- ?$| -$|(?:minus|negative) $"
)
_IN_A_SUM = re.compile(r"[\d)] ?[*/+x^] ?$")
_MOST = 9


def _signed_values(text: str) -> list[Value]:
    """
    >>> [each.text for each in _signed_values("-11 K or 5-6 K or - 7 K (page 2)")]
    ['-11 K', '5', '6 K', '-7 K']
    """
    text = clean_characters(_NO_VALUES.sub(";", text))
    return [
        each._replace(number=f"-{each.number}") if _A_SIGN.search(text[: each.start]) else each
        for each in all_values(text)
        if not _IN_A_SUM.search(text[: each.start])
    ]


def values_in(question: Review, measure: Measure) -> list[Value]:
    """Those of its dimension, or else the bare numbers that were given."""
    given, cited = _signed_values(question.given), _signed_values(question.cause)
    fitting = [value for value in (*given, *cited) if value.fits(measure)]
    return fitting or given


def candidates(question: Review, measure: Measure, decimal: DecimalMark) -> list[str]:
    forms = {value.text: inspect(value.text, measure, False, decimal) for value in values_in(question, measure)}
    distinct = {form.read_as: text for text, form in reversed(forms.items()) if form.fault is not Verdict.UNREADABLE}
    return [text for text in forms if text in distinct.values()][:_MOST]
