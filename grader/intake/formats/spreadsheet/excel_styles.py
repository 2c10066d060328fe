"""The look and number format of each cell style in an xlsx workbook."""

from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from grader.intake.formats.document import Style
from grader.intake.formats.office.looks import BLACK, SOME_COLOUR, WHITE, Changes, Look, colour, mixed
from grader.intake.formats.office.package import is_on, setting, whole
from grader.intake.formats.spreadsheet.workbook import number_text

# A theme lists dark before light, and cells count light before dark.
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{number}" for number in range(1, 7)), "hlink", "folHlink")
_SHIFTS = {"superscript": Style.RAISED, "subscript": Style.LOWERED}
_FORMAT_LENGTH = 255


class CellStyle(NamedTuple):
    look: Look = Look(ink=BLACK)
    number_format: str = "General"


def cell_style(look: Look, number_format: str) -> CellStyle:
    """The format `;;;` is the usual way to hide what a cell holds."""
    is_blanked = number_format.startswith(";") and not number_format.strip(";")
    return CellStyle(look._replace(hidden=is_blanked), number_format[:_FORMAT_LENGTH])


def value_text(value: float, number_format: str, from_1904: bool) -> str:
    """A number, or the date or time that its format makes of it."""
    is_date, is_duration = _kind(number_format)
    if not is_date:
        return number_text(value, number_format)
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    try:
        moment = from_excel(value, MAC_EPOCH if from_1904 else WINDOWS_EPOCH, timedelta=is_duration)
    except (OverflowError, ValueError):
        return "#VALUE!"
    return moment.isoformat(" ", "seconds") if isinstance(moment, datetime) else str(moment)


@lru_cache(maxsize=256)
def _kind(number_format: str) -> tuple[bool, bool]:
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format

    return is_date_format(number_format), is_timedelta_format(number_format)


class Styles:
    def __init__(self, root: Element, theme: Element) -> None:
        from openpyxl.styles.colors import COLOR_INDEX
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        palette = [entry.get("rgb") for entry in root.iterfind("colors/indexedColors/*")] or COLOR_INDEX
        self._palette = dict(enumerate(map(colour, palette[:64])))
        self._theme = {0: WHITE, 1: BLACK, **_theme_colours(theme)}
        formats = {whole(item.get("numFmtId")): item.get("formatCode", "") for item in root.iterfind("numFmts/*")}
        formats = {**BUILTIN_FORMATS, **formats}
        fonts = dict(enumerate(map(self.font, root.iterfind("fonts/font"))))
        fills = dict(enumerate(map(self._fill, root.iterfind("fills/fill"))))
        boxes = dict(enumerate(map(_is_box, root.iterfind("borders/border"))))
        self.cells: dict[str, CellStyle] = {}
        for at, style in enumerate(root.iterfind("cellXfs/xf")):
            font, fill, border, number = (
                whole(style.get(f"{part}Id")) for part in ("font", "fill", "border", "numFmt")
            )
            look = Look(fill=fills.get(fill), framed=boxes.get(border, False), **fonts.get(font, {}))
            self.cells[str(at)] = cell_style(look, formats.get(number, "General"))

    def font(self, element: Element) -> Changes:
        """A font, which leaves nothing to inherit. Excel's automatic colour is black on any fill."""
        ink = self._colour(element.find("color"))
        return {
            "bold": is_on(element.find("b")),
            "underlined": is_on(element.find("u")),
            "struck": is_on(element.find("strike")),
            "shift": _SHIFTS.get(setting(element, "vertAlign"), Style.PLAIN),
            "points": float(setting(element, "sz", "11")),
            "font": (setting(element, "name") or setting(element, "rFont"))[:50],
            "ink": BLACK if ink is None else ink,
        }

    def _fill(self, element: Element) -> int | None:
        pattern = element.find("patternFill")
        if pattern is None:
            return SOME_COLOUR if len(element) else None
        return self._colour(pattern.find("fgColor")) if pattern.get("patternType") == "solid" else None

    def _colour(self, element: Element | None) -> int | None:
        if element is None:
            return None
        if "theme" in element.attrib:
            base: int | None = self._theme.get(whole(element.get("theme")), SOME_COLOUR)
        else:
            base = (
                colour(element.get("rgb"))
                if element.get("rgb")
                else self._palette.get(whole(element.get("indexed"), -1))
            )
        tint = float(element.get("tint", "0"))
        return None if base is None else mixed(base, WHITE if tint > 0 else BLACK, abs(tint))


def _theme_colours(theme: Element) -> dict[int, int]:
    entries = (theme.find(f"themeElements/clrScheme/{name}/*") for name in _THEME_ORDER)
    colours = (None if entry is None else colour(entry.get("lastClr") or entry.get("val")) for entry in entries)
    return {at: found for at, found in enumerate(colours) if found is not None}


def _is_box(border: Element) -> bool:
    """A box round `Q | 768 | W` gives the number's own cell only a top and a bottom."""
    return {side.tag for side in border if side.get("style", "none") != "none"} >= {"top", "bottom"}
