"""Who sent each file of a download. The end of a name is the student's own text, so only its start can say."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache

from grader.gradebook.name_index import NameIndex
from grader.intake.submission import Sender
from grader.lms import blackboard, brightspace, canvas, moodle
from grader.lms.prefix import Prefix

_Reader = Callable[[str], Prefix | None]
_READERS: tuple[_Reader, ...] = (moodle.prefix, blackboard.prefix, brightspace.prefix, canvas.prefix)


class Senders:
    """`sources` are all the files that are to be marked. `attached` reads the names that our own web page writes."""

    def __init__(self, sources: Iterable[str], index: NameIndex, attached: _Reader) -> None:
        self._index, self._attached = index, attached
        self._names_in: defaultdict[str, set[str]] = defaultdict(set)
        for source in sources:
            names = source.split("/")
            for at, name in enumerate(names):
                self._names_in["/".join(names[:at])].add(name)
        self._fit = cache(self._how_well_it_fits)

    def of(self, source: str) -> Prefix | None:
        """The outermost name decides, as a student chooses the names inside it."""
        names = source.split("/")
        for at, name in enumerate(names):
            folder = "/".join(names[:at])
            if prefix := self._read(name, folder):
                sender = prefix.sender._replace(download=folder + prefix.sender.download)
                return prefix._replace(sender=sender, is_receipt=prefix.is_receipt and at == len(names) - 1)
        return None

    def _read(self, name: str, folder: str) -> Prefix | None:
        """A name may suit two systems. Then it is the one that explains the whole download, else the shorter prefix."""
        if own := self._attached(name):
            return own
        if blackboard.is_the_download(name):
            return None
        readings = [(read, prefix) for read in _READERS if (prefix := self._believed(read(name)))]
        if len(readings) < 2:
            return readings[0][1] if readings else None
        return max(
            readings, key=lambda each: (self._fit(each[0], folder), self._is_known(each[1].sender), -each[1].length)
        )[1]

    def _believed(self, prefix: Prefix | None) -> Prefix | None:
        if prefix and prefix.needs_the_name:
            return prefix if self._index.find(prefix.sender.id) in self._index.named(prefix.sender.name) else None
        return None if prefix and prefix.needs_the_id and not self._is_known(prefix.sender) else prefix

    def _is_known(self, sender: Sender) -> bool:
        return self._index.sent_by(sender) is not None

    def _how_well_it_fits(self, read: _Reader, folder: str) -> int:
        """How many senders it finds in a folder, if it can read every name there."""
        prefixes = [read(name) for name in self._names_in[folder] - {"index.html"}]
        return len({(each.sender.id, each.sender.name) for each in prefixes if each}) if all(prefixes) else 0
