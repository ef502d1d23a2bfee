"""Makes the two files in resources/atlas from their sources, which that folder's README names.

python tools/make_atlas.py countries-50m.json cities15000.json countries.json
"""

import gzip
import json
import sys
from itertools import accumulate, pairwise
from pathlib import Path

from wdmgui.network.geography.atlas import CITIES_FILE, COUNTRIES_FILE, STEPS_PER_DEGREE, folded

Ring = list[tuple[float, float]]

LEAST_POPULATION = 100_000
NEAR_DEGREES = 3
LEAST_SHARE = 0.01
"""An island counts toward its country's frame if it is this near, and its box has this share of the mainland's."""


def arcs_of(topology: dict) -> list[Ring]:
    (x_scale, y_scale), (west, south) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = []
    for arc in topology["arcs"]:
        xs = accumulate(x for x, _ in arc)
        ys = accumulate(y for _, y in arc)
        arcs.append([(west + x * x_scale, south + y * y_scale) for x, y in zip(xs, ys, strict=True)])
    return arcs


def outline(indexes: list[int], arcs: list[Ring]) -> Ring:
    """Longitudes run on past 180, so that a ring which crosses that meridian stays in one piece."""
    ring: Ring = []
    for index in indexes:
        for lon, lat in arcs[index] if index >= 0 else reversed(arcs[~index]):
            turns = round((ring[-1][0] - lon) / 360) if ring else 0
            ring.append((lon + 360 * turns, lat))
    return ring


def box_of(ring: Ring) -> tuple[float, float, float, float]:
    lons, lats = zip(*ring, strict=True)
    return min(lons), min(lats), max(lons), max(lats)


def frame_of(rings: list[Ring]) -> list[float]:
    """West, south, east and north of the mainland and the large islands near it."""

    def area(box: tuple[float, ...]) -> float:
        return (box[2] - box[0]) * (box[3] - box[1])

    boxes = sorted(map(box_of, rings), key=area, reverse=True)
    west, south, east, north = boxes[0]
    large = [box for box in boxes if area(box) >= LEAST_SHARE * area(boxes[0])]
    for _ in large:  # each island may bring the next one near
        for box in large:
            if max(box[0] - east, west - box[2], box[1] - north, south - box[3]) <= NEAR_DEGREES:
                west, south, east, north = box_of([(west, south), (east, north), box[:2], box[2:]])
    return [round(edge, 2) for edge in (west, south, east, north)]


def steps_of(ring: Ring) -> list[int]:
    """The first point, and then each step to the next, since small numbers compress well."""
    points = [(round(lon * STEPS_PER_DEGREE), round(lat * STEPS_PER_DEGREE)) for lon, lat in ring]
    steps = list(points[0])
    for (x0, y0), (x1, y1) in pairwise(points):
        if (x0, y0) != (x1, y1):
            steps += [x1 - x0, y1 - y0]
    return steps


def countries(topology: dict) -> list[dict]:
    arcs = arcs_of(topology)
    found = []
    for shape in topology["objects"]["countries"]["geometries"]:
        name = shape["properties"]["name"]
        polygons = shape["arcs"] if shape["type"] == "MultiPolygon" else [shape["arcs"]]
        rings = [outline(polygon[0], arcs) for polygon in polygons]
        if name != "Antarctica":
            found.append({"name": name, "frame": frame_of(rings), "outlines": [steps_of(ring) for ring in rings]})
    return found


def cities(places: dict, country_by_code: dict) -> list[list]:
    found = []
    for place in sorted(places.values(), key=lambda place: -place["population"]):
        if place["population"] < LEAST_POPULATION:
            break
        # Names in capitals are airport codes, and those in lower case are machine transliterations.
        spelt = [name for name in place["alternatenames"] if name[:1].isupper() and not name.isupper()]
        others = sorted({folded(name) for name in spelt if folded(name).isascii()} - {folded(place["name"])})
        country = country_by_code[place["countrycode"]]["name"]
        lon, lat = round(place["longitude"], 2), round(place["latitude"], 2)
        found.append([place["name"], country, lon, lat, place["population"], others])
    return found


def write(path: Path, content: object) -> None:
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    path.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    topology, places, country_by_code = (json.loads(Path(name).read_bytes()) for name in sys.argv[1:])
    write(COUNTRIES_FILE, countries(topology))
    write(CITIES_FILE, cities(places, country_by_code))
