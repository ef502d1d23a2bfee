"""How large an input may be, and reading a file within that size."""

import os
import re
import stat

from wdmgui.network.checks import InputError

MEGABYTE = 1 << 20
MOST_BYTES = 50 * MEGABYTE
MOST_NODES = 2_000
MOST_WDM_BYTES = 500 * MEGABYTE
MOST_WDM_NODES = 20_000
"""Our own files may be larger than imports, since work grows after it is imported. Saving keeps to these limits too."""
MOST_LINKS = 1_000_000
"""Where a few bytes can stand for many links: in a matrix, Pajek and dot."""
DEEPEST = 64
"""Levels of nesting in JSON, XML, GML, dot and SNDlib."""
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_INFLATION = 200
"""Real workbooks unpack to between 5 and 30 times their size."""
MOST_CELLS = 30_000_000
MOST_COLUMNS = 16_384
"""As in a spreadsheet."""

TOO_DEEP = f"nested more than {DEEPEST} levels deep, which is the limit"
TOO_MANY_NODES = f"too many nodes: the limit is {MOST_NODES:,}"


_WDM_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"format"\s*:\s*"wdmgui"')


def check_size(size: int, most: int = MOST_BYTES) -> None:
    if size > most:
        raise InputError(f"too large: {size / MEGABYTE:,.1f} MB, and the limit is {most // MEGABYTE} MB")


def check_node_count(count: int, most: int = MOST_NODES) -> None:
    if count > most:
        raise InputError(f"too many nodes: the limit is {most:,}")


def check_link_count(count: int) -> None:
    if count > MOST_LINKS:
        raise InputError(f"too many links: the limit is {MOST_LINKS:,}")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content. One that is too large is refused unread."""
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise InputError("cannot be read: it is a folder, not a file")
        with open(path, "rb") as file:
            most = MOST_WDM_BYTES if _WDM_START.match(file.peek(200)) else MOST_BYTES
            check_size(status.st_size, most)
            content = file.read() if status.st_size else file.read(most + 1)  # a pipe does not state its size
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    check_size(len(content), most)
    return content
