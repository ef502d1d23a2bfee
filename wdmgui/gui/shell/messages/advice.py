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
from wdmgui.network.geography.atlas import City
from wdmgui.network.geography.map_edits import can_show_map, cities_to_offer, with_cities
from wdmgui.network.health import NO_TRAFFIC, missing_for_a_solve
from wdmgui.network.model import Network
from wdmgui.network.phrases import listed

_FEWEST_TO_LOOK_HALF_FILLED = 3


class Advice(QObject):
    """Posts advice, though never while the user draws: a new notice would shift the canvas under the pointer."""

    def __init__(
        self,
        document: Document,
        notice_bar: NoticeBar,
        generate: Callable[[], None],
        show_map: Callable[[], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._document = document
        self._notice_bar = notice_bar
        self._generate = generate
        self._show_map = show_map
        self._one_way_mentioned = False
        self._cities_offered: dict[str, City] = {}
        document.network_changed.connect(self._offer_cities)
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
        network = opened.project.network
        if opened.format != "wdm" and not network.map and can_show_map(network):
            text = "The nodes have longitudes and latitudes."
            self._notice_bar.post("map", text, offers={"Show the Map": self._show_map})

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

    def _offer_cities(self) -> None:
        """One notice for all the names, so that the canvas shifts only once."""
        cities = cities_to_offer(self._document.network)
        if cities == self._cities_offered:
            return
        self._cities_offered = cities
        self._notice_bar.dismiss("cities")
        if cities:
            known = [f"{city.name} ({city.country}, {city.population:,} people)" for city in cities.values()]
            text = f"The atlas knows {listed(known, most=3)}."
            offer = "Use Its Place and Population" if len(cities) == 1 else "Use Their Places and Populations"
            details = "\n".join(known) if len(known) > 3 else ""
            self._notice_bar.post("cities", text, offers={offer: self._use_cities}, details=details)

    def _use_cities(self) -> None:
        self._document.edit("Place the cities", with_cities(self._document.network, self._cities_offered))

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
        if network.map:
            self._notice_bar.dismiss("map")

    def _start_afresh(self) -> None:
        self._one_way_mentioned = False
        self._notice_bar.dismiss("rejected", "notes", "missing", "one way", "map", "cities")


def _is_one_way(network: Network) -> bool:
    traffic = network.traffic
    return len(traffic) >= _FEWEST_TO_LOOK_HALF_FILLED and not any((d, s) in traffic for s, d in traffic)
