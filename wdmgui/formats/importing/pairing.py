"""From the links that a file lists to two-way links."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import replace

from wdmgui.formats.importing.model import Direction, ParsedLink
from wdmgui.network.phrases import counted


def two_way_links(listed: list[ParsedLink], direction: Direction, notes: list[str]) -> list[ParsedLink]:
    """Drop loops, and merge each link with its reverse: kept as two, they would look like a route for a backup."""
    links = [link for link in listed if link.a != link.b]
    if len(links) < len(listed):
        notes.append(f"Dropped {counted(len(listed) - len(links), 'link')} from a node to itself.")
    ways = Counter((link.a, link.b) for link in links)
    balanced = bool(links) and all(ways[b, a] == count for (a, b), count in ways.items())
    if direction is Direction.ONE_WAY or (direction is Direction.UNSTATED and balanced):
        links = _paired(links, notes)
    elif direction is Direction.UNSTATED and (both := sum((b, a) in ways for a, b in ways) // 2):
        notes.append(
            f"{counted(both, 'pair')} of nodes, but not all, had a link listed each way. Both were kept, "
            "as parallel links; delete one where they are a single cable."
        )
        return links
    if parallel := len(links) - len({frozenset((link.a, link.b)) for link in links}):
        notes.append(f"Kept {counted(parallel, 'link')} in parallel with another, as separate cables.")
    return links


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

    merged, reverses, unequal = [], set(reverse_of.values()), 0
    for index, link in enumerate(links):
        if index in reverse_of:
            reverse = links[reverse_of[index]]
            lengths = [km for km in (link.km, reverse.km) if km is not None]
            unequal += bool(lengths) and min(lengths) < max(lengths) * 0.999
            link = replace(link, km=max(lengths, default=None), risk_groups=link.risk_groups + reverse.risk_groups)
        if index not in reverses:
            merged.append(link)
    if reverse_of:
        notes.append(f"Merged {len(reverse_of) * 2:,} one-way links into {counted(len(reverse_of), 'two-way link')}.")
    if single:
        notes.append(f"Made {counted(len(single), 'one-way link')} with no reverse two-way.")
    if unequal:
        notes.append(f"Took the longer length for {counted(unequal, 'link')} whose two directions differ.")
    return merged
