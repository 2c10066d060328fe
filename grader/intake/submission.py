"""What intake produces, whatever the file looked like."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from typing import NamedTuple

from grader.files.spot import Spot
from grader.intake.formats.document import Document

WEB = "web"
"""The kind of sender of a file that was attached on our own web page."""


class Entry(NamedTuple):
    """One `label: answer`, both as typed."""

    label: str
    text: str


class Sender(NamedTuple):
    """Who an LMS says handed a file in, and when. `kind` names the LMS, and `download` the zip or folder.

    `identities` are further ids under which the roster may have them.
    """

    kind: str
    id: str
    name: str
    time: datetime | None = None
    late: bool = False
    download: str = ""
    identities: tuple[str, ...] = ()


class Quote(NamedTuple):
    """A value from a worked page."""

    text: str
    spot: Spot

    def cited(self) -> str:
        return f"{self.text} ({self.spot.within_file})" if self.spot.within_file else self.text


class Certainty(IntEnum):
    """What made a value a part's answer."""

    BY_ORDER = 0
    BY_PLACE = 1
    NAMED = 2
    STATED = 3


class Found(NamedTuple):
    """What a worked page holds for one part: an `answer`, a `doubt` between `candidates`, or neither.

    With neither, `candidates` are results that could not be placed. `others` are the values of the right
    dimension that were passed over, and that the page itself does not rule out. `neighbours` stand beside an
    answer that is only said in passing, and `afterthoughts` come after the problem's last answer.
    """

    answer: Quote | None = None
    certainty: Certainty = Certainty.BY_PLACE
    doubt: str = ""
    candidates: tuple[Quote, ...] = ()
    others: tuple[Quote, ...] = ()
    neighbours: tuple[Quote, ...] = ()
    afterthoughts: tuple[Quote, ...] = ()

    @property
    def text(self) -> str:
        """The answer, or the candidates that are in doubt."""
        if self.answer:
            return self.answer.text
        return " or ".join(dict.fromkeys(quote.text for quote in self.candidates)) if self.doubt else ""


class PaperPage(NamedTuple):
    """Page `number` of a sheet of `pages`. `written` are the boxes with writing.

    An `empty` box may have its answer elsewhere if the page `has_working`, or have lost it if it `has_no_greys`.
    An unknown page has no number. It lies `beside` pages of these students, or `is_foreign`: of another homework.
    """

    number: int = 0
    pages: int = 0
    written: tuple[str, ...] = ()
    empty: tuple[str, ...] = ()
    has_working: bool = False
    has_no_greys: bool = False
    beside: tuple[str, ...] = ()
    is_foreign: bool = False


@dataclass
class Submission:
    """One student's answers from one place.

    `claims` are the ids, emails or names that the content gives, best first, and `byline` the lines that may hold
    more. `time` is the text of a table's timestamp. `notes` are reasons for a person to look, and `strays` are those
    of them that quote an answer with no label. With `failed`, nothing could be read.

    A file that is more than a list of labelled answers keeps its `document`, to be searched once its student's
    sheet is known. That fills `found`, by label. `enclosed` are an email's attachments. `picture_doubt` says why a
    picture may correct the text. `may_correct` quotes what was typed in an LMS's box, if it may correct a file.

    `digest` is the same for the same content. `run` is that of `grade` which brought the file, `sent_as` tells one
    upload to an LMS from another, and `dated` is an email's date.
    """

    source: str
    entries: list[Entry] = field(default_factory=list)
    claims: list[str] = field(default_factory=list)
    name: str = ""
    time: str = ""
    receipt: str = ""
    sender: Sender | None = None
    notes: list[str] = field(default_factory=list)
    failed: bool = False
    from_class_table: bool = False
    strays: list[str] = field(default_factory=list)
    byline: list[str] = field(default_factory=list)
    spots: dict[Entry, Spot] = field(default_factory=dict)
    picture_pages: list[int | None] = field(default_factory=list)
    document: Document | None = None
    found: Mapping[str, Found] = field(default_factory=dict)
    shows_its_givens: bool = True
    has_prose: bool = False
    side_note: str = ""
    enclosed: list["Submission"] = field(default_factory=list)
    picture_doubt: str = ""
    may_correct: str = ""
    digest: str = ""
    run: int = 0
    sent_as: str = ""
    dated: datetime | None = None
    paper: PaperPage | None = None

    @property
    def has_answers(self) -> bool:
        return any(entry.text.strip() for entry in self.entries)
