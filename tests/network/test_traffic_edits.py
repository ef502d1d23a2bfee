from dataclasses import replace

import pytest

from wdmgui.network import patterns, traffic_edits
from wdmgui.network.checks import InputError

NETWORK = replace(patterns.ring(3), traffic={("1", "2"): 0.1, ("2", "1"): 0.7, ("3", "1"): 0.2})


def test_scaling_leaves_no_rounding_noise():
    assert traffic_edits.scaled(NETWORK.traffic, 3) == {("1", "2"): 0.3, ("2", "1"): 2.1, ("3", "1"): 0.6}
    assert traffic_edits.scaled_to_total(NETWORK.traffic, 50)["2", "1"] == 35
    with pytest.raises(InputError, match="above 0"):
        traffic_edits.scaled(NETWORK.traffic, 0)


def test_mirror_and_transpose():
    assert traffic_edits.mirrored(NETWORK) == {("1", "2"): 0.1, ("2", "1"): 0.1, ("3", "1"): 0.2, ("1", "3"): 0.2}
    assert traffic_edits.transposed(NETWORK.traffic) == {("2", "1"): 0.1, ("1", "2"): 0.7, ("1", "3"): 0.2}


def test_a_change_of_unit_keeps_the_load():
    gigabits = traffic_edits.in_gigabits(NETWORK)
    assert (gigabits.unit, gigabits.settings.lightpath_capacity, gigabits.traffic["2", "1"]) == ("Gb/s", 100, 70)
    assert traffic_edits.in_gigabits(gigabits) == gigabits
    assert traffic_edits.in_fractions(gigabits) == NETWORK
    megabits = traffic_edits.in_gigabits(replace(gigabits, unit="Mb/s"))
    assert (megabits.settings.lightpath_capacity, megabits.traffic["2", "1"]) == (0.1, 0.07)
