"""From bytes to text, whichever way the file was saved."""

import codecs
import re
import unicodedata
from collections.abc import Collection, Iterator
from itertools import islice
from typing import NamedTuple

from wdmgui.formats.parsing.notes import Guess
from wdmgui.formats.parsing.other_kinds import refuse_other_binary
from wdmgui.network.checks import InputError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins like UTF-16's mark, so it goes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})")
_FIELD = re.compile(rb'[^\n\r\t,;"<>]+')
_FENCED = re.compile(r"\s*```\w*[ \t]*(?=\n)")

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "koi8-r": "Cyrillic, KOI8-R",
    "cp866": "Cyrillic, DOS",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp949": "Korean",
}
_CODE_PAGES = [name for name in ENCODINGS if not name.startswith("utf")]


class Decoded(NamedTuple):
    """A file's text, with "\\n" line ends, and the encoding that it was read in."""

    text: str
    encoding: str


def decode(content: bytes, notes: list[str], expected: Collection[str] = (), encoding: str | None = None) -> Decoded:
    """Unless the `encoding` is given, names that are `expected` in the text help to tell code pages apart."""
    refuse_other_binary(content)
    text, encoding = _in_encoding(content, encoding) if encoding else _decoded(content, notes, expected)
    text = tidy(text)
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))}: holds a zero byte, so this is not a text file")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return Decoded(text, encoding)


def tidy(text: str) -> str:
    """Without what editors add at either end, and the code fence of text copied from a web page."""
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    fence = _FENCED.match(text)
    if fence and text.rstrip().endswith("\n```"):
        return "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text


def lines_of(text: str) -> Iterator[str]:
    """Each line with its line end, without a second copy of the whole text."""
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _in_encoding(content: bytes, encoding: str) -> Decoded:
    try:
        text = content.decode(encoding)
        text.encode()  # some codecs let halves of characters through
    except (LookupError, ValueError) as error:
        if not isinstance(error, UnicodeDecodeError):
            raise InputError(f"{shown(encoding)} is no known encoding; try utf-8 or cp1252") from None
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line}: the text is not in the encoding {encoding}") from None
    return Decoded(text, encoding)


def _decoded(content: bytes, notes: list[str], expected: Collection[str]) -> Decoded:
    marked = _marked_encoding(content) or _unmarked_utf16(content)
    try:
        # UTF-8 goes before a declared encoding: an editor that converts a file leaves the declaration as it was.
        return Decoded(content.decode(marked or "utf-8"), marked or "utf-8")
    except UnicodeDecodeError as error:
        fault = error
    if b"\0" in content and not marked:
        raise InputError("this is not a text file, nor a workbook")
    declared = _DECLARED.match(content)
    if declared and not marked:
        text = _attempt(content, declared[1].decode())
        if text is not None:
            return Decoded(text, declared[1].decode())
    if marked or _mostly_utf8(content):
        before = tidy(content[: fault.start].decode(marked or "utf-8", "replace"))
        encoding = (marked or "utf-8").upper()
        raise InputError(
            f"line {line_at(before, len(before))}: the character after {shown(before[-20:].split(chr(10))[-1])} "
            f"is not {encoding} like the rest of the file; type it again and save the file as UTF-8"
        )
    return _in_code_page(content, notes, expected)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(content: bytes) -> str | None:
    head = content[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _attempt(content: bytes, encoding: str) -> str | None:
    try:
        # What calls itself Latin-1 is as a rule Windows-1252, which has letters where Latin-1 has control codes.
        if codecs.lookup(encoding).name == "iso8859-1":
            return _attempt(content, "cp1252") or content.decode(encoding)
        return None if encoding.lower().startswith(("utf", "ucs")) else content.decode(encoding)
    except (LookupError, ValueError):
        return None


def _mostly_utf8(content: bytes) -> bool:
    runs = [run[0].decode("utf-8", "replace") for run in islice(re.finditer(rb"[\x80-\xff]+", content), 500)]
    return 2 * sum("\ufffd" not in run for run in runs) >= len(runs)


def _in_code_page(content: bytes, notes: list[str], expected: Collection[str]) -> Decoded:
    foreign = (field[0][:200] for field in _FIELD.finditer(content) if not field[0].isascii())
    fields = list(dict.fromkeys(islice(foreign, 2000)))
    sample = b"\n".join(fields)
    names = [unicodedata.normalize("NFC", name).casefold() for name in expected if not name.isascii()]

    def names_found(page: str) -> int:
        text = sample.decode(page, "replace").casefold()
        return sum(name in text for name in names[:200])

    for page in sorted(_likely_pages(sample), key=names_found, reverse=True):
        text = _attempt(content, page)
        if text is not None:
            if not names_found(page):
                example = shown(fields[0].decode(page, "replace").strip())
                notes.append(Guess(f"The file is not UTF-8, so it was read as {page}, which gives {example}."))
            return Decoded(text, page)
    raise InputError("the text is in no encoding that could be recognised; save it as UTF-8")


def _likely_pages(sample: bytes) -> list[str]:
    """All code pages, best first."""
    import chardet

    found = chardet.detect_all(sample, ignore_threshold=True, include_encodings=_CODE_PAGES)
    score = {codecs.lookup(each["encoding"]).name: each["confidence"] for each in found if each["encoding"]}
    # A few names are little for statistics, so the commonest page is favoured where it gives ordinary letters.
    if not re.search("[\ufffd¡-¯±-´¶-¿ðþýŸ]", sample.decode("cp1252", "replace")):
        score["cp1252"] = 2 * score.get("cp1252", 0)
    return sorted(_CODE_PAGES, key=lambda page: -score.get(page, 0))
