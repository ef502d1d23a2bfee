"""Which switches of a node are shown, page by page, and the paths in each. Nothing here knows about pixels."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from wdmgui.design.cross_connects import CrossConnect, SwitchState

_MOST_ON_A_PAGE = 3


@dataclass
class Switch:
    """The switch for one wavelength."""

    wavelength: int
    joined: dict[CrossConnect, SwitchState] = field(default_factory=dict)
    """The paths that are drawn through it."""
    reserved: list[CrossConnect] = field(default_factory=list)
    """The shared backups, which only reach its ports."""

    def has_input(self, connect: CrossConnect) -> bool:
        """False where the path enters from a transmitter or a converter."""
        if connect.arrives is None:
            return False
        _, wavelength = connect.arrives
        return wavelength == self.wavelength

    def has_output(self, connect: CrossConnect) -> bool:
        """False where the path leaves for a receiver or a converter."""
        if connect.leaves is None:
            return False
        _, wavelength = connect.leaves
        return wavelength == self.wavelength

    @property
    def entering_rows(self) -> int:
        """How many paths enter from a transmitter or a converter."""
        return sum(not self.has_input(connect) for connect in self.joined)

    @property
    def local_rows(self) -> int:
        """How many rows its transmitters, receivers and converters take. Each has one to itself."""
        return self.entering_rows + sum(not self.has_output(connect) for connect in self.joined)

    def count(self, *states: SwitchState) -> int:
        return sum(state in states for state in self.joined.values())


def ordered_switches(
    states: Mapping[CrossConnect, SwitchState], selected: Collection[int], leading: Collection[int] = ()
) -> list[Switch]:
    """Those for the `leading` wavelengths come first, then those that a cut has changed, and then the busiest.

    The order does not follow the selection, or a line would jump away from the click that selected it. Only the two
    switches of a selected conversion are brought together.
    """
    by_wavelength: dict[int, Switch] = {}
    working: dict[int, int] = defaultdict(int)
    converted: set[int] = set()
    for connect, state in states.items():
        is_selected = connect.lightpath in selected
        is_selected_alone = is_selected and len(selected) == 1
        for k in connect.wavelengths:
            switch = by_wavelength.setdefault(k, Switch(k))
            if state is SwitchState.RESERVED and not is_selected_alone:
                switch.reserved.append(connect)
            else:
                switch.joined[connect] = state
            if state is SwitchState.WORKING:
                working[k] += 1
        if is_selected and len(connect.wavelengths) > 1:
            converted.update(connect.wavelengths)

    def importance(switch: Switch) -> tuple[int, ...]:
        lit = switch.count(SwitchState.SET_NOW, SwitchState.LIT_AS_SET)
        dark = switch.count(SwitchState.DARK)
        k = switch.wavelength
        return k in converted, k in leading, lit, dark, working[k], -k

    return sorted(by_wavelength.values(), key=importance, reverse=True)


def pages_of(switches: list[Switch], fitting: int) -> list[list[Switch]]:
    """There is always a page, even if it is empty."""
    each = max(1, min(fitting, _MOST_ON_A_PAGE))
    pages = [switches[start : start + each] for start in range(0, len(switches), each)]
    return [sorted(page, key=lambda switch: switch.wavelength) for page in pages] or [[]]
