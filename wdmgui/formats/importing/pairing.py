"""From the links that a file lists to two-way links."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import replace

from wdmgui.formats.importing.model import Direction, ParsedLink
from wdmgui.formats.parsing.notes import Guess
from wdmgui.network.checks import shown
from wdmgui.network.phrases import counted, listed


def two_way_links(stated: list[ParsedLink], direction: Direction, notes: list[str]) -> list[ParsedLink]:
    """Drop loops, and merge each link with its reverse: kept as two, they would look like a route for a backup."""
    links = [link for link in stated if link.a != link.b]
    if len(links) < len(stated):
        notes.append(f"Dropped {counted(len(stated) - len(links), 'link')} from a node to itself.")
    if direction is Direction.UNSTATED:
        links = _paired_if_likely(links, notes)
    elif direction is Direction.ONE_WAY:
        links = _paired(links, notes)
    if parallel := len(links) - len({frozenset((link.a, link.b)) for link in links}):
        notes.append(f"Kept {counted(parallel, 'link')} in parallel with another, as separate cables.")
    return links


def mostly_both_ways(links: list[ParsedLink]) -> bool:
    """Whether at least half of the linked pairs of nodes have a link listed each way."""
    ways = {(link.a, link.b) for link in links if link.a != link.b}
    both = sum((b, a) in ways for a, b in ways) // 2
    return both > 0 and 2 * both >= len(ways) - both


def _paired_if_likely(links: list[ParsedLink], notes: list[str]) -> list[ParsedLink]:
    """In doubt, merge: a second cable that does not exist would promise protection that does not either."""
    ways = Counter((link.a, link.b) for link in links)
    if mostly_both_ways(links):
        if lacking := [f"{shown(a)} to {shown(b)}" for (a, b), count in ways.items() if ways[b, a] < count]:
            notes.append(Guess(f"The links are listed once per direction, but for {listed(lacking, most=3)}."))
        return _paired(links, notes)
    if not any((b, a) in ways for a, b in ways):
        return links
    # Among links that are listed once, a reverse is a second cable only if its id or its length sets it apart.
    unmatched: Counter[Hashable] = Counter()
    kept = []
    for link in links:
        rest = link.km, link.id, link.risk_groups
        if unmatched[link.b, link.a, rest]:
            unmatched[link.b, link.a, rest] -= 1
        else:
            unmatched[link.a, link.b, rest] += 1
            kept.append(link)
    if merged := len(links) - len(kept):
        notes.append(Guess(f"Took {counted(merged, 'link')} listed again in reverse for the same cable."))
    ways = Counter((link.a, link.b) for link in kept)
    if both := sum((b, a) in ways for a, b in ways) // 2:
        text = f"{counted(both, 'pair')} of nodes had a link listed each way. Both were kept, as parallel links."
        notes.append(Guess(text))
    return kept


def _paired(links: list[ParsedLink], notes: list[str]) -> list[ParsedLink]:
    reverse_of: dict[int, int] = {}
    single = [index for index, link in enumerate(links) if not link.two_way]
    # Among parallel links, the two directions of one cable are told by what they have in common.
    signatures: tuple[Callable[[ParsedLink], Hashable], ...] = (
        lambda link: (link.cable, link.km, link.risk_groups),
        lambda link: link.cable or link.km,
        lambda link: None,
    )
    for signature in signatures:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index in single:
            link = links[index]
            if partners := waiting.get((link.b, link.a, signature(link))):
                reverse_of[partners.popleft()] = index
            else:
                waiting[link.a, link.b, signature(link)].append(index)
        single = sorted(index for indexes in waiting.values() for index in indexes)

    reverses = set(reverse_of.values())
    merged = [
        _with_reverse(link, links[reverse_of[index]]) if index in reverse_of else link
        for index, link in enumerate(links)
        if index not in reverses
    ]
    unequal = sum(_lengths_differ(links[index], links[reverse]) for index, reverse in reverse_of.items())
    if reverse_of:
        notes.append(f"Merged {len(reverse_of) * 2:,} one-way links into {counted(len(reverse_of), 'two-way link')}.")
    if single:
        notes.append(f"Made {counted(len(single), 'one-way link')} with no reverse two-way.")
    if unequal:
        notes.append(f"Took the longer length for {counted(unequal, 'link')} whose two directions differ.")
    return merged


def _with_reverse(link: ParsedLink, reverse: ParsedLink) -> ParsedLink:
    """The two directions as one link, with the longer length and the risk groups of both."""
    longer = max((km for km in (link.km, reverse.km) if km is not None), default=None)
    return replace(link, km=longer, risk_groups=link.risk_groups + reverse.risk_groups)


def _lengths_differ(link: ParsedLink, reverse: ParsedLink) -> bool:
    if link.km is None or reverse.km is None:
        return False
    return min(link.km, reverse.km) < 0.999 * max(link.km, reverse.km)
