"""Rows of overrides.csv that turn out to do nothing, once the submissions have been read."""

from collections.abc import Collection, Iterable

from grader.files.errors import shorten, suggest
from grader.files.spot import lies_in
from grader.gradebook.override_rows import refuse
from grader.gradebook.overrides import Overrides, files_in, question_key, short_name
from grader.gradebook.review import Review


def refuse_unfilled_rows(overrides: Overrides, still_open: Iterable[Review]) -> None:
    """A pasted row with nothing filled in can only say whose a file is. If its question is still open, it has not."""
    asked = {(row.student, question_key(row)) for row in still_open}
    refuse(
        [
            f"{place}: does nothing, as its question is still open. Fill in `score` or `comment`, or remove the row."
            for place, *_, question in overrides.mentions
            if question and (question.student, question_key(question)) in asked
        ]
    )


def check_sources(overrides: Overrides, present: Collection[str], ever_kept: Collection[str]) -> list[str]:
    """Refuses a row whose `source` is mistyped. Returns a warning for each whose file has been withdrawn."""
    known = {short_name(source) for source in present}
    once_kept = tuple(short_name(path) for path in ever_kept)
    faults, warnings = [], []
    for place, source, is_pasted, actions, _ in overrides.mentions:
        if files_in(source) & known or (
            "submitted" in actions and any(lies_in(each, short_name(source)) for each in known)
        ):
            continue
        if is_pasted or _lies_in_one_of(short_name(source), once_kept, known):
            warnings.append(f"{place} is about {shorten(source, 120)}, which is no longer among the submissions.")
        elif actions in ((), ("submitted",), ("reading",)):
            further_in = [each for each in known if each.endswith(f"/{short_name(source)}")]
            cure = f" Did you mean {min(further_in)}?" if further_in else suggest(short_name(source), known)
            cure = cure or " Copy the name from review.csv or results.json."
            faults.append(f"{place}: no submission is called “{shorten(source, 120)}”.{cure}")
    refuse(faults)
    return warnings


def _lies_in_one_of(source: str, paths: Iterable[str], known: Collection[str]) -> bool:
    """Whether it names a file that was kept, or something in a zip or table that is gone."""
    holders = [path for path in paths if lies_in(source, path)]
    return any(not any(each.startswith(path) for each in known) for path in holders)
