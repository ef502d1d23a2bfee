"""Tables as text: separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.decoding import lines_of
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.parsing.numbers import DecimalHint, is_number
from wdmgui.formats.tables.table import Row, Table
from wdmgui.network.checks import InputError

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
_DECIMAL_HINTS = {
    ",": DecimalHint.POINT,
    ";": DecimalHint.COMMA_IF_WRITTEN,
    " ": DecimalHint.POINT_IF_WRITTEN,
    "|": DecimalHint.POINT_IF_WRITTEN,
}
_STATED = re.compile(r'"?sep=(.)"?[^\w\n]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_COMMA_BY_TEXT = re.compile(r"(?<!\d),|,(?!\d)")
_COMMENT = re.compile(r"#+(?![\d#]|[A-Z/0]+[!?]|N/A)\s*")  # neither "#1" nor a spreadsheet's "#REF!"
_RULE = re.compile(r":?[-=]{3,}:?")
_WORD = re.compile(r'"((?:[^"]|"")*+)"(?![^ \t])|([^ \t]+)')
_GAP = re.compile(r"[ \t]{2,}|\t")
_FORMULA_START = re.compile(r"'*[=+\-@]")


def read_delimited(text: str, names: NodeNames, separator: str | None = None) -> Table:
    """`names` keeps a name that holds a space, or begins with #, in one piece."""
    if stated := _STATED.match(text):
        separator = separator or stated[1]
        text = "\n" + text[stated.end() :]
    separator = separator or _separator(text)
    rows = []
    height = 0
    lines = _words(text, names) if separator == " " else _fields(text, separator)
    for height, written in lines:
        if len(written) > limits.MOST_COLUMNS:
            raise InputError(f"line {height}: too many columns: the limit is {limits.MOST_COLUMNS:,}")
        cells = [_unguarded(cell) if cell[:1] == "'" else cell for cell in map(str.strip, written)]
        if not any(cells):
            continue
        first = cells[0]
        if first[:1] in ":-=" and separator in " |" and _is_rule(cells):
            continue  # the line under the header of a table in Markdown or plain text
        comment = first[:1] == "#" and first not in names and _COMMENT.match(first)
        heads_row_numbers = first == "#" and separator != " "
        if comment and not heads_row_numbers:
            rest = first[comment.end() :]
            uncommented = [rest, *cells[1:]] if rest else cells[1:]
            if any(uncommented):
                rows.append(Row(height, uncommented, comment=first))
        else:
            rows.append(Row(height, cells))
    return Table(rows, height, _DECIMAL_HINTS.get(separator, DecimalHint.UNKNOWN), separator=separator)


def write_csv(rows: Iterable[Sequence[object]]) -> bytes:
    """With a byte-order mark, without which Excel does not take it for UTF-8."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_guarded, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guarded(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell.lstrip()) else cell


def _unguarded(cell: str) -> str:
    return cell[1:].lstrip() if _FORMULA_START.match(cell[1:].lstrip()) else cell


def _is_rule(cells: list[str]) -> bool:
    return all(_RULE.fullmatch(cell) for cell in cells if cell)


def _separator(text: str) -> str:
    lines = [line for line in _QUOTED.sub("q", text[:300_000]).split("\n") if line.strip()][:200]
    lines = [line for line in lines if not line.startswith("# ")] or lines
    with_commas = [line for line in lines if "," in line]
    beside_text = sum(len(_COMMA_BY_TEXT.findall(line)) > 1 for line in with_commas)
    for separator in "\t;|":
        # A tab after a comma or semicolon, or at the end of the line, only lines the columns up.
        count = sum(separator in re.sub(r"(?<=[,;])\t+", "", line.rstrip()) for line in lines)
        outweighs_commas = count >= beside_text and 2 * count > len(with_commas)
        is_common = 4 * count > len(lines)
        if outweighs_commas and is_common:
            return separator
    in_numbers = sum(map(_has_commas_only_in_numbers, with_commas))
    commas_separate = 3 * in_numbers < 2 * len(with_commas)
    commas_are_common = 4 * len(with_commas) > len(lines)
    return "," if commas_separate and commas_are_common else " "


def _has_commas_only_in_numbers(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and all(is_number(word) for word in words if "," in word)


def _fields(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines_of(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(cell.count("\n") > 2 or _spans_rows(cell, separator) for cell in cells):
                raise InputError(f"line {line}: a quotation mark is opened and not closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"line {line}: a cell is far too long, or a quotation mark is not closed") from None


def _spans_rows(cell: str, separator: str) -> bool:
    return cell.endswith("\n") and separator in cell


def _words(text: str, names: NodeNames) -> Iterator[tuple[int, list[str]]]:
    aligned = not names.ids and _is_aligned(text)
    for number, line in enumerate(map(str.strip, lines_of(text)), 1):
        if aligned:
            words = _GAP.split(line)
        elif '"' in line:
            words = [quoted.replace('""', '"') or bare for quoted, bare in _WORD.findall(line)]
        else:
            words = [word for word in line.replace("\t", " ").split(" ") if word]
        yield number, _joined(words, names) if names.most_words > 1 else words


def _is_aligned(text: str) -> bool:
    """Whether wide gaps part the columns, so that single spaces lie inside names."""
    lines = [line.strip() for line in text[:100_000].split("\n")[:200] if line.strip()]
    widths = {len(_GAP.split(line)) for line in lines[len(lines) // 4 :]}
    gaps_give_even_columns = len(widths) == 1 and widths != {1}
    word_counts = {len(line.split()) for line in lines}
    return '"' not in text and gaps_give_even_columns and len(word_counts) > 1


def _joined(words: list[str], names: NodeNames) -> list[str]:
    """Runs of words that spell the name of a node become one cell."""
    cells = []
    start = 0
    while start < len(words):
        longest = 1 if is_number(words[start]) else min(names.most_words, len(words) - start)
        length = next((n for n in range(longest, 1, -1) if " ".join(words[start : start + n]) in names), 1)
        cells.append(" ".join(words[start : start + length]))
        start += length
    return cells
