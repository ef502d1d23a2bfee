"""Excel workbooks (.xlsx), read as tables and written from them."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from itertools import repeat
from typing import Any

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.numbers import StoredNumber
from wdmgui.formats.tables.table import Row, Table
from wdmgui.network.checks import InputError

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*+(?!<(?:\w+:)?v>[^<])")
_LAST_ROW = 1 << 20


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


def read_workbook(content: bytes) -> list[Table]:
    """The visible sheets that have something in them."""
    try:
        formulas_matter = _inspect(content)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
            tables = list(_tables(content, formulas_matter))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise
        raise InputError(f"the workbook is damaged or cut short ({str(error).splitlines()[0][:120]})") from None
    if not tables:
        raise InputError("the workbook is empty")
    return tables


def _inspect(content: bytes) -> bool:
    """Refuse what is no workbook or inflates hugely. Returns whether some formula has no saved value."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never yields more than a part's stated size, so the sum can be trusted.
        size = sum(part.file_size for part in archive.infolist())
        if size > min(limits.MOST_UNPACKED_BYTES, max(limits.MOST_INFLATION * len(content), 10 * limits.MEGABYTE)):
            raise InputError(
                f"the workbook unpacks to {size / limits.MEGABYTE:,.0f} MB; the limit is "
                f"{limits.MOST_UNPACKED_BYTES // limits.MEGABYTE} MB, and {limits.MOST_INFLATION} times its own size"
            )
        parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
        if not any("workbook" in part.filename and part.filename.endswith(".xml") for part in parts):
            raise InputError("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx or CSV")
        found = False
        for part in parts:
            xml = archive.read(part)
            if b"<!DOCTYPE" in xml[:10_000]:
                raise InputError(f"{part.filename}: XML entities are not allowed")
            found = found or bool(b"f>" in xml and _FORMULA_WITHOUT_VALUE.search(xml))
        return found


def _tables(content: bytes, formulas_matter: bool) -> Iterator[Table]:
    from openpyxl import load_workbook

    def opened(values: bool) -> Any:
        return closing(load_workbook(io.BytesIO(content), read_only=True, data_only=values, keep_links=False))

    cells_left = limits.MOST_CELLS
    with opened(values=True) as book, opened(values=False) if formulas_matter else closing(book) as formulas:
        for sheet, twin in zip(book.worksheets, formulas.worksheets, strict=True):
            if sheet.sheet_state != "visible":
                continue
            rows = []
            written: Iterator[Any] = _rows(twin) if formulas_matter else repeat(())
            for number, (values, sources) in enumerate(zip(_rows(sheet), written, strict=False), 1):
                cells_left -= len(values)
                if cells_left < 0 or number > _LAST_ROW:
                    raise InputError(f"sheet {sheet.title!r}: too many cells; the limit is {limits.MOST_CELLS:,}")
                # A formula that was never calculated must not pass for an empty cell.
                cells = [_text(cell.value) for cell in values]
                for column, source in enumerate(sources):
                    if source.data_type == "f" and values[column].value is None and values[column].data_type != "str":
                        cells[column] = source.value if isinstance(source.value, str) else "=…"
                if any(cells):
                    rows.append(Row(number, cells))
            if rows:
                yield Table(rows, rows[-1].number, sheet=sheet.title, row_word="row")


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet states is often wrong
    return sheet.iter_rows()


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(repr(value).removesuffix(".0"))
    return str(value).strip()


def write_workbook(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """One sheet for each table, whose first row is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    book.properties.creator = "wdmgui"
    bold, shade = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="E8EDF4")

    def cell_of(sheet: Any, value: object, header: bool) -> Any:
        cell = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            cell.data_type = "s"  # or else a name that begins with = becomes a formula
            if value.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True  # and it stays text when someone edits the cell
        elif isinstance(value, float):
            cell.value, cell.data_type = repr(value), "n"  # openpyxl itself would drop the 17th digit
        if header:
            cell.font, cell.fill = bold, shade
        return cell

    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for column, values in enumerate(zip(*rows[:200], strict=True), 1):
            longest = max(len(value) if isinstance(value, str) else 0 for value in values)
            sheet.column_dimensions[get_column_letter(column)].width = min(60, max(10, longest + 3))
        for index, row in enumerate(rows):
            sheet.append([None if value in ("", None) else cell_of(sheet, value, index == 0) for value in row])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
