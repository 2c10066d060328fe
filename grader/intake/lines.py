"""An answer file as lines of `label: answer`."""

import re
from collections.abc import Sequence

from grader.files import limits
from grader.files.errors import InputError, shorten
from grader.files.spot import Spot
from grader.intake.crowded_lines import answer_in_a_comment, one_answer_each
from grader.intake.labels import NUMBERED, WORD, fold, sheet_label
from grader.intake.submission import Entry, Submission

_STUDENT = re.compile(r"student(?:[ _-]?(?:id|number|no\.?))?|id(?: number)?|sid|user ?name", re.IGNORECASE)
_EMAIL = re.compile(r"e-?mail(?: address)?", re.IGNORECASE)
_NAME = re.compile(r"(?:student|full)?[ _]?name", re.IGNORECASE)
_ASIDE = re.compile(r"format|date|course|class|section|assignment|homework|title|instructor", re.IGNORECASE)

_INNER_DIAMETER = re.compile(r"\d*\.\d|[\d.,]+ ?(?:[cm]?m|in|inch\w*|ft)\b|[^=]*=")
_MEASURED = re.compile(r"\d ?(?:[kM]?W|°|K\b|%|[cm]?m\b|kg|deg|watt|Btu|L/)|\$ ?\d|= ?-?\d|\d\.\d+ [a-zA-Z]")
_WORDS_AND_A_NUMBER = re.compile(r"[^\W\d]{4}\D*\d")
_STATES_A_UNIT = re.compile(r"\bin (?:[kM]?W|°|K\b|deg)")
_CAPTION = re.compile(r"(?:final )?ans(?:wers?)?|part|label|question", re.IGNORECASE)

_CLEAN = re.compile(r"(\d{1,3}[a-z]): ([^#|]*)")
_BULLET = re.compile(r"^(?:[-*•>]\s+)+")
_NEGATIVE = re.compile(r"- [\d.,]*\d ?(?:[^\W\d]+|°.*)?\s*$|- \d+[.,]\d")
_EMPHASIS = re.compile(r"^(\*\*|__|`|\")([^*`\":=]{1,80}?)([:=]?)\1")
_NUMBERED = re.compile(rf"({NUMBERED})( *\)? *[:=：＝\t]|\)\.?|\.(?=\s|$)| [-–—] (?=\S)| (?=\S))", re.IGNORECASE)
_NAMED = re.compile(r"([^:=：＝\t]{1,100})[:=：＝\t]")
_LETTER = re.compile(r"(?:part )?\(?([a-z])(?: *\)? *[:\t]|\)|\.(?=\s))", re.IGNORECASE)
_HEADING = re.compile(rf"#* *{WORD}(\d{{1,3}})(?:[.:]? *|[.:]? [^\d=]+)", re.IGNORECASE)
_MAY_BE_POUNDS = re.compile(r"\d\s+#\s*(?:up|down|left|right|\(?[TC]\)?|tension|compression)?\s*$")
_PADDING = re.compile(" {3,}")
_INVISIBLE = re.compile("^[\\s\u200b-\u200f\u202a-\u202e\u2060-\u2069]+")
_PARAPHERNALIA = re.compile(r"[-|:= _`*]*(?:yaml|text)?")


def take_field(submission: Submission, key: str, value: str) -> bool:
    """Keep a field that is about the student rather than an answer. False if it is not one."""
    key, value = fold(key), value.strip().strip("\"'“”‘’").strip()
    if key.lower() == "id" and _INNER_DIAMETER.match(value):
        return False
    if _STUDENT.fullmatch(key):
        submission.claims[:0] = [value] if value else []
    elif _EMAIL.fullmatch(key):
        submission.claims += [value] if value else []
    elif _NAME.fullmatch(key):
        submission.name = value
    elif key.lower() == "receipt":
        submission.receipt = value
    else:
        return bool(_ASIDE.fullmatch(key) or (_CAPTION.fullmatch(key) and not re.search(r"\d", value)))
    return True


def read_lines(text: str, source: str, spots: Sequence[Spot] = ()) -> Submission:
    """Read every line. One that may hold an answer but has no label becomes a note. `spots` has one for each line."""
    limits.check_size(len(text), limits.TEXT_BYTES)
    lines = text.split("\n")
    if len(lines) > limits.ANSWER_FILE_LINES:
        raise InputError(f"is over the limit of {limits.ANSWER_FILE_LINES} lines. Hand in only the answers.")
    reader = _Reader(Submission(source))
    for at, line in enumerate(lines):
        for entry in map(reader.read, one_answer_each(line)):
            if entry and entry.text and (spots or line != f"{entry.label}: {entry.text}"):
                written = shorten(line.strip(), limits.ANSWER_LENGTH)
                reader.submission.spots[entry] = spots[at] if spots else Spot(source, None, f"line {at + 1}", written)
    if any(len(values) > 1 for values in reader.students.values()):
        raise InputError("names more than one student. Give each student a file, or use a table.")
    entries = reader.submission.entries
    reader.submission.side_note = answer_in_a_comment(lines, entries)
    # A bare `2:` is only a heading when 2a follows it.
    reader.submission.entries = [
        entry
        for entry, following in zip(entries, [*entries[1:], Entry("", "")], strict=False)
        if entry.text or (sheet_label(following.label) or "")[:-1] != sheet_label(entry.label)
    ]
    return reader.submission


class _Reader:
    def __init__(self, submission: Submission) -> None:
        self.submission, self.entries = submission, submission.entries
        self.number = ""
        """The problem that a bare letter belongs to."""
        self.students: dict[str, set[str]] = {}

    def read(self, line: str) -> Entry | None:
        """The entry that this line gives or completes."""
        if clean := _CLEAN.fullmatch(line):
            return self._add(clean[1], clean[2].strip())
        # Long runs of spaces would make the patterns below slow. A cut line is still too long to be an answer.
        line = _INVISIBLE.sub("", _PADDING.sub("  ", line.replace("\xa0", " "))[: 2 * limits.ANSWER_LENGTH])
        if heading := _HEADING.fullmatch(line.rstrip()):
            self.number = heading[1]
            if line.startswith("#") or not line.rstrip().endswith(":"):
                return None
        if line.startswith("#") or _PARAPHERNALIA.fullmatch(line):
            return None
        line = _without_markup(line)
        label, answer = _split(line, self.number, self.submission)
        if label is None:
            return self._unlabelled(line)
        if not take_field(self.submission, label, answer):
            self.submission.has_prose |= bool(_LETTER.match(line) and _WORDS_AND_A_NUMBER.search(answer))
            return self._add(label, answer)
        if _STUDENT.fullmatch(label) and answer:
            self.students.setdefault(label.lower(), set()).add(fold(answer).casefold())
        return None

    def _add(self, label: str, answer: str) -> Entry:
        self.entries.append(Entry(label, answer))
        self.number = (sheet_label(label) or self.number).rstrip("abcdefghijklmnopqrstuvwxyz")
        return self.entries[-1]

    def _unlabelled(self, line: str) -> Entry | None:
        entries = self.entries
        if entries and not entries[-1].text and re.search(r"\d", line):
            entries[-1] = Entry(entries[-1].label, _without_comment(line))
            return entries[-1]
        # Above the first label stand titles.
        self.submission.has_prose |= bool(entries) or bool(_STATES_A_UNIT.search(line))
        if re.search(r"\d", line) if entries else line[:1].isdigit() or _MEASURED.search(line):
            note = f"The line “{shorten(line.strip())}” has no label that the grader can read. Write it as 1a: 4.8 kW."
            self.submission.notes.append(note)
            self.submission.strays.append(note)
        return None


def _without_markup(line: str) -> str:
    if line.startswith("|"):
        line = "\t".join(cell.strip() for cell in line.strip("| ").split("|"))
    if (bullet := _BULLET.match(line)) and not _NEGATIVE.match(line):
        line = line[bullet.end() :]
    return _EMPHASIS.sub(r"\2\3", line)


def _split(line: str, number: str, submission: Submission) -> tuple[str | None, str]:
    match = _NUMBERED.match(line)
    if match and match[4] == " " and (not match[3] or match[3] not in "abcdefgh" or " " in match[1]):
        match = None  # `25 C or so` is an answer, not the label 25c
    if match:
        answer = _without_comment(line[match.end() :])
        if match[4].strip() in ("-", "–", "—") and re.match(r"[\d.]", answer):
            submission.notes.append(
                f"In “{shorten(line)}” the dash was not read as a minus sign. Write {match[1]}: instead."
            )
        if not match[3] and (letter := _LETTER.match(answer)) and letter[0].endswith(")"):
            return f"{match[2]}{letter[1]}", answer[letter.end() :].strip()
        return match[1].strip() + (")" if "(" in match[1] else ""), answer
    if number and (letter := _LETTER.match(line)):
        return f"{number}{letter[1]}", _without_comment(line[letter.end() :])
    if named := _NAMED.match(line):
        label = named[1].strip()
        # Under a bare label, `Q = 4800 W` or `Answer: 4800 W` is that label's answer.
        awaited = submission.entries and not submission.entries[-1].text
        if not (awaited and (_CAPTION.fullmatch(label) or (named[0].endswith("=") and "." not in label))):
            return label, _without_comment(line[named.end() :])
    return None, line


def _without_comment(text: str) -> str:
    if not _MAY_BE_POUNDS.search(text):
        text = re.split(r"(?:^|\s)#(?:\s|$)|(?<=\S)\s+#(?!/)", text.strip(), maxsplit=1)[0]
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] + text[-1] in ('""', "''") else text
