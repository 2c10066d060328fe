"""Writing a zip that is the same for the same content."""

import io
import stat
import zipfile
from collections.abc import Mapping
from pathlib import Path


def to_zip(members: Mapping[str, Path | str]) -> bytes:
    """A zip of files and texts, by member name. A text that starts with `#!` is executable."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in members.items():
            member = zipfile.ZipInfo(name, (2020, 1, 1, 0, 0, 0))
            script = isinstance(content, str) and content.startswith("#!")
            member.create_system, member.external_attr = (
                3,
                (stat.S_IFREG | (0o755 if script else 0o644)) << 16,
            )
            archive.writestr(
                member, content if isinstance(content, str) else content.read_bytes(), zipfile.ZIP_DEFLATED
            )
    return out.getvalue()
