"""What the grid of fibres against wavelengths holds, given the selection, the filters and the cuts."""

from dataclasses import replace
from typing import NamedTuple

from wdmgui.design.wording import fibre_text
from wdmgui.gui.model.scope import related_lightpaths
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState


class Cell(NamedTuple):
    """A channel that is in use."""

    wavelength: int
    kind: str
    """"primary", "backup" or "shared"."""
    lightpaths: tuple[int, ...]
    dimmed: bool


class ChannelGrid:
    """The cells of the channel grid, with a row for each fibre."""

    def __init__(self, solved: Solved, state: ViewState) -> None:
        network = solved.network
        self.solved, self.wavelengths = solved, network.settings.wavelengths
        self.fibres = [fibre for link in network.links for fibre in link.fibres]
        self.labels = [fibre_text(network, fibre) for fibre in self.fibres]
        self._selection, self._filters, self._outage = state.selection, state.filters, state.outage
        self._related = related_lightpaths(solved, replace(state.selection, links=frozenset()))

    def cells(self, row: int) -> list[Cell]:
        """The channels of one fibre that are not free."""
        use, fibre, cells = self.solved.use, self.fibres[row], []
        for k in range(1, self.wavelengths + 1):
            primaries = use.primaries_on.get((fibre, k))
            if users := primaries or use.backups_on.get((fibre, k)):
                kind = "primary" if primaries else "backup" if len(users) == 1 else "shared"
                stands_out = any(self._stands_out(i, fibre[0], bool(primaries)) for i in users)
                cells.append(Cell(k, kind, tuple(users), not stands_out))
        return cells

    def is_dark(self, row: int) -> bool:
        return self._outage is not None and self.fibres[row] in self._outage.dark

    def selected_rows(self) -> list[int]:
        """The fibres that the selection is about."""
        use = self.solved.use
        used = {fibre for i in self._related for fibre, _ in use.primary[i] + use.backup.get(i, ())}
        return [row for row, fibre in enumerate(self.fibres) if fibre in used or fibre[0] in self._selection.links]

    def _stands_out(self, lightpath: int, link: str, as_primary: bool) -> bool:
        outage = self._outage
        if not self._filters.shows_path(self.solved.design.lightpath_by_id[lightpath], backup=not as_primary):
            return False
        if self._selection and lightpath not in self._related and link not in self._selection.links:
            return False
        if not outage:
            return True
        # After a cut, what stands out is what carries light.
        return lightpath not in outage.lost and (lightpath in outage.switched) != as_primary
