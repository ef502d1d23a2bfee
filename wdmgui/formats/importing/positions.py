"""Deciding what a file's coordinates are, and from them where nodes go on the canvas."""

from collections.abc import Iterable
from itertools import islice
from statistics import median
from typing import NamedTuple

from wdmgui.formats.importing.model import Coordinates, ParsedNetwork
from wdmgui.network.geometry.layouts import Point, great_circle_km, project, western_edge
from wdmgui.network.phrases import counted

_WIDTH = 1000.0


class Positions(NamedTuple):
    """Canvas and geographic positions, by node key. Nodes with no coordinates are absent."""

    canvas: dict[str, Point]
    lon_lat: dict[str, Point]
    gives_lengths: bool = False


def positions_of(parsed: ParsedNetwork) -> Positions:
    points = {key: node.point for key, node in parsed.nodes.items() if node.point}
    stated = {key: node.lon_lat for key, node in parsed.nodes.items() if node.lon_lat}
    if parsed.coordinates is Coordinates.CANVAS:
        return Positions(points, stated)
    kind = parsed.coordinates
    mostly_stated = all(map(_on_earth, stated.values())) and 2 * len(stated) >= len(points)
    if stated and (not points or mostly_stated):
        points = stated
        kind = Coordinates.GEOGRAPHIC
    if len(points) > 1 and len(set(points.values())) == 1:
        points = {}  # programs write 0, 0 for what they do not know
    if kind is Coordinates.GEOGRAPHIC:
        points = _without_placeholders(points)
    if points and _are_geographic(points, kind, parsed):
        ends = {(link.a, link.b) for link in parsed.links}
        found = Positions(project(points, ends), points, gives_lengths=kind is not Coordinates.UNSTATED)
        if western_edge(points, ends) is None:
            parsed.notes.append("The links go round the world, so the map shows it from above the pole.")
    else:
        if points and kind in (Coordinates.GEOGRAPHIC, Coordinates.DOUBTFUL):
            parsed.notes.append("The coordinates do not look like longitude and latitude, so they give no lengths.")
        found = Positions(_scaled(points, upward=kind in (Coordinates.Y_UP, Coordinates.UNSTATED)), {})
    _note_placing(parsed, points)
    return found


def _note_placing(parsed: ParsedNetwork, points: dict[str, Point]) -> None:
    if not points and parsed.nodes:
        parsed.notes.append("There are no coordinates, so the nodes were laid out by their links.")
    elif missing := len(parsed.nodes) - len(points):
        parsed.notes.append(f"Placed {counted(missing, 'node')} with no coordinates near linked nodes.")
    if crowded := len(points) - len(set(points.values())):
        parsed.notes.append(f"Moved {counted(crowded, 'node')} aside that had the same coordinates as another.")


def _on_earth(point: Point) -> bool:
    lon, lat = point
    return -180 <= lon <= 360 and abs(lat) <= 90


def _whole(point: Point) -> bool:
    x, y = point
    return x.is_integer() and y.is_integer()


def _without_placeholders(points: dict[str, Point]) -> dict[str, Point]:
    """Among real places, 0°, 0° is open sea and stands for "unknown"; so does a lone impossible value."""
    real = {key: point for key, point in points.items() if point != (0, 0) and _on_earth(point)}
    surveyed = [point for point in real.values() if not _whole(point)]
    far = all(great_circle_km(point, (0, 0)) > 500 for point in real.values())
    few_impossible = 10 * sum(not _on_earth(point) for point in points.values()) <= len(points)
    mostly_surveyed = len(real) > 1 and 2 * len(surveyed) > len(real)
    return real if mostly_surveyed and far and few_impossible else points


def _are_geographic(points: dict[str, Point], kind: Coordinates, parsed: ParsedNetwork) -> bool:
    if kind in (Coordinates.Y_DOWN, Coordinates.Y_UP) or not all(map(_on_earth, points.values())):
        return False
    if kind is Coordinates.GEOGRAPHIC:
        return True
    if all(map(_whole, points.values())) or any(lon > 180 for lon, _ in points.values()):
        return False
    return lengths_fit(((link.a, link.b, link.km) for link in parsed.links), points)


def lengths_fit(links: Iterable[tuple[str, str, float | None]], lon_lat: dict[str, Point]) -> bool:
    """Whether the lengths of (a, b, km) are about those of cables between these places, as far as both are known."""
    detours = []
    for a, b, km in islice(links, 5000):
        if km and a in lon_lat and b in lon_lat:
            straight = great_circle_km(lon_lat[a], lon_lat[b])
            if straight:
                detours.append(km / straight)
    return not detours or 0.7 < median(detours) < 4


def _scaled(points: dict[str, Point], upward: bool) -> dict[str, Point]:
    if not points:
        return {}
    xs = [x / 4 for x, _ in points.values()]  # the difference of two huge coordinates must stay finite
    ys = [(-y if upward else y) / 4 for _, y in points.values()]
    left, top = min(xs), min(ys)
    span = max(max(xs) - left, max(ys) - top) or 1.0
    return {
        key: (round((x - left) / span * _WIDTH, 1), round((y - top) / span * _WIDTH, 1))
        for key, x, y in zip(points, xs, ys, strict=True)
    }
