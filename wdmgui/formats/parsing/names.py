"""Finding the node that a cell names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from wdmgui.network.checks import UNPRINTABLE, InputError, did_you_mean, shown
from wdmgui.network.phrases import listed

_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad]")
_STRAIGHT = str.maketrans("‘’“”–—", "''\"\"--")
_NUMBERED = re.compile(r"(\D*)(\d{1,15})(?:\.0+)?", re.ASCII)
_WITH_EXPONENT = re.compile(r"\d(?:\.\d{1,30})?[eE]\+0\d", re.ASCII)
_WHOLE = re.compile(r"0*(\d{1,15})(?:\.0+)?", re.ASCII)


def clean(name: str) -> str:
    """A name from a file, on one line and without stray spaces."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", UNPRINTABLE.sub(" ", name))).split())


def clean_prose(text: str) -> str:
    return "\n".join(map(clean, text.splitlines())).strip()


def folded(name: str) -> str:
    """A key that is equal for two spellings of one name. A spreadsheet turns 07 into 7, and a script into 7.0."""
    name = unicodedata.normalize("NFKC", clean(name)).translate(_STRAIGHT).casefold()
    whole = _WHOLE.fullmatch(without_exponent(name))
    return whole[1] if whole else name


def without_exponent(name: str) -> str:
    """NumPy and spreadsheets may write node 12 as 1.200000e+01. Any other name is left as it is."""
    if _WITH_EXPONENT.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return name


def in_numeric_order(names: Iterable[str]) -> list[str]:
    """Sorted if the names are numbered, like 1, 2, 10 or N1, N2, N10; otherwise as they come."""
    parts = {name: _NUMBERED.fullmatch(name) for name in names}
    numbers = {name: int(part[2]) for name, part in parts.items() if part}
    if len(numbers) < len(parts) or len({part[1].casefold() for part in parts.values() if part}) > 1:
        return list(parts)
    return sorted(numbers, key=numbers.__getitem__)


class NodeNames:
    """The nodes of a network, found by name: as written if there is one, else ignoring case and stray spaces."""

    def __init__(self, ids: Iterable[str] = ()) -> None:
        self.ids = list(ids)
        self._matches: dict[str, list[str]] = {node: [node] for node in self.ids}
        self._by_fold: dict[str, list[str]] = defaultdict(list)
        for node in self.ids:
            self._by_fold[folded(node)].append(node)

    def _matching(self, text: str) -> list[str]:
        if text not in self._matches:
            self._matches[text] = self._by_fold.get(folded(text), [])
        return self._matches[text]

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and bool(self._matching(text))

    def find(self, text: str) -> str:
        matches = self._matching(text)
        if len(matches) == 1:
            return matches[0]
        if matches:
            raise InputError(f"{shown(text)} could be node {listed([shown(node) for node in matches], 'or')}")
        if not text:
            raise InputError("the name of a node is missing")
        raise InputError(f"there is no node {shown(text)}{did_you_mean(text, self.ids)}")

    def are_in_a_row(self, texts: Sequence[str]) -> bool:
        """Whether these name nodes that follow one another in the network."""
        if not texts or not all(text in self for text in texts):
            return False
        nodes = [self._matching(text)[0] for text in texts]
        start = self.ids.index(nodes[0])
        return nodes == self.ids[start : start + len(nodes)]

    @cached_property
    def most_words(self) -> int:
        return max((len(node.split()) for node in self.ids), default=1)
