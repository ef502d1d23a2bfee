"""Where the logical view puts the nodes."""

import cmath
import math

from wdmgui.gui.drawing.screen_geometry import place_of
from wdmgui.gui.model.selection import Display
from wdmgui.network import edits
from wdmgui.network.model import Network

_HALF_WIDTH, _HALF_HEIGHT = 300, 250


def as_seen_in(view: str, network: Network, display: Display) -> Network:
    """`network` with its nodes where `view` draws them: at the user's positions, unless a circle is asked for."""
    if view != "logical" or display.logical != "circle" or len(network.nodes) < 3:
        return network
    order = ring_order({node.id: place_of(node) for node in network.nodes})
    turns = {node: math.tau * (index + 0.5) / len(order) - math.pi for index, node in enumerate(order)}
    ring = {node: (_HALF_WIDTH * math.cos(turn), _HALF_HEIGHT * math.sin(turn)) for node, turn in turns.items()}
    return edits.move_nodes(network, ring)


def ring_order(places: dict[str, complex]) -> list[str]:
    """The nodes in clockwise order round their middle."""
    middle = sum(places.values()) / len(places)
    return sorted(places, key=lambda node: cmath.phase(places[node] - middle))
