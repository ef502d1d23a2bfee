"""The ticks that say which blocking curves are drawn."""

from collections.abc import Collection, Mapping, Sequence
from itertools import product

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QWidget

from wdmgui.gui.panels.editing.setting_help import CHOICE_LABELS
from wdmgui.gui.panels.live.captions import ASSIGNMENT_LABELS
from wdmgui.gui.panels.live.map_page import DUPLEX_TIP
from wdmgui.gui.widgets.layouts import heading, scrolling_column
from wdmgui.gui.widgets.plain import tooltip
from wdmgui.network.model import Network
from wdmgui.network.phrases import capitalized, listed
from wdmgui.simulation.curves import ALL_CONVERTERS, DRAWN_CONVERTERS, NO_CONVERTERS, Variant
from wdmgui.simulation.policy import ROUTINGS, Policy

_GROUPS: dict[str, Mapping[str, str]] = {
    "Converters": {NO_CONVERTERS: "None", DRAWN_CONVERTERS: "Those on the map", ALL_CONVERTERS: "At every node"},
    "Protection": CHOICE_LABELS["protection"],
    "Routing": {each: capitalized(each) for each in ROUTINGS},
    "Assignment": ASSIGNMENT_LABELS,
}


class CurveChoices(QWidget):
    """There is a curve for every combination of what is ticked."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        column = scrolling_column(self, spacing=3)
        self.boxes: dict[str, dict[str, QCheckBox]] = {}
        for group, labels in _GROUPS.items():
            column.addWidget(heading(group))
            self.boxes[group] = {value: QCheckBox(label) for value, label in labels.items()}
            for box in self.boxes[group].values():
                box.clicked.connect(self.changed)
                column.addWidget(box)
            column.addSpacing(8)
        self.duplex = QCheckBox("Duplex requests")
        self.duplex.setToolTip(tooltip(DUPLEX_TIP))
        self.duplex.clicked.connect(self.changed)
        column.addWidget(self.duplex)
        column.addStretch()

    @property
    def variants(self) -> list[Variant]:
        combinations = product(*(self._ticked(group) for group in _GROUPS))
        return [
            Variant(Policy(routing, assignment, self.duplex.isChecked()), converters, protection)
            for converters, protection, routing, assignment in combinations
        ]

    @property
    def groups_without_a_tick(self) -> list[str]:
        return [group for group in _GROUPS if not self._ticked(group)]

    def tick_policy(self, policy: Policy) -> None:
        self._tick("Routing", [policy.routing])
        self._tick("Assignment", [policy.assignment])
        self.duplex.setChecked(policy.duplex)

    def tick_protection(self, protection: str) -> None:
        self._tick("Protection", [protection])

    def tick_converters(self, network: Network) -> None:
        """None, the network's own and all, as far as those differ. On one link there is nothing to convert."""
        drawn = [node for node in network.nodes if node.converter]
        differs = 0 < len(drawn) < len(network.nodes)
        self.boxes["Converters"][DRAWN_CONVERTERS].setEnabled(differs)
        ticks = [NO_CONVERTERS]
        if differs:
            ticks.append(DRAWN_CONVERTERS)
        if len(network.links) > 1:
            ticks.append(ALL_CONVERTERS)
        self._tick("Converters", ticks)

    def _ticked(self, group: str) -> list[str]:
        return [value for value, box in self.boxes[group].items() if box.isChecked()]

    def _tick(self, group: str, values: Collection[str]) -> None:
        for value, box in self.boxes[group].items():
            box.setChecked(value in values)


def curve_names(network: Network, variants: Sequence[Variant]) -> tuple[list[str], str]:
    """For each curve the choices that set it apart; and those that all have in common."""
    phrases = [_phrases(network, variant) for variant in variants]
    common = phrases[0]
    for own in phrases:
        common = [phrase for phrase in common if phrase in own]
    names = []
    for own in phrases:
        distinct = [phrase for phrase in own if phrase not in common]
        names.append(", ".join(distinct) or "simulated")
    return names, ", ".join(common)


def _phrases(network: Network, variant: Variant) -> list[str]:
    drawn = [node.id for node in network.nodes if node.converter]
    converters = {
        NO_CONVERTERS: "no converters",
        DRAWN_CONVERTERS: f"converting at {listed(drawn, most=3)}",
        ALL_CONVERTERS: "converters everywhere",
    }
    return [
        converters[variant.converters],
        "unprotected" if variant.protection == "none" else f"{variant.protection} protection",
        f"{variant.policy.routing} routing",
        ASSIGNMENT_LABELS[variant.policy.assignment].lower(),
        "duplex" if variant.policy.duplex else "one-way requests",
    ]
