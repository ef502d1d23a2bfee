"""A lightpath capacity that suits traffic which comes without one."""

import math
from collections import defaultdict

from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity

_ROUND_FIGURES = (1, 2, 4, 10)


def busiest_load(network: Network) -> float:
    """The load per lightpath at the busiest node, if it has one to every other node or on every wavelength."""
    totals: dict[tuple[str, bool], float] = defaultdict(float)
    for (source, target), amount in network.traffic.items():
        totals[source, True] += amount
        totals[target, False] += amount
    return max(totals.values(), default=0) / max(1, min(len(network.nodes) - 1, network.settings.wavelengths))


def with_fitting_capacity(network: Network, notes: list[str]) -> Network:
    """Set the capacity: 1 where the amounts look like fractions of a lightpath, else a round figure with room."""
    if not network.traffic:
        return network
    if not network.unit and 0.01 <= max(network.traffic.values()) <= 1:
        notes.append("No amount is above 1, so traffic was taken as fractions of a lightpath's capacity of 1.")
        return network.with_settings(lightpath_capacity=1)
    needed = min(max(2 * busiest_load(network), 1e-99), 1e99)
    exponent = math.floor(math.log10(needed))
    round_values = [float(f"{figure}e{exponent}") for figure in _ROUND_FIGURES]
    capacity = next(value for value in round_values if value >= needed)
    amount = f"{quantity(capacity)} {network.unit}".strip()
    notes.append(f"Chose a lightpath capacity of {amount} to suit this traffic; set your own if you know it.")
    return network.with_settings(lightpath_capacity=capacity)
