"""The wavelengths' colours stay apart, also to colour-blind eyes."""

import math
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from wdmgui.gui.theme import DARK, LIGHT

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


@cache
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


def test_the_simulation_confuses_what_colour_blind_eyes_confuse():
    red, green = "#b85c38", "#688020"
    assert distance(red, green, colour_blind=False) > 50 and distance(red, green) < 12
    assert distance("#000000", "#ffffff") == pytest.approx(100, abs=0.5)


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_24_wavelengths_have_colours_of_their_own(theme):
    pairs = list(combinations(theme.wavelengths, 2))
    assert len(theme.wavelengths) >= 24
    assert min(distance(*pair, colour_blind=False) for pair in pairs) > 22
    assert min(distance(*pair) for pair in pairs) > 8
    assert min(distance(colour, theme.canvas) for colour in theme.wavelengths) > 28
