"""How much space each link has for lanes, so that the lanes of neighbouring links keep clear of each other."""

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

import numpy as np

from wdmgui.gui.drawing.screen_geometry import ScreenGeometry
from wdmgui.network.model import Fibre

LONGEST_SETBACK = 0.42
"""Lanes stop short of a node by at most this fraction of their link."""
_WIDEST = 0.2


def clearances(geometry: ScreenGeometry, links: Collection[str]) -> dict[str, float]:
    """For each of `links`, how far from its centre line its lanes may reach."""
    space = {link: min(_WIDEST * geometry.axes[link].length, geometry.axes[link].spacing / 2 - 1) for link in links}
    for _, one, other, angle in _corners(geometry, links):
        if angle < math.pi / 2:
            shorter = min(geometry.axes[one].length, geometry.axes[other].length)
            for link in (one, other):
                space[link] = min(space[link], LONGEST_SETBACK * shorter * math.tan(angle / 2))
    for link, gap in zip(links, _gaps(geometry, links), strict=True):
        space[link] = min(space[link], gap)
    return space


def setbacks(geometry: ScreenGeometry, widths: Mapping[Fibre, float]) -> dict[tuple[str, str], float]:
    """For (link, node): how far from the node the lanes stop, given how wide each fibre's lanes are together."""
    links = dict.fromkeys(link for link, _ in widths)
    least = geometry.radius + min(4 * geometry.scale, geometry.radius / 2)
    setback = {}
    for link in links:
        axis = geometry.axes[link]
        for end in axis.link.fibres:
            setback[end] = max(least, axis.bend, *(widths[fibre] for fibre in axis.link.fibres))
    for node, one, other, angle in _corners(geometry, links):
        if angle < math.pi / 2:
            # Fibres keep to the right, so the corner lies between one that leaves the node and one that arrives.
            leaving = widths[one, node]
            arriving = widths[other, geometry.axes[other].link.other_end(node)]
            for link, own, facing in ((one, leaving, arriving), (other, arriving, leaving)):
                clear = (facing + own * math.cos(angle)) / max(math.sin(angle), 1e-6)
                setback[link, node] = max(setback[link, node], clear)
    for link, node in setback:
        setback[link, node] = min(setback[link, node], LONGEST_SETBACK * geometry.axes[link].length)
    return setback


def _corners(geometry: ScreenGeometry, links: Collection[str]) -> Iterator[tuple[str, str, str, float]]:
    """A node, one of its links, the next clockwise, and the angle between them. Parallel links make no corner."""
    headings: dict[str, list[tuple[float, str, str]]] = defaultdict(list)
    for link in links:
        axis = geometry.axes[link]
        headings[axis.link.a].append((cmath.phase(axis.b - axis.a), axis.link.b, link))
        headings[axis.link.b].append((cmath.phase(axis.a - axis.b), axis.link.a, link))
    for node, fan in headings.items():
        fan.sort()
        for (heading, end, one), (following, other_end, other) in pairwise([*fan, fan[0]]):
            if end != other_end:
                yield node, one, other, (following - heading) % math.tau


def _gaps(geometry: ScreenGeometry, links: Collection[str]) -> list[float]:
    """Each link's share of the space between it and a node that it passes, or between its ends and a passing link."""
    if not links:
        return []
    axes = [geometry.axes[link] for link in links]
    starts = np.array([axis.a for axis in axes])[:, None]
    spans = np.array([axis.b - axis.a or 1 for axis in axes])[:, None]
    # A row for each link and a column for each node: where the node lies along and across the link, in link lengths.
    relative = (np.array(list(geometry.points.values())) - starts) / spans
    along = relative.real
    across = relative.imag
    alongside = (along > 0.05) & (along < 0.95)
    distances = np.where(alongside, np.abs(across) * np.abs(spans), np.inf)
    column = {node: index for index, node in enumerate(geometry.points)}
    space = distances.min(axis=1) / 2
    directions = spans / np.abs(spans)
    # A link that passes one of our ends is in the way only as far as it runs alongside us.
    cosines = (directions / directions.T).real
    parallel = np.maximum(cosines**4, 1e-9)
    for ends in ([column[axis.link.a] for axis in axes], [column[axis.link.b] for axis in axes]):
        space = np.minimum(space, 0.8 * (distances[:, ends] / parallel).min(axis=0))
    return space.tolist()
