"""Says when transceivers cause most of the blocking, and offers to lift their limit."""

from collections import Counter

from PySide6.QtWidgets import QPushButton, QWidget

from wdmgui.gui.panels.live.player import Player
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.gui.widgets.plain import plain_label, tooltip
from wdmgui.network.phrases import counted
from wdmgui.network.settings import Settings
from wdmgui.simulation.outcome import NO_TRANSCEIVER

_LEAST_BLOCKED = 10
"""Fewer say little about the cause."""
_TIP = "Take this limit out of your network's Settings, and choose the load again. Undo puts the limit back."


def transceivers_text(count: int) -> str:
    return f"{counted(count, 'transmitter')} and {counted(count, 'receiver')} per wavelength"


class LimitNotice(QWidget):
    """Hidden unless transceivers have blocked more requests than all else together."""

    def __init__(self, player: Player) -> None:
        super().__init__()
        self._player = player
        self._setting = ""
        self.text = plain_label()
        self.lift = QPushButton("Lift the Limit")
        self.lift.setToolTip(tooltip(_TIP))
        self.lift.clicked.connect(self._lift)
        vbox(self, self.text, self.lift, spacing=4).setContentsMargins(12, 4, 8, 4)
        self.hide()

    def show_for(self, settings: Settings, blocked: Counter[str]) -> None:
        """`blocked` counts the blocked requests by reason."""
        if blocked.total() < _LEAST_BLOCKED or 2 * blocked[NO_TRANSCEIVER] <= blocked.total():
            self.hide()
            return
        if settings.transceivers is not None:
            self._setting = "transceivers"
            cause = f"Settings give a node {transceivers_text(settings.transceivers)}. Most textbooks set no limit."
        elif settings.max_degree is not None:
            self._setting = "max_degree"
            cause = f"Settings let a node start {counted(settings.max_degree, 'lightpath')}, and end as many."
        else:
            self._setting = ""
            cause = "Some nodes have limits of their own. Select a node in Design to change them."
        self.text.setText(f"Transceivers cause most of the blocking. {cause}")
        self.lift.setVisible(bool(self._setting))
        self.show()

    def _lift(self) -> None:
        self._player.lift_limit(self._setting)
