"""How much input is accepted. docs/limits.md states the same figures."""

from grader.files.errors import InputError

MB = 1_000_000

FILE_BYTES = 20 * MB
KEPT_BYTES = 200 * MB
TEXT_BYTES = 1 * MB
ANSWER_FILE_LINES = 5_000
ZIP_BYTES = 2_000 * MB
ZIP_MEMBERS = 50_000
ZIP_UNPACKED_BYTES = 2_000 * MB
ZIP_GROWTH = 200
OFFICE_UNPACKED_BYTES = 50 * MB
DOCUMENT_XML_BYTES = 5 * MB
PAGE_NUMBERS = 10_000
PDF_PAGES = 60
SCAN_PAGES = 3_000
READER_SECONDS = 5
READER_MEMORY_BYTES = 1_000 * MB
TABLE_ROWS = 500_000
TABLE_COLUMNS = 2_000
TABLE_CELLS = 3_000_000
YAML_DEPTH = 20
YAML_ALIASES = 100
YAML_VALUES = 50_000
ANSWER_LENGTH = 300
COMMENT_LENGTH = 2_000
ID_LENGTH = 200
ATTACHMENTS = 20
ATTACHED_BYTES = 100 * MB
ATTACHED_AT_ONCE_BYTES = 50 * MB


def check_size(size: int, limit: int, place: object = "", what: str = "the file") -> None:
    """Refuse something that is too big, before it is read."""
    if size > limit:
        raise InputError(
            f"{what} is {size / MB:.1f} MB, over the limit of {limit // MB} MB. Use a smaller file.", place
        )
