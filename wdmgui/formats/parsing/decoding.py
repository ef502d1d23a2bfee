"""From bytes to text, whichever way the file was saved."""

import codecs
import locale
import re
import unicodedata
from collections.abc import Collection
from itertools import islice

from wdmgui.network.checks import InputError, shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins like UTF-16's mark, so it goes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": "this is an old or password-protected Office file; save it as .xlsx or CSV, with no password",
    b"\x1f\x8b": "this file is compressed with gzip; unpack it first",
    b"%PDF-": "this is a PDF file, which holds no network or table that can be read",
    b"{\\rtf": "this is rich text (RTF); save it as plain text",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]{1,40})")
_FOREIGN_RUN = re.compile(rb"[\x80-\xff][A-Za-z\x80-\xff]{0,40}")
_LEADING_LETTERS = re.compile(rb"[A-Za-z]*\Z")
_FENCED = re.compile(r"\s*```\w*[ \t]*(?=\n)")

# For each Windows code page, the alphabets of the languages that use it; the commonest first.
_LATIN_PAGES = {
    "cp1252": ("äöüßé", "àâçèéêëîïôùûüœ", "áéíñóúüàèòçï", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "æøåé"),
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğı\u0307öşüâ",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
}
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950")
_EVERYDAY_SIGNS = set("–—‘’“”„«»…€°µ×·\xa0")


def decode(content: bytes, notes: list[str], expected: Collection[str] = ()) -> str:
    """The text, with "\\n" line ends. Names that are `expected` in it help to tell code pages apart."""
    for start, message in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(message)
    text = tidy(_decoded(content, notes, expected))
    if "\0" in text:
        raise InputError(f"line {line_at(text, text.index(chr(0)))}: holds a zero byte, so this is not a text file")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def tidy(text: str) -> str:
    """Without what editors add at either end, and the code fence of text copied from a web page."""
    text = text.lstrip("\ufeff").rstrip("\0\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if (fence := _FENCED.match(text)) and text.rstrip().endswith("\n```"):
        return "\n" * fence[0].count("\n") + text[fence.end() :].rstrip().removesuffix("```")
    return text


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _decoded(content: bytes, notes: list[str], expected: Collection[str]) -> str:
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None) or _unmarked_utf16(content)
    try:
        # UTF-8 goes before a declared encoding: an editor that converts a file leaves the declaration as it was.
        return content.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        fault = error
    if b"\0" in content and not marked:
        raise InputError("this is not a text file, nor a workbook")
    if not marked and (declared := _DECLARED.match(content)):
        text = _attempt(content, declared[1].decode())
        if text is not None:
            return text
    if marked or _mostly_utf8(content):
        before = tidy(content[: fault.start].decode(marked or "utf-8", "replace"))
        encoding = (marked or "utf-8").upper()
        raise InputError(
            f"line {line_at(before, len(before))}: the character after {shown(before[-20:].split(chr(10))[-1])} "
            f"is not {encoding} like the rest of the file; type it again and save the file as UTF-8"
        )
    return _in_code_page(content, notes, expected)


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


def _in_code_page(content: bytes, notes: list[str], expected: Collection[str]) -> str:
    words = list(dict.fromkeys(_word_at(content, run) for run in islice(_FOREIGN_RUN.finditer(content), 2000)))
    head = content[:200_000]
    names = [unicodedata.normalize("NFC", name).casefold() for name in expected if not name.isascii()]

    def names_found(page: str) -> int:
        text = head.decode(page, "replace").casefold()
        return sum(name in text for name in names[:200])

    pages = sorted(_likely_pages(words), key=names_found, reverse=True)
    for page in pages:
        if (text := _attempt(content, page)) is not None:
            if not names_found(page):
                notes.append(
                    f"The file is not UTF-8, so it was read in the Windows code page {page}, which gives "
                    f"{shown(words[0].decode(page, 'replace'))}. If that is wrong, save it as UTF-8."
                )
            return text
    raise InputError("the text is in no encoding that could be recognised; save it as UTF-8")


def _word_at(content: bytes, run: re.Match[bytes]) -> bytes:
    before = _LEADING_LETTERS.search(content[max(0, run.start() - 20) : run.start()])
    return (before[0] if before else b"") + run[0]


def _likely_pages(words: list[bytes]) -> list[str]:
    """All code pages, best first. A few accented names are too little for statistics, so alphabets judge those."""
    sample = b" ".join(words)

    def rank(page: str) -> tuple[int, bool, int]:
        """Word by word; then this computer's own page, or Western European; then as one language throughout."""
        by_word = sum(_misfits(word, page) for word in words)
        return by_word, page != locale.getencoding(), -1 if page == "cp1252" else _misfits(sample, page)

    latin = sorted(_LATIN_PAGES, key=rank)
    if sum(byte > 127 for byte in sample) < 0.5 * len(sample.replace(b" ", b"")) or not rank(latin[0])[0]:
        return [*latin, *_OTHER_PAGES]
    from charset_normalizer import from_bytes

    guesses = [match.encoding for match in from_bytes(sample, cp_isolation=list(_OTHER_PAGES))]
    return list(dict.fromkeys([*guesses, *latin, *_OTHER_PAGES]))


def _misfits(sample: bytes, page: str) -> int:
    """How many characters do not belong, in the language of the code page that fits best."""
    text = sample.decode(page, "replace").lower()
    foreign = [char for char in text if not char.isascii() and char not in _EVERYDAY_SIGNS]
    strange = min(sum(char not in alphabet for char in foreign) for alphabet in _LATIN_PAGES[page])
    return strange + len(re.findall(r"[^\x00-\x7f]{4}", text))
