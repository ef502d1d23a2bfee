"""What the grid of fibres against wavelengths holds, given the selection, the filters and the cuts."""

from dataclasses import replace
from typing import NamedTuple

from wdmgui.design.wording import ends_text, fibre_text, lightpath_names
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

    @property
    def numbers(self) -> str:
        return " ".join(f"#{i}" for i in sorted(self.lightpaths))


class ChannelGrid:
    """The cells of the channel grid, with a row for each fibre."""

    def __init__(self, solved: Solved, state: ViewState) -> None:
        network = solved.network
        self.solved = solved
        self.wavelengths = network.settings.wavelengths
        self.fibres = [fibre for link in network.links for fibre in link.fibres]
        self.labels = [fibre_text(network, fibre) for fibre in self.fibres]
        self._names = lightpath_names(solved.design.lightpath_by_id)
        self._selection = state.selection
        self._filters = state.filters
        self._outage = state.outage
        self._related = related_lightpaths(solved, replace(state.selection, links=frozenset()))

    def cells(self, row: int) -> list[Cell]:
        """The channels of one fibre that are not free."""
        use = self.solved.use
        fibre = self.fibres[row]
        link, _ = fibre
        cells = []
        for k in range(1, self.wavelengths + 1):
            primaries = use.primaries_on.get((fibre, k))
            users = primaries or use.backups_on.get((fibre, k))
            if users:
                kind = "primary" if primaries else _kind_of_spare(len(users))
                stands_out = any(self._stands_out(i, link, bool(primaries)) for i in users)
                cells.append(Cell(k, kind, tuple(users), not stands_out))
        return cells

    def texts(self, cell: Cell) -> list[str]:
        """Ways to say whose the cell is, the fullest first. The last may be a mere count."""
        if len(cell.lightpaths) > 1:
            return [cell.numbers, f"×{len(cell.lightpaths)}"]
        return [self._names[cell.lightpaths[0]], cell.numbers]

    def index(self) -> list[str]:
        """Each lightpath's number with its ends."""
        return [f"#{lightpath.id} {ends_text(lightpath)}" for lightpath in self.solved.design.lightpaths]

    def is_dark(self, row: int) -> bool:
        return self._outage is not None and self.fibres[row] in self._outage.dark

    def selected_rows(self) -> list[int]:
        """The fibres that the selection is about."""
        use = self.solved.use
        used = {fibre for i in self._related for fibre, _ in use.primary[i] + use.backup.get(i, ())}
        rows = []
        for row, fibre in enumerate(self.fibres):
            link, _ = fibre
            if fibre in used or link in self._selection.links:
                rows.append(row)
        return rows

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


def _kind_of_spare(backups: int) -> str:
    return "backup" if backups == 1 else "shared"
