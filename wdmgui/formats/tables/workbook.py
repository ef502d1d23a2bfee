"""Excel workbooks: .xlsx and the older .xls read as tables, and .xlsx written from them."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from itertools import repeat
from typing import Any

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.numbers import StoredNumber, is_number
from wdmgui.formats.tables.table import MergedCell, Row, Table
from wdmgui.network.checks import InputError

_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)\s*+(?!<(?:\w+:)?v>[^<])")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})""")
_STRICT_NAMESPACES = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
    b"http://purl.oclc.org/ooxml/drawingml/main": b"http://schemas.openxmlformats.org/drawingml/2006/main",
}
"""Excel's "Strict Open XML" differs from the usual kind, for our purposes, only in these names."""
_XLS = b"\xd0\xcf\x11\xe0"
_MOST_MERGED = 1_000_000
_LAST_ROW = 1 << 20


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", _XLS))


def read_workbook(content: bytes) -> list[Table]:
    """The visible sheets that have something in them."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions, which are not read
            tables = list(_xls_tables(content) if content.startswith(_XLS) else _xlsx_tables(content))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise
        if content.startswith(_XLS):
            cause = "this Office file is damaged, has a password or is no workbook; save it as .xlsx or CSV"
            raise InputError(cause) from None
        raise InputError(f"the workbook is damaged or cut short ({str(error).partition(chr(10))[0][:120]})") from None
    if not tables:
        raise InputError("the workbook is empty")
    return tables


def _inspect(content: bytes) -> tuple[bool, dict[str, list[bytes]]]:
    """Refuse what is no workbook or inflates hugely.

    Returns what openpyxl's quick mode hides: whether a formula has no saved value, and each part's merged cells.
    """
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
            if "content.xml" in archive.namelist():
                raise InputError("this seems to be an OpenDocument file, such as .ods; save it as .xlsx or CSV")
            raise InputError("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx or CSV")
        found = False
        merged = {}
        for part in parts:
            xml = archive.read(part)
            if b"<!DOCTYPE" in xml[:10_000]:
                raise InputError(f"{part.filename}: XML entities are not allowed")
            found = found or bool(b"f>" in xml and _FORMULA_WITHOUT_VALUE.search(xml))
            merged[part.filename] = _MERGED.findall(xml) if b"mergeCell" in xml else []
        return found, merged


def _without_strict_names(content: bytes) -> bytes:
    """openpyxl finds no sheets in a strict workbook, so such a one is packed again under the usual names."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        books = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
        if not any(b"purl.oclc.org/ooxml" in xml for xml in books):
            return content
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as repacked:
            for name in archive.namelist():
                xml = archive.read(name).replace(b' conformance="strict"', b"")
                for strict, usual in _STRICT_NAMESPACES.items():
                    xml = xml.replace(strict, usual)
                repacked.writestr(name, xml)
    return buffer.getvalue()


def _xlsx_tables(content: bytes) -> Iterator[Table]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    formulas_matter, merged = _inspect(content)
    content = _without_strict_names(content)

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
                ranges = (range_boundaries(cells.decode()) for cells in merged.get(sheet._worksheet_path, ()))
                yield _table(sheet.title, rows, ranges, exported=book.properties.creator == "wdmgui")


def _xls_tables(content: bytes) -> Iterator[Table]:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#N/A")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return f"a date ({cell.value:g})"
        return _text(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)

    cells_left = limits.MOST_CELLS
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    with xlrd.open_workbook(file_contents=content, **options) as book:
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            cells_left -= sum(map(sheet.row_len, range(sheet.nrows)))
            if cells_left < 0:
                raise InputError(f"sheet {sheet.name!r}: too many cells; the limit is {limits.MOST_CELLS:,}")
            lines = (Row(number, list(map(text, cells))) for number, cells in enumerate(sheet.get_rows(), 1))
            rows = [row for row in lines if any(row.cells)]
            if rows and not sheet.visibility:
                ranges = ((left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells)
                yield _table(sheet.name, rows, ranges)
            book.unload_sheet(index)


def _table(title: str, rows: list[Row], ranges: Iterable[tuple[int, int, int, int]], exported: bool = False) -> Table:
    """`ranges` are the merged cells: left, top, right and bottom, counted from 1."""
    numbers = [row.number for row in rows]
    width = max(len(row.cells) for row in rows)
    merged: dict[int, list[MergedCell]] = defaultdict(list)
    cells_left = _MOST_MERGED
    for left, top, right, bottom in ranges:
        first = bisect_left(numbers, top)
        last = bisect_right(numbers, bottom)
        if first == last or numbers[first] != top:
            continue
        # A number counts in every column that it spans; text that spans columns is a title or a remark.
        columns = range(left - 1, min(right, width) if is_number(rows[first].at(left - 1)) else left)
        cells_left -= (last - first) * max(1, len(columns))
        if cells_left < 0:
            raise InputError(f"sheet {title!r}: too many merged cells; the limit is {_MOST_MERGED:,}")
        for number in numbers[first:last]:
            merged[number] += (MergedCell(column, top, left - 1) for column in columns)
    return Table(rows, numbers[-1], sheet=title, row_word="row", merged=dict(merged), exported=exported)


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
    bold = Font("Calibri", 11, bold=True)
    shade = PatternFill("solid", fgColor="E8EDF4")

    def cell_of(sheet: Any, value: object, header: bool) -> Any:
        cell = WriteOnlyCell(sheet, value)
        if isinstance(value, str):
            cell.data_type = "s"  # or else a name that begins with = becomes a formula
            if value.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True  # and it stays text when someone edits the cell
        elif isinstance(value, float):
            cell.value = repr(value)
            cell.data_type = "n"  # openpyxl itself would drop the 17th digit
        if header:
            cell.font = bold
            cell.fill = shade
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
