"""How far apart colours look, also to colour-blind eyes."""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from wdmgui.gui.theme import Theme, blend

PLAINLY_APART = 15.0
"""A distance in CIELAB at which two lines cannot be taken for each other."""
_LEAST_LIGHTNESS_FROM_CANVAS = {"light": 24, "dark": 40}

# Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB.
_VISIONS = np.array(
    [
        np.eye(3),
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],  # protan
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],  # deutan
        [[1.255528, -0.076749, -0.178779], [-0.078411, 0.930809, 0.147602], [0.004733, 0.691367, 0.303900]],  # tritan
    ]
)
_TO_XYZ = np.array([[0.4339, 0.3762, 0.1899], [0.2126, 0.7152, 0.0722], [0.0177, 0.1095, 0.8728]])  # white is 1, 1, 1
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]])


@lru_cache(maxsize=1024)
def _as_seen(colour: str) -> list[list[float]]:
    """The colour in CIELAB, with a row for each kind of vision."""
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    xyz = np.clip(_VISIONS @ linear, 0, 1) @ _TO_XYZ.T
    return (np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116) @ _TO_LAB.T).tolist()


def distance(one: str, other: str, *, colour_blind: bool = True) -> float:
    """The distance in CIELAB, for the kind of vision that makes it least."""
    apart = list(map(math.dist, _as_seen(one), _as_seen(other)))
    return min(apart) if colour_blind else apart[0]


@lru_cache(maxsize=256)
def set_apart(colours: tuple[str, ...], theme: Theme) -> tuple[str, ...]:
    """`colours`, with each that is too like an earlier one made just dark or light enough, or else replaced."""
    chosen: list[str] = []
    for colour in colours:
        options = (option for base in (colour, *theme.wavelengths) for option in _shades(base, theme))
        apart = (option for option in options if all(distance(option, other) >= PLAINLY_APART for other in chosen))
        chosen.append(next(apart, colour))
    return tuple(chosen)


def _shades(colour: str, theme: Theme) -> Iterator[str]:
    """`colour`, and then ever darker and lighter shades of it that still show on the canvas."""
    yield colour
    canvas = _as_seen(theme.canvas)[0][0]
    least = _LEAST_LIGHTNESS_FROM_CANVAS[theme.name]
    shades = (blend(colour, end, step / 20).name() for step in range(1, 13) for end in ("#ffffff", "#000000"))
    yield from (shade for shade in shades if abs(_as_seen(shade)[0][0] - canvas) >= least)
