import random
from itertools import combinations, permutations

import pytest

from wdmgui.gui.drawing.colour_vision import PLAINLY_APART, distance, set_apart
from wdmgui.gui.theme import DARK, LIGHT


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


def test_a_shade_is_still_nearest_to_its_own_wavelength():
    first = LIGHT.wavelengths[:8]
    for pair in permutations(first, 2):
        shade = set_apart(pair, LIGHT)[1]
        assert min(first, key=lambda colour: distance(colour, shade, colour_blind=False)) == pair[1]
        assert shade == pair[1] or distance(*pair) < PLAINLY_APART


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_a_few_in_focus_are_plainly_apart_to_every_eye(theme):
    pick = random.Random(0).sample
    groups = [*combinations(theme.wavelengths, 2), *(tuple(pick(theme.wavelengths, 4)) for _ in range(40))]
    for group in (*groups, (theme.wavelengths[0],) * 2):
        colours = set_apart(group, theme)
        assert colours[0] == group[0]
        assert min(distance(*pair) for pair in combinations(colours, 2)) >= PLAINLY_APART
