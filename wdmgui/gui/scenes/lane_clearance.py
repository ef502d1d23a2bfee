"""How much room each link has for lanes, so that the lanes of neighbouring links keep clear of each other."""

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.network.model import Fibre

LONGEST_SETBACK = 0.42
"""Lanes stop short of a node by at most this fraction of their link."""
_WIDEST = 0.2


def room_beside(plan: ScreenGeometry, links: Collection[str]) -> dict[str, float]:
    """For each of `links`, how far from its centre line its lanes may reach."""
    room = {link: min(_WIDEST * plan.spines[link].length, plan.spines[link].spacing / 2 - 1) for link in links}
    for _, one, other, angle in _corners(plan, links):
        if angle < math.pi / 2:
            shorter = min(plan.spines[one].length, plan.spines[other].length)
            for link in (one, other):
                room[link] = min(room[link], LONGEST_SETBACK * shorter * math.tan(angle / 2))
    for link, clearance in zip(links, _clearances(plan, links), strict=True):
        room[link] = min(room[link], clearance)
    return room


def setbacks(plan: ScreenGeometry, widths: Mapping[Fibre, float]) -> dict[tuple[str, str], float]:
    """For (link, node): how far from the node the lanes stop, given how wide each fibre's lanes are together."""
    links = dict.fromkeys(link for link, _ in widths)
    least = plan.radius + min(4 * plan.look.scale, plan.radius / 2)
    setback = {}
    for link in links:
        spine = plan.spines[link]
        for end in spine.link.fibres:
            setback[end] = max(least, spine.bend, *(widths[fibre] for fibre in spine.link.fibres))
    for node, one, other, angle in _corners(plan, links):
        if angle < math.pi / 2:
            # Fibres keep to the right, so the corner lies between one that leaves the node and one that arrives.
            leaving, arriving = widths[one, node], widths[other, plan.spines[other].link.other_end(node)]
            for link, own, facing in ((one, leaving, arriving), (other, arriving, leaving)):
                clear = (facing + own * math.cos(angle)) / max(math.sin(angle), 1e-6)
                setback[link, node] = max(setback[link, node], clear)
    return {end: min(value, LONGEST_SETBACK * plan.spines[end[0]].length) for end, value in setback.items()}


def _corners(plan: ScreenGeometry, links: Collection[str]) -> Iterator[tuple[str, str, str, float]]:
    """A node, one of its links, the next clockwise, and the angle between them. Parallel links make no corner."""
    headings: dict[str, list[tuple[float, str, str]]] = defaultdict(list)
    for link in links:
        spine = plan.spines[link]
        headings[spine.link.a].append((cmath.phase(spine.b - spine.a), spine.link.b, link))
        headings[spine.link.b].append((cmath.phase(spine.a - spine.b), spine.link.a, link))
    for node, fan in headings.items():
        fan.sort()
        for (heading, end, one), (following, other_end, other) in zip(fan, [*fan[1:], fan[0]], strict=True):
            if end != other_end:
                yield node, one, other, (following - heading) % math.tau


def _clearances(plan: ScreenGeometry, links: Collection[str]) -> list[float]:
    """Each link's share of the space between it and a node that it passes, or between its ends and a passing link."""
    if not links:
        return []
    spines = [plan.spines[link] for link in links]
    starts = np.array([spine.a for spine in spines])[:, None]
    spans = np.array([spine.b - spine.a or 1 for spine in spines])[:, None]
    relative = (np.array(list(plan.points.values())) - starts) / spans
    alongside = (relative.real > 0.05) & (relative.real < 0.95)
    distances = np.where(alongside, np.abs(relative.imag) * np.abs(spans), np.inf)
    column = {node: index for index, node in enumerate(plan.points)}
    room = distances.min(axis=1) / 2
    directions = spans / np.abs(spans)
    # A link that passes one of our ends is in the way only as far as it runs alongside us.
    parallel = np.maximum((directions / directions.T).real ** 4, 1e-9)
    for ends in ([column[spine.link.a] for spine in spines], [column[spine.link.b] for spine in spines]):
        room = np.minimum(room, 0.8 * (distances[:, ends] / parallel).min(axis=0))
    return room.tolist()
