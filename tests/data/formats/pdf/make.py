"""Make the PDFs in this folder from their sources. Needs TeX Live without cm-super, pandoc, LibreOffice, Chromium."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        work = Path(shutil.copytree(HERE, Path(folder) / "work"))
        office = ["soffice", f"-env:UserInstallation={Path(folder).as_uri()}/office", "--headless", "--convert-to"]
        for command in (
            *(["pdflatex", "-interaction=batchmode", name] for name in ("latex", "latex-bitmap", "latex-columns")),
            ["xelatex", "-interaction=batchmode", "xelatex"],
            ["pandoc", "writer.md", "-o", "writer.docx"],
            [*office, "pdf", "writer.docx"],
            [*office, "pdf:writer_web_pdf_Export", "writer-columns.html"],
        ):
            subprocess.run(command, cwd=work, check=True, capture_output=True)
        for made in work.glob("*.pdf"):
            shutil.copy(made, HERE)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        margin = dict.fromkeys(("left", "top", "right", "bottom"), "0.4in")
        for name in ("browser", "browser-columns"):
            page.set_content((HERE / f"{name}.html").read_text(encoding="utf-8"))
            page.pdf(path=HERE / f"{name}.pdf", margin=margin, display_header_footer=name == "browser")


if __name__ == "__main__":
    main()
