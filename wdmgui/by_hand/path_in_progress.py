"""A lightpath while it is drawn, node by node: first its primary, and then its backup."""

from dataclasses import dataclass, replace
from functools import cached_property

from wdmgui.by_hand.guide import PathGuide
from wdmgui.by_hand.pin_edits import lay_pin, replaced_by
from wdmgui.design.violations import Violation, pin_violations
from wdmgui.design.wording import nodes_along
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network
from wdmgui.network.pins import Pin, PinnedPath


@dataclass(frozen=True, eq=False)
class PathInProgress:
    """Each step returns a new drawing, or the finished pin. The network's pins are the lightpaths that stand."""

    network: Network
    source: str
    links: tuple[str, ...] = ()
    """The route so far of the path that is being drawn."""
    primary: PinnedPath | None = None
    """Set once the primary has ended."""
    wavelength: int | None = None
    """The user's own choice for the path that is being drawn."""
    before: "PathInProgress | None" = None

    @property
    def role(self) -> str:
        return "backup" if self.primary else "primary"

    @property
    def head(self) -> str:
        """The node that the path has reached."""
        return nodes_along(self.network, self.source, self.links)[-1]

    @property
    def target(self) -> str:
        return nodes_along(self.network, self.source, self.primary.links)[-1] if self.primary else self.head

    @cached_property
    def replaces(self) -> int | None:
        """The number of the pin that would give way, were the lightpath to end at `target`."""
        return replaced_by(self.network, (self.source, self.target))

    @cached_property
    def guide(self) -> PathGuide:
        return PathGuide(self.network, self.source, self.primary, editing=self.replaces)

    @cached_property
    def free(self) -> dict[str, list[int]]:
        """The wavelengths that are free along each path so far, by role."""
        own = {self.role: self.guide.free_wavelengths(self.links)}
        if not self.primary:
            return own
        return {"primary": self.guide.about(None).free_wavelengths(self.primary.links, finished=True), **own}

    @cached_property
    def path(self) -> PinnedPath | None:
        """The path so far, on the chosen wavelength or else on a free one."""
        if not self.links:
            return None
        return PinnedPath(self.links, self.wavelength) if self.wavelength else self.guide.coloured(self.links)

    @property
    def paths(self) -> dict[str, PinnedPath]:
        paths = {"primary": self.primary, self.role: self.path}
        return {role: path for role, path in paths.items() if path}

    @property
    def unprotected(self) -> Pin:
        """The lightpath with its finished primary alone."""
        return Pin(self.source, self.target, self.primary)

    @cached_property
    def violation(self) -> Violation | None:
        """A rule that the finished primary breaks already, whatever its backup will be."""
        if not self.primary:
            return None
        laid = lay_pin(self.network, self.unprotected)
        return next((each for each in pin_violations(laid) if len(laid.pinned) in each.lightpaths), None)

    @property
    def trapped(self) -> bool:
        """Whether the finished primary leaves no route for a backup."""
        return bool(self.violation and self.violation.rule == 2)

    def to_node(self, node: str) -> "PathInProgress | Pin":
        """Lead the path on to `node`, or back to it. A second visit to its head ends the primary. Raises InputError."""
        if node == self.head:
            return self.ended() if self.links and not self.primary else self
        links = self.guide.extended(self.links, node)
        if links is None:
            raise InputError(f"no route leads on from {self.head} to {node}")
        return self._along(links)

    def over_link(self, link: str) -> "PathInProgress | Pin":
        """Lead the path over a link that starts at its head, which tells parallel links apart. Raises InputError."""
        ends = self.network.link_by_id[link]
        if self.head not in (ends.a, ends.b):
            raise InputError(f"link {link} does not start at {self.head}, where the path has got to")
        beyond = ends.other_end(self.head)
        visited = beyond in nodes_along(self.network, self.source, self.links)
        return self.to_node(beyond) if visited else self._along((*self.links, link))

    def ended(self) -> "PathInProgress | Pin":
        """End the primary at its head. Its backup comes next, if it needs one."""
        following = PathInProgress(self.network, self.source, primary=self.path, before=self)
        return following if following.guide.needs_backup else following.unprotected

    def on_wavelength(self, role: str, wavelength: int) -> "PathInProgress":
        if role == self.role:
            return replace(self, wavelength=wavelength, before=self)
        assert self.primary
        return replace(self, primary=PinnedPath(self.primary.links, wavelength), before=self)

    def _along(self, links: tuple[str, ...]) -> "PathInProgress | Pin":
        """A backup ends where it first meets the primary's end."""
        nodes = nodes_along(self.network, self.source, links)
        if self.primary and self.target in nodes:
            backup = replace(self, links=links[: nodes.index(self.target)]).path
            return self.unprotected.with_path("backup", backup)
        return replace(self, links=links, before=self)
