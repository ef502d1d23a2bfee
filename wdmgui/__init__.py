"""Design fault-tolerant WDM optical networks.

    >>> import wdmgui
    >>> network = wdmgui.load(wdmgui.sample_path("four-medium")).network
    >>> design = wdmgui.solve(network)
    >>> design.status, design.congestion
    ('optimal', 0.56)

The names in `__all__` are the public API. Every submodule is private, and may change in any release.
"""

import importlib
import logging
from typing import TYPE_CHECKING

from wdmgui.bundled import sample_path
from wdmgui.design.bottleneck import Bottleneck
from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath, Project
from wdmgui.design.verifier import InvalidDesignError, verify
from wdmgui.engine.runtime.request import NoDesignError, Progress, SolverError
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.checks import InputError
from wdmgui.network.model import Exercise, Link, Network, Node
from wdmgui.network.pins import Pin, PinnedPath
from wdmgui.network.settings import Settings
from wdmgui.network.traffic import Traffic
from wdmgui.version import __version__ as __version__

if TYPE_CHECKING:
    from wdmgui.api import Cut, Picture, availability, compare, cut, draw, export
    from wdmgui.downtime.result import Availability
    from wdmgui.engine.solve import solve
    from wdmgui.engine.sweep import SweepPoint, least_wavelengths, sweep
    from wdmgui.formats.opening import load
    from wdmgui.formats.topologies.graphs import from_networkx, to_networkx
    from wdmgui.formats.wdm import save
    from wdmgui.schemes.figures import SchemeFigures
    from wdmgui.simulation.study import Simulation, simulate

__all__ = [
    "Assumptions",
    "Availability",
    "Bottleneck",
    "Cut",
    "Design",
    "Exercise",
    "Flow",
    "InputError",
    "InvalidDesignError",
    "Lightpath",
    "Link",
    "Network",
    "NoDesignError",
    "Node",
    "OpticalPath",
    "Picture",
    "Pin",
    "PinnedPath",
    "Progress",
    "Project",
    "SchemeFigures",
    "Settings",
    "Simulation",
    "SolverError",
    "SweepPoint",
    "Traffic",
    "availability",
    "compare",
    "cut",
    "draw",
    "export",
    "from_networkx",
    "least_wavelengths",
    "load",
    "sample_path",
    "save",
    "simulate",
    "solve",
    "sweep",
    "to_networkx",
    "verify",
]

logging.getLogger(__name__).addHandler(logging.NullHandler())

# Imported on first use, so that a command loads only the libraries that it needs.
_ON_DEMAND = {
    "api": ("Cut", "Picture", "availability", "compare", "cut", "draw", "export"),
    "downtime.result": ("Availability",),
    "schemes.figures": ("SchemeFigures",),
    "engine.solve": ("solve",),
    "engine.sweep": ("SweepPoint", "least_wavelengths", "sweep"),
    "formats.topologies.graphs": ("from_networkx", "to_networkx"),
    "formats.opening": ("load",),
    "formats.wdm": ("save",),
    "simulation.study": ("Simulation", "simulate"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _ON_DEMAND.items():
            if name in names:
                return getattr(importlib.import_module(f"wdmgui.{module}"), name)
        raise AttributeError(f"module 'wdmgui' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
