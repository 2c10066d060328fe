"""What the next page is to say of something that was done. Its address carries the key, so that tabs do not mix."""

import secrets
from collections import OrderedDict
from collections.abc import Sequence
from typing import NamedTuple

from grader.jobs.deciding import Edit

_MOST_KEPT = 5_000


class Notice(NamedTuple):
    """`files` can be downloaded. Undoing the `edit` leads `back` to where it was made, with the notice `before`."""

    lines: Sequence[str] = ()
    warnings: Sequence[str] = ()
    files: Sequence[str] = ()
    edit: Edit | None = None
    back: str = ""
    before: str = ""


class Notices:
    def __init__(self) -> None:
        self._kept: OrderedDict[str, Notice] = OrderedDict()

    def add(self, notice: Notice) -> str:
        self._kept[key := secrets.token_hex(6)] = notice
        if len(self._kept) > _MOST_KEPT:
            self._kept.popitem(last=False)
        return key

    def get(self, key: str) -> Notice | None:
        return self._kept.get(key)
