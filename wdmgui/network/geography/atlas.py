"""The built-in outlines of countries, and the places of large cities. Each file is read when it is first needed."""

import gzip
import json
import unicodedata
from collections import defaultdict
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from wdmgui.bundled import RESOURCES
from wdmgui.network.geography.world_map import WorldMap

COUNTRIES_FILE = RESOURCES / "atlas" / "countries.json.gz"
CITIES_FILE = RESOURCES / "atlas" / "cities.json.gz"
STEPS_PER_DEGREE = 100

_REGIONS = {
    "World": WorldMap(-130, -45, 180, 65),
    "Africa": WorldMap(-18, -35, 52, 37),
    "Asia": WorldMap(45, -10, 146, 55),
    "Europe": WorldMap(-10, 36, 32, 62),
    "Middle East": WorldMap(26, 12, 62, 42),
    "North America": WorldMap(-128, 14, -60, 56),
    "Oceania": WorldMap(112, -47, 179, -9),
    "South America": WorldMap(-82, -55, -34, 12),
}


class Outline(NamedTuple):
    """The coast and borders of one piece of land, in degrees."""

    longitudes: list[float]
    latitudes: list[float]


class City(NamedTuple):
    """A city of 100,000 people or more."""

    name: str
    country: str
    lon: float
    lat: float
    population: int


def regions() -> dict[str, WorldMap]:
    """The maps that a network can start on, by name: the world and its parts, and then the countries."""
    countries = sorted(_countries(), key=lambda country: folded(country["name"]))
    return _REGIONS | {country["name"]: WorldMap(*country["frame"]) for country in countries}


@cache
def outlines() -> list[Outline]:
    def degrees(steps: list[int]) -> list[float]:
        return [total / STEPS_PER_DEGREE for total in accumulate(steps)]

    rings = [steps for country in _countries() for steps in country["outlines"]]
    return [Outline(degrees(steps[0::2]), degrees(steps[1::2])) for steps in rings]


def city_named(name: str, region: WorldMap) -> City | None:
    """Of several with this name, one in the region comes first, then one whose usual name it is, then the largest."""

    def rank(city: City) -> tuple[bool, bool, int]:
        return region.frames(city.lon, city.lat), folded(city.name) == folded(name), city.population

    return max(_cities_by_name().get(folded(name), ()), key=rank, default=None)


def folded(name: str) -> str:
    """Without accents and capitals, so that "Malaga" finds "Málaga"."""
    letters = unicodedata.normalize("NFKD", name.strip().casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def _countries() -> list[dict]:
    return json.loads(gzip.decompress(COUNTRIES_FILE.read_bytes()))


@cache
def _cities_by_name() -> dict[str, list[City]]:
    found = defaultdict(list)
    for *facts, other_names in json.loads(gzip.decompress(CITIES_FILE.read_bytes())):
        city = City(*facts)
        for name in (folded(city.name), *other_names):
            found[name].append(city)
    return found
