"""assignment.yaml: what is set, and how it is marked."""

import codecs
import re
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, BeforeValidator, Field

from grader.assignment.deadlines import Policy
from grader.assignment.paths import Folder
from grader.bank.schema import TermsSpec, Texts, shorthand
from grader.files import yamltext
from grader.files.errors import InputError, suggest
from grader.files.schema import Format, Model, Points, Scalar, Share, validate
from grader.files.yamltext import Document, Where
from grader.intake.times import read_time
from grader.marking.rules import Figures, Rules

_ANY_CASE = BeforeValidator(lambda value: value.lower() if isinstance(value, str) else value)


def _code_page(name: str) -> str:
    try:
        b"a".decode(codecs.lookup(name).name, "replace")
    except (LookupError, ValueError):
        raise ValueError("is not a known encoding. Use a name such as cp1252 or cp1256.") from None
    return name


def _entries(value: Any) -> Any:
    return [name.strip() for name in value.split(",")] if isinstance(value, str) else value


class PartTerms(TermsSpec):
    """Terms for one part."""

    points: Points | None = None


class ProblemTerms(PartTerms):
    """A problem, with any terms of its own. `points` is shared among its parts."""

    id: str | None = None
    parts: dict[str, PartTerms] = {}


class EntrySpec(ProblemTerms):
    """A problem, or a pool from which each student gets `pick` problems."""

    pick: int = Field(1, ge=1)
    pool: (
        list[Annotated[ProblemTerms, BeforeValidator(shorthand("id"), json_schema_input_type=ProblemTerms | str)]]
        | None
    ) = Field(None, alias="from", min_length=1)


class LateSpec(Model):
    """What lateness costs."""

    penalty: Share = 0
    """The share of the earned score that is lost for each period begun."""
    per: Annotated[Literal["day", "hour", "once"], _ANY_CASE] = "day"
    most: Share = 1
    grace_minutes: int = Field(0, ge=0, le=100_000)


class FiguresSpec(Model):
    """Significant figures. Without a penalty they earn only a remark."""

    least: int | None = Field(None, ge=1)
    most: int | None = Field(None, ge=1)
    penalty: Share = 0


class AssignmentSpec(TermsSpec):
    """A grader assignment."""

    format: Format = 1
    title: Scalar = "Homework"
    instructions: str = ""
    problems: Annotated[
        list[Annotated[EntrySpec, BeforeValidator(shorthand("id"), json_schema_input_type=EntrySpec | str)]],
        BeforeValidator(_entries),
    ] = Field(min_length=1, max_length=200)
    bank: Texts = []
    """Your own bank folders, relative to this file."""
    roster: str | None = None
    """The roster's file name, if it is not roster.csv, .tsv, .xlsx, .xls or .txt."""
    encoding: Annotated[str, AfterValidator(_code_page)] | None = None
    """The code page of files that are not Unicode."""
    decimal: Annotated[Literal["point", "comma"], _ANY_CASE] = "point"
    significant_figures: FiguresSpec = FiguresSpec.model_construct()
    solutions: Annotated[Literal["show", "hold"], _ANY_CASE] = "show"
    self_check: Annotated[Literal["verdict", "form", "none"], _ANY_CASE] = "verdict"
    """What a sheet's own check tells. If `tries` or `url` is set, the default is `form`."""
    hand_in: Scalar = ""
    """Where work goes, as a sentence for the sheet."""
    tries: int = Field(5, ge=0)
    """Checks per part on the web page."""
    url: str | None = None
    """Where students reach `grader serve`."""
    due: str | None = None
    timezone: str | None = None
    dates: Annotated[Literal["month-first", "day-first"], _ANY_CASE] | None = None
    late: Annotated[LateSpec, BeforeValidator(shorthand("penalty"), json_schema_input_type=LateSpec | Scalar)] = (
        LateSpec.model_construct()
    )
    counts: Annotated[Literal["last", "first", "best"], _ANY_CASE] = "last"
    """Which of several answers to a part is marked."""
    paper: Annotated[Literal["a4", "letter"], _ANY_CASE] = "a4"


@dataclass(frozen=True)
class Listed:
    """A problem as the assignment lists it. `terms` run from the pool's to its own."""

    id: str
    where: Where
    terms: tuple[ProblemTerms, ...]


@dataclass(frozen=True)
class Slot:
    """`pick` problems out of `pool`. A single problem is a pool of one."""

    pick: int
    pool: tuple[str, ...]


@dataclass(frozen=True)
class Settings:
    spec: AssignmentSpec
    document: Document
    listed: dict[str, Listed]
    slots: tuple[Slot, ...]
    banks: list[Path]
    rules: Rules
    policy: Policy

    @property
    def self_check(self) -> Literal["verdict", "form", "none"]:
        """A check with no limit would make the web page's tries pointless, so it must then be asked for."""
        spec = self.spec
        is_on_the_web = spec.url or "tries" in spec.model_fields_set
        return "form" if is_on_the_web and "self_check" not in spec.model_fields_set else spec.self_check


def title_for(folder: str) -> str:
    """The title that a folder's name suggests.

    >>> title_for("hw02"), title_for("ME310-HW_3"), title_for("fins_and-pins")
    ('Homework 2', 'Homework 3', 'Fins and pins')
    """
    if numbered := re.search(r"(?i)(?<![a-z])(?:hw|home ?work)[ _-]?0*(\d+)$", folder):
        return f"Homework {numbered[1]}"
    words = " ".join(re.sub(r"[_-]|(?<=[a-z]{3})(?=\d)", " ", folder).split())
    return "Homework" if words.lower() in ("", "hw") else words[0].upper() + words[1:]


def load_settings(folder: Folder) -> Settings:
    """Read and check assignment.yaml, without looking in the bank."""
    folder.require_assignment()
    return settings_in(yamltext.load(folder.assignment), folder)


def settings_in(document: Document, folder: Folder) -> Settings:
    spec = validate(AssignmentSpec, document)
    listed: dict[str, Listed] = {}
    slots = []
    for at, entry in enumerate(spec.problems):
        if bool(entry.id) == bool(entry.pool) or entry.pick > len(entry.pool or [entry]):
            raise InputError(
                "give either a problem's `id`, or `pick` with at least that many problems under `from`.",
                document.place("problems", at),
            )
        for number, member in enumerate(entry.pool or [entry]):
            where: Where = ("problems", at, "from", number)
            name = (member.id or "").strip().lower()
            if name in listed:
                raise InputError(f"{name} is listed twice. Remove one.", document.place(*where))
            listed[name] = Listed(name, where, (entry, member) if entry.pool else (entry,))
        slots.append(Slot(entry.pick, tuple(listed)[-len(entry.pool or [entry]) :]))
    figures = spec.significant_figures
    rules = Rules(spec.decimal, Figures(figures.least, figures.most, figures.penalty))
    banks = [folder.root / Path(bank).expanduser() for bank in spec.bank]
    return Settings(spec, document, listed, tuple(slots), banks, rules, _policy(spec, document))


def _policy(spec: AssignmentSpec, document: Document) -> Policy:
    zone: tzinfo = UTC
    if spec.timezone:
        try:
            zone = ZoneInfo(spec.timezone)
        except (LookupError, ValueError, OSError):
            zones = {name.casefold(): name for name in available_timezones()}
            if spec.timezone.casefold() not in zones:
                cure = suggest(spec.timezone, zones.values()) or " Use a name such as Europe/London."
                raise InputError(f"`{spec.timezone}` is not a time zone.{cure}", document.place("timezone")) from None
            zone = ZoneInfo(zones[spec.timezone.casefold()])
    due: datetime | None = None
    if spec.due:
        times = read_time(spec.due, zone)
        if not times or (len(times) > 1 and not spec.dates):
            cure = "Write it like 2027-03-04 17:00" + (", or set `dates`." if times else ".")
            raise InputError(f"`due` is not one clear time. {cure}", document.place("due"))
        due = times[-1 if spec.dates == "day-first" else 0]
        if not spec.timezone:
            if read_time(spec.due, ZoneInfo("Asia/Tokyo")) != times:
                cause = "`due` has no time zone. Add one, such as `timezone: Europe/London`."
                raise InputError(cause, document.place("due"))
            zone = due.tzinfo or UTC
        due = due.astimezone(UTC)
    late = spec.late
    return Policy(zone, due, late.penalty, late.per, late.most, late.grace_minutes, spec.counts, spec.dates)
