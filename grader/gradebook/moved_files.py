"""A decision about a file is about its content. It holds for the same work in any other download."""

from collections.abc import Collection, Iterable, Iterator

from grader.files.spot import lies_in
from grader.gradebook.arrivals import Arrivals, content_key
from grader.gradebook.overrides import Overrides, files_in, short_name
from grader.intake.submission import Submission


class MovedFiles:
    """It adds to `overrides` as the files go by, and notes in `arrivals` what each source of a row held."""

    def __init__(self, overrides: Overrides, arrivals: Arrivals, present: Collection[str]) -> None:
        self._overrides, self._contents = overrides, arrivals.contents
        self._named = {file for mention in overrides.mentions for file in files_in(mention.source)}
        here = [short_name(source) for source in present] if self._named else []
        known = sorted(self._named & self._contents.keys())
        self._named_as = {self._contents[source]: source for source in known}
        self._gone = {source for source in known if not any(lies_in(source, each) for each in here)}
        self._passed: set[str] = set()
        self.has_missed_a_copy = False
        """A row turned out to name a file whose older copy had gone by. Another pass will know it."""
        self.sources: set[str] = set(present)
        """Every file and row that was seen, and the old names of those that have moved."""
        self.warnings: list[str] = []

    def watch(self, submissions: Iterable[Submission]) -> Iterator[Submission]:
        for submission in submissions:
            for file in (submission, *submission.enclosed):
                self._see(file)
            yield submission

    def _see(self, file: Submission) -> None:
        self.sources.add(file.source)
        source = short_name(file.source)
        content = content_key(file)
        if source in self._named:
            if self._contents.get(source, content) != content:
                self.warnings.append(f"{file.source} has changed since overrides.csv named it. Check that row.")
            self.has_missed_a_copy |= content in self._passed and content not in self._named_as
            self._contents[source] = content
            return
        self._passed.add(content)
        old, says_whose_it_is = self._named_as.get(content), file.sent_as or file.claims or file.name
        if old and (says_whose_it_is or old in self._gone):
            self._overrides.carry_over(old, source)
            self.sources.add(old)
