"""Files for the browser: pictures of students' pages, our own reports, and downloads."""

import io
import tempfile
import zipfile
from pathlib import Path

from flask import abort, request, send_file, send_from_directory
from werkzeug.wrappers import Response

from grader.jobs.showing import original, picture
from grader.web.instructor.site import Site

_PRIVATE_DOWNLOADS = ("class-sheets.pdf", "answer-key.pdf", "mail-merge.csv")
_UNTYPED = "application/octet-stream"


class FilePages:
    def __init__(self, site: Site) -> None:
        self._workspace, self._folder = site.workspace, site.folder

    def picture(self) -> Response:
        arguments = request.args
        number, turns = max(1, arguments.get("page", 1, int)), arguments.get("turns", 0, int) % 4
        jpeg = picture(self._workspace.assignment, arguments["source"], number, turns, arguments.get("box", ""))
        return Response(jpeg, mimetype="image/jpeg")

    def original(self) -> Response:
        """To be saved, never shown: it may be a page with a script."""
        upload = original(self._workspace.assignment, request.args["source"])
        name = "".join(filter(str.isprintable, upload.source.rpartition("/")[2]))
        content = upload.path.resolve() if upload.path else io.BytesIO(upload.read())
        return send_file(content, _UNTYPED, as_attachment=True, download_name=name)

    def result(self, name: str) -> Response:
        """The instructor may have put other files among the results."""
        if name != "class-report.html" and not (name.startswith("feedback/") and name.endswith(".html")):
            abort(404)
        return _from(self._folder.results, name, as_attachment=False)

    def exported(self, name: str) -> Response:
        return _from(self._folder.export, name)

    def handout(self, name: str) -> Response:
        if name in _PRIVATE_DOWNLOADS:
            return _from(self._folder.private, name)
        return self._sheets() if name == "sheets.zip" else abort(404)

    def _sheets(self) -> Response:
        assignment, issued = self._workspace.assignment, self._folder.issued
        content = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for student in assignment.students:
                for path in sorted((issued / assignment.record.students[student.id].folder).glob("[!.]*")):
                    archive.write(path, path.relative_to(issued))
        content.seek(0)
        return send_file(content, "application/zip", as_attachment=True, download_name="sheets.zip")


def _from(folder: Path, name: str, as_attachment: bool = True) -> Response:
    return send_from_directory(folder.resolve(), name, as_attachment=as_attachment)
