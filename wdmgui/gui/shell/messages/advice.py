"""Notices about the open network: what an import did, and what stands between the user and a useful design."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from wdmgui.formats.opening import Opened
from wdmgui.gui.model.document import Document
from wdmgui.gui.shell.messages.notices import NoticeBar
from wdmgui.network import traffic_edits
from wdmgui.network.health import NO_TRAFFIC, missing_for_a_solve
from wdmgui.network.model import Network

_FEWEST_TO_LOOK_HALF_FILLED = 3


class Advice(QObject):
    """Posts advice, though never while the user draws: a new notice would shift the canvas under the pointer."""

    def __init__(
        self, document: Document, notice_bar: NoticeBar, generate: Callable[[], None], parent: QObject
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._notice_bar = notice_bar
        self._generate = generate
        self._one_way_mentioned = False
        document.network_changed.connect(self._withdraw_what_is_settled)
        document.replaced.connect(self._start_afresh)

    def on_opening(self, opened: Opened) -> None:
        if opened.rejected_design:
            text = f"The design in this file breaks a rule, so it was left out; solve again. {opened.rejected_design}"
            self._notice_bar.post("rejected", text, "warning")
        if opened.notes:
            details = "\n".join(opened.notes) if len(opened.notes) > 1 else ""
            self._notice_bar.post("notes", " ".join(opened.notes), details=details)
        if len(opened.project.network.nodes) > 1:
            self.explain_what_is_missing()
        self.mention_one_way_traffic()

    def on_export(self, path: Path) -> None:
        show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path))
        self._notice_bar.post("notes", f"Exported {path}", offers={"Open": show})

    def explain_what_is_missing(self) -> None:
        text = missing_for_a_solve(self._document.network)
        if text:
            offers = {"Generate…": self._generate} if text == NO_TRAFFIC else {}
            self._notice_bar.post("missing", text, offers=offers)

    def mention_one_way_traffic(self) -> None:
        if not self._one_way_mentioned and _is_one_way(self._document.network):
            self._one_way_mentioned = True
            text = "Every demand goes one way only. If the traffic is meant to flow both ways, mirror it."
            self._notice_bar.post("one way", text, offers={"Mirror": self._mirror})

    def _mirror(self) -> None:
        network = self._document.network
        self._document.edit("Mirror traffic", replace(network, traffic=traffic_edits.mirrored(network)))

    def _withdraw_what_is_settled(self) -> None:
        notices = self._notice_bar.notices
        network = self._document.network
        if "missing" in notices and notices["missing"].text != missing_for_a_solve(network):
            self._notice_bar.dismiss("missing")
        if "one way" in notices and not _is_one_way(network):
            self._notice_bar.dismiss("one way")

    def _start_afresh(self) -> None:
        self._one_way_mentioned = False
        self._notice_bar.dismiss("rejected", "notes", "missing", "one way")


def _is_one_way(network: Network) -> bool:
    traffic = network.traffic
    return len(traffic) >= _FEWEST_TO_LOOK_HALF_FILLED and not any((d, s) in traffic for s, d in traffic)
