"""Which lightpath of a design keeps which pin."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from wdmgui.design.model import Lightpath
from wdmgui.network.pins import Pin, PinnedPath


def pin_of(lightpath: Lightpath) -> Pin:
    """The pin that fixes all of `lightpath`."""
    paths = {role: PinnedPath.over(path.links, path.link_wavelengths) for role, path in lightpath.paths.items()}
    return Pin(lightpath.source, lightpath.target, **paths)


def all_pinned(pins: Sequence[Pin], lightpaths: Sequence[Lightpath]) -> bool:
    """Whether the pins state all of these lightpaths, in whole."""
    return len(pins) == len(lightpaths) and Counter(pins) == Counter(map(pin_of, lightpaths))


def keeps(lightpath: Lightpath, pin: Pin) -> bool:
    """Whether the lightpath is all that the pin states."""
    if (lightpath.source, lightpath.target) != (pin.source, pin.target):
        return False
    for role, stated in pin.paths.items():
        path = lightpath.paths.get(role)
        if path is None or path.links != stated.links:
            return False
        if stated.link_wavelengths and stated.link_wavelengths != path.link_wavelengths:
            return False
    return True


def match_pins(pins: Sequence[Pin], lightpaths: Sequence[Lightpath]) -> dict[int, int]:
    """Lightpath id to the index of its pin, for as many pins as can have a lightpath of their own.

    A bipartite matching by augmenting paths. Earlier lightpaths are preferred, and one that is matched stays so.
    """
    by_ends = defaultdict(list)
    for index, pin in enumerate(pins):
        by_ends[pin.source, pin.target].append(index)
    kept_by: dict[int, Lightpath] = {}

    def augment(lightpath: Lightpath, tried: set[int]) -> bool:
        fitting = [index for index in by_ends[lightpath.source, lightpath.target] if keeps(lightpath, pins[index])]
        for index in sorted(fitting, key=kept_by.__contains__):
            if index not in tried:
                tried.add(index)
                if index not in kept_by or augment(kept_by[index], tried):
                    kept_by[index] = lightpath
                    return True
        return False

    for lightpath in lightpaths if pins else ():
        augment(lightpath, set())
    return {lightpath.id: index for index, lightpath in kept_by.items()}
