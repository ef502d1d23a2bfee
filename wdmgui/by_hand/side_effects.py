"""What an edit by hand did beyond what was asked: the paths that made way for it, and the lightpaths that went."""

from collections import Counter
from dataclasses import dataclass

from wdmgui.design.model import Project
from wdmgui.design.pin_matching import pin_of
from wdmgui.design.wording import ends_text, via_text, wavelengths_text
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, listed
from wdmgui.network.pins import Pin

_MOST_DETAILED = 2


@dataclass(frozen=True, eq=False)
class SideEffects:
    """It is false where there are none."""

    asked: Network
    """The edit and nothing else, with every lightpath pinned. It may break a rule."""
    edited: tuple[Pin, ...]
    """The lightpaths that the edit was about, as they were asked for."""
    moved: tuple[tuple[Pin, Pin], ...]
    """Each as it was asked for, and as it is."""
    dropped: tuple[Pin, ...]

    @classmethod
    def of(cls, before: Network, asked: Network, result: Project) -> "SideEffects":
        """`before` has every lightpath pinned."""
        made = Counter(map(pin_of, result.design.lightpaths) if result.design else result.network.pinned)
        wanted = Counter(asked.pinned)
        new = list((made - wanted).elements())
        moved = []
        dropped = []
        for pin in (wanted - made).elements():
            if now := next((each for each in new if (each.source, each.target) == (pin.source, pin.target)), None):
                new.remove(now)
                moved.append((pin, now))
            else:
                dropped.append(pin)
        return cls(asked, tuple(wanted - Counter(before.pinned)), tuple(moved), tuple(dropped))

    def __bool__(self) -> bool:
        return bool(self.moved or self.dropped)

    @property
    def summary(self) -> str:
        """Such as "its backup and 2 other lightpaths moved"."""
        others = sum(old not in self.edited for old, _ in self.moved)
        moved = []
        if others < len(self.moved):
            moved.append("its backup")
        if others:
            moved.append(counted(others, "other lightpath"))
        parts = [f"{listed(moved)} moved"] if moved else []
        if self.dropped:
            parts.append(f"{counted(len(self.dropped), 'lightpath')} dropped")
        return ", ".join(parts)

    @property
    def details(self) -> str:
        """Where each path went; of many, only whose they are."""
        own = [text for old, new in self.moved if old in self.edited for text in self._moves(old, new)]
        others = [(old, new) for old, new in self.moved if old not in self.edited]
        moves = [text for old, new in others for text in self._moves(old, new)]
        if len(own) + len(moves) > _MOST_DETAILED and others:
            moves = [f"{listed([ends_text(old) for old, _ in others], most=6)} made way."]
        if self.dropped:
            names = listed([ends_text(pin) for pin in self.dropped], most=4)
            moves.append(f"{names} had no room, or no traffic, left.")
        return " ".join(own + moves)

    def _moves(self, old: Pin, new: Pin) -> list[str]:
        def place(pin: Pin, role: str) -> str:
            path = pin.paths.get(role)
            if not path:
                return "none"
            return f"{wavelengths_text(path.link_wavelengths)} {via_text(self.asked, pin.source, path.links)}"

        roles = (role for role in ("primary", "backup") if old.paths.get(role) != new.paths.get(role))
        return [f"The {role} of {ends_text(old)} went from {place(old, role)} to {place(new, role)}." for role in roles]
