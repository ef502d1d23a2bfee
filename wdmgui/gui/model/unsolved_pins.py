"""Pins taken as lightpaths, to draw and to judge. They may break rules, so they are no design."""

from collections.abc import Sequence
from functools import cached_property

from wdmgui.by_hand.assessment import Assessment
from wdmgui.by_hand.guide import PathGuide
from wdmgui.design.channels import PathUse
from wdmgui.design.violations import Violation, pin_violations, sound_pins
from wdmgui.design.wording import lightpath_names
from wdmgui.network.model import Network
from wdmgui.network.pins import Pin


class UnsolvedPins:
    """A network's pins with their indexes, each built on first use. A pin's id is its number, unless `ids` is given."""

    def __init__(self, network: Network, ids: Sequence[int] | None = None) -> None:
        self.network = network
        self.assessment = Assessment(network)
        self.numbers = {i: number for number, i in enumerate(ids or range(1, len(network.pinned) + 1), 1)}
        self.assessed = False
        """A job has routed the traffic, so that all of `assessment` can be read at once."""
        self._free: dict[int, dict[str, list[int]]] = {}

    @cached_property
    def pins(self) -> dict[int, Pin]:
        sound = sound_pins(self.network)
        return {i: sound[number] for i, number in self.numbers.items()}

    @cached_property
    def use(self) -> PathUse:
        return PathUse(self.network, self.pins)

    @cached_property
    def names(self) -> dict[int, str]:
        return lightpath_names(self.pins)

    @cached_property
    def broken(self) -> list[Violation]:
        """The rules that are broken, as opposed to parts that are only missing."""
        return pin_violations(self.network)

    def free_wavelengths(self, i: int) -> dict[str, list[int]]:
        """For each path of a pin, the wavelengths on which it would clash with nothing."""
        if i not in self._free:
            pin = self.pins[i]
            guide = PathGuide(self.network, pin.source, editing=self.numbers[i])
            guides = {"primary": guide, "backup": guide.about(pin.primary)}
            self._free[i] = {r: guides[r].free_wavelengths(path.links, finished=True) for r, path in pin.paths.items()}
        return self._free[i]
