"""What intake produces, whatever the file looked like."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple


class Entry(NamedTuple):
    """One `label: answer`, both as typed."""

    label: str
    text: str


class Sender(NamedTuple):
    """Who an LMS says handed a file in, and when. `kind` names the LMS, and `download` the zip or folder."""

    kind: str
    id: str
    name: str
    time: datetime | None = None
    late: bool = False
    download: str = ""


@dataclass
class Submission:
    """One student's answers from one place.

    `claims` are the ids, emails or names that the content gives, best first. `time` is the text of a
    table's timestamp. `notes` are reasons for a person to look; with `failed`, nothing could be read.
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
