"""Names so alike that they may be one node, spelt two ways."""

import re
import unicodedata
from collections import Counter

from wdmgui.formats.importing.model import ParsedLink, ParsedNetwork
from wdmgui.formats.parsing.notes import Guess
from wdmgui.network.checks import shown
from wdmgui.network.phrases import listed


def note_near_twins(parsed: ParsedNetwork, links: list[ParsedLink]) -> None:
    """Twins differ in case, accents or punctuation. Where only links name the nodes, a spur may be a typing slip."""
    degree = Counter(end for link in links for end in (link.a, link.b))
    first_with: dict[str, str] = {}
    twins: dict[tuple[str, str], None] = {}
    for key, node in parsed.nodes.items():
        bare = _bare(node.name)
        for spelling in [bare, *(() if parsed.lists_nodes else _less_a_letter(bare))] if bare else ():
            other = first_with.setdefault(spelling, key)
            name = parsed.nodes[other].name
            if name != node.name and (_bare(name) == bare or 1 in (degree[key], degree[other])):
                twins[name, node.name] = None
    if twins:
        pairs = listed([f"{shown(a)} beside {shown(b)}" for a, b in twins], most=4)
        parsed.notes.append(Guess(f"Some names are nearly the same, and were kept as separate nodes: {pairs}."))


def _bare(name: str) -> str:
    """Without case, accents and punctuation, except the punctuation of numbers: 1.11 is not 11.1."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name[:100]).casefold())
    return "".join(re.findall(r"^-(?=\d)|\d[\W_]+(?=\d)|[^\W_]", letters))


def _less_a_letter(bare: str) -> list[str]:
    """Short names, numbers and the last letter are left alone, since they tell many real nodes apart."""
    return [bare[:i] + bare[i + 1 :] for i in range(1, len(bare) - 1)] if len(bare) > 4 and bare.isalpha() else []
