"""The students that free text names: a page's first lines, or a file's name."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from grader.assignment.roster import Student
from grader.intake.labels import fold

_EMAIL = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_SOMEONE_ELSE = re.compile(
    r"(?i)\b(?:(?:worked|discussed|checked|compared|studied|together|collaborat\w+|help(?:ed)?)\b[^:;.]{0,30}"
    r"\b(?:with|by|from)|partners?|collaborators?|thanks? (?:to|you)|instructor|lecturer|tutor|professor|prof|dr|ta"
    r"|submitted to|to(?=:)|cc(?=:)|dear|hi|hello)\b[^;\t|]*?(?=$|[;\t|]|\b(?:name|student|id)\b|[,.!] .*\b(?:am|is)\b)"
)
_TOKEN = re.compile(r"(?<![^\W_])(?<!\d[.,/:])[^\W_]+(?:[./-][^\W_]+)*")
_PIECE = re.compile(r"[^\W_]+")
_CALLED_AN_ID = re.compile(
    r"(?i)\b(?:s?id|student|matric\w*|roll|reg\w*|candidate|user ?name|login|netid)"
    r"\W{0,3}(?:(?:no|nr|num|number|id)\b)?(?: is)?\W*$"
)
_COUNTS_SOMETHING = re.compile(
    r"(?i)(?:\b(?:homework|hw|assignment|set|sheet|problem|question|page|of|week|section|group|room|part|v|version"
    r"|course|module|scan|img|jan\w*|feb\w*|march|april|may|june|july|aug\w*|sep\w*|oct\w*|nov\w*"
    r"|dec\w*|fall|spring)|\b(?-i:[A-Z]{2,4}))[ #.:_-]*$"
)
_IS_MEASURED = re.compile(r"[.,]\d| ?(?:%|°|[ckm]?m\b|k?W\b|K\b|in\b(?! \w))")
_SHORTEST_ID, _SAFE_ID, _MOST_NAME_WORDS, _LONGEST_UNSPACED = 3, 5, 6, 8
_LETTERS = str.maketrans({"ı": "i", "ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe"})
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
# Chinese, Japanese and Korean, which set no spaces round a name.
_UNSPACED = re.compile(r"[\u3005\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3]{2,}")


def name_words(name: str) -> list[str]:
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", name) if not unicodedata.combining(letter))
    return _PIECE.findall(plain.casefold().translate(_LETTERS))


def spellings(name: str) -> list[list[str]]:
    """A name's words, and the same as they are typed without umlauts.

    >>> spellings("Lukas Müller")
    [['lukas', 'muller'], ['lukas', 'mueller']]
    """
    plain, spelled_out = name_words(name), name_words(fold(name).lower().translate(_SPELLED_OUT))
    return [plain] if plain == spelled_out else [plain, spelled_out]


class Mentions:
    """An index of the class by the ids and names that may stand among other words."""

    def __init__(self, students: Iterable[Student]) -> None:
        self._ids: dict[str, list[Student]] = {}
        self._names: dict[str, list[Student]] = {}
        self._single_names: dict[str, list[Student]] = {}
        self._first_names: dict[str, list[Student]] = {}
        self._unspaced_names: dict[str, list[Student]] = {}
        logins: dict[str, list[Student]] = {}
        for student in students:
            name = " ".join(reversed(student.name.split(",", 1))) if student.name != student.id else ""
            names = (name, *(" ".join(reversed(each.split(",", 1))) for each in student.former_names))
            forms = [words for each in names for words in spellings(each) if words]
            ids = {fold(each).casefold() for each in (student.id, student.email, *student.aliases) if each}
            login = {each.partition("@")[0] for each in ids if "@" in each}
            family = {each for words in forms for each in (words[-1], "".join(words[1:]))}
            unspaced = {"".join(fold(each).split()) for each in (name, student.name.replace(",", ""))}
            for index, keys in (
                (self._ids, ids),
                (logins, {each for each in login if len(each) >= _SAFE_ID and re.search(r"\d", each)}),
                (self._names, {each for words in forms for each in _full_names(words, name.isascii())}),
                (self._single_names, family | {each for each in ids | login if each.isalpha()}),
                (self._first_names, {words[0] for words in forms}),
                (self._unspaced_names, set(filter(_UNSPACED.fullmatch, unspaced))),
            ):
                for key in keys:
                    index.setdefault(key, []).append(student)
        self._ids = logins | self._ids

    def in_lines(self, lines: Iterable[str]) -> list[list[Student]]:
        """For each mention, who it could be."""
        found = []
        for line in lines:
            line = _SOMEONE_ELSE.sub(" ; ", "\t".join(map(fold, line.split("\t"))))
            found += [self._ids.get(email.casefold().rstrip("."), []) for email in _EMAIL.findall(line)]
            line = _EMAIL.sub(" ; ", line)
            found += [*self._by_id(line), *self._by_name(name_words(line))]
        return [students for students in found if students]

    def in_file_name(self, stem: str) -> list[list[Student]]:
        spaced = re.sub(r"[_+]|%20", " ", fold(stem))
        return [*self._by_id(spaced, in_file_name=True), *self._by_name(file_name_words(stem))]

    def run_into(self, stem: str) -> list[list[Student]]:
        """The longest full names within runs of characters, so that 王伟 is not found in 王伟明."""
        found = []
        for run in _UNSPACED.findall(fold(stem)):
            pieces = (run[at : at + size] for at in range(len(run)) for size in range(2, _LONGEST_UNSPACED + 1))
            names = sorted({piece for piece in pieces if piece in self._unspaced_names})
            found += [self._unspaced_names[name] for name in names if sum(name in other for other in names) == 1]
        return found

    def by_family_name(self, word: str) -> list[Student]:
        """A family name, or an id that could be a word: weak evidence, for a file with nothing better."""
        return self._single_names.get(word, []) if len(word) > 2 else []

    def by_first_name(self, word: str) -> list[Student]:
        return self._first_names.get(word, [])

    def _by_id(self, text: str, in_file_name: bool = False) -> Iterator[list[Student]]:
        for token in _TOKEN.finditer(text):
            pieces = [token] if token[0].casefold() in self._ids else _PIECE.finditer(text, token.start(), token.end())
            is_a_date = re.fullmatch(r"\d{1,4}([./-])\d\d?\1\d{1,4}", token[0])
            for piece in () if is_a_date else pieces:
                key = piece[0].casefold()
                if in_file_name and key not in self._ids and (digits := re.search(rf"\d{{{_SAFE_ID},}}", key)):
                    key = digits[0]
                if key in self._ids and _is_an_id(key, text[: piece.start()], text[piece.end() :], in_file_name):
                    yield self._ids[key]

    def _by_name(self, words: list[str]) -> Iterator[list[Student]]:
        """The longest name at each place, so that Ann Lee is not found in Ann Lee Smith."""
        at = 0
        while at < len(words):
            ends = range(min(len(words), at + _MOST_NAME_WORDS), at, -1)
            end = next((end for end in ends if "".join(words[at:end]) in self._names), None)
            if end:
                yield self._names["".join(words[at:end])]
            elif at + 2 < len(words) and len(words[at + 1]) == 1 and words[at] + words[at + 2] in self._names:
                yield self._names[words[at] + words[at + 2]]  # with a middle initial
            at = end or at + 1


def _full_names(words: list[str], is_ascii: bool) -> set[str]:
    """With any word first, and without the middle names."""
    names = {"".join(words[at:] + words[:at]) for at in range(len(words))} if len(words) > 1 or not is_ascii else set()
    return names | {words[0] + words[-1], words[-1] + words[0]} if len(words) > 2 else names


def _is_an_id(key: str, before: str, after: str, in_file_name: bool) -> bool:
    """A short id may be a page, a course's number, or a word."""
    if _IS_MEASURED.match(after) and key.isdigit() and not in_file_name:
        return False
    if _CALLED_AN_ID.search(before[-30:]):
        return True
    has_digit = any(map(str.isdigit, key))
    if len(key) >= _SAFE_ID and (has_digit or "." in key):
        return not before.rstrip().endswith("=") or "id" in before.lower()
    if in_file_name and has_digit and not key.isdigit():
        return not re.fullmatch(r"(?:hw|[apqv])\d+", key)
    is_counted = _COUNTS_SOMETHING.search(before[-20:]) or before.rstrip().endswith("=")
    return has_digit and len(key) >= _SHORTEST_ID and not is_counted


def file_name_words(stem: str) -> list[str]:
    return name_words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)|(?<=HW)(?=[A-Z])", " ", stem))


def common(mentions: list[list[Student]]) -> list[Student]:
    """The one student whom every mention fits; else all who are mentioned."""
    everyone = list({student.id: student for students in mentions for student in students}.values())
    return [student for student in everyone if all(student in students for students in mentions)] or everyone
