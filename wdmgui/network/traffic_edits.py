"""Changes to a whole traffic matrix, and to its unit."""

from dataclasses import replace

from wdmgui.network import checks
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.traffic import Traffic

GIGABITS = "Gb/s"
_USUAL_GIGABITS = 100.0
_IN_GIGABITS = {"b/s": 1e-9, "kb/s": 1e-6, "Mb/s": 1e-3, "Tb/s": 1e3, "Mbps": 1e-3, "Tbps": 1e3}


def scaled(traffic: Traffic, factor: float) -> Traffic:
    checks.positive(factor, "the factor")
    # Twelve digits, so that 0.1 × 3 is 0.3 in the table and in the file.
    return Traffic((pair, float(f"{amount * factor:.12g}")) for pair, amount in traffic.items())


def scaled_to_total(traffic: Traffic, total: float) -> Traffic:
    if not traffic:
        raise InputError("there is no traffic to scale")
    return scaled(traffic, checks.positive(total, "the total") / traffic.total)


def transposed(traffic: Traffic) -> Traffic:
    return Traffic(((target, source), amount) for (source, target), amount in traffic.items())


def mirrored(network: Network) -> Traffic:
    """Each pair gets the amount above the diagonal in both directions, or the one below where above is empty."""
    place = {node.id: index for index, node in enumerate(network.nodes)}
    traffic = network.traffic
    return traffic.updated(
        {(d, s): amount for (s, d), amount in traffic.items() if place[s] < place[d] or (d, s) not in traffic}
    )


def in_fractions(network: Network) -> Network:
    """The same load, stated in fractions of a lightpath."""
    return _restated(network, "", 1 / network.settings.lightpath_capacity)


def in_gigabits(network: Network) -> Network:
    """The same load in Gb/s. Fractions become parts of 100 Gb/s; other plain numbers are taken to be Gb/s already."""
    fractions = not network.unit and network.settings.lightpath_capacity == 1
    return _restated(network, GIGABITS, _USUAL_GIGABITS if fractions else _IN_GIGABITS.get(network.unit, 1.0))


def _restated(network: Network, unit: str, factor: float) -> Network:
    capacity = float(f"{network.settings.lightpath_capacity * factor:.12g}")
    traffic = network.traffic if factor == 1 else scaled(network.traffic, factor)
    return replace(network, unit=unit, traffic=traffic).with_settings(lightpath_capacity=capacity)
