"""Demands as a file lists them, gathered into a traffic matrix."""

from dataclasses import dataclass, field

from wdmgui.network.phrases import counted, quantity
from wdmgui.network.traffic import Pair


@dataclass
class Demands:
    amounts: dict[Pair, float] = field(default_factory=dict)
    unit: str = ""
    keep_zeros: bool = False
    """In a paste, 0 clears a cell."""
    _repeats: int = 0
    _diagonal: list[float] = field(default_factory=list)

    def add(self, source: str, target: str, amount: float) -> None:
        if source == target:
            if amount:
                self._diagonal.append(amount)
        elif amount or self.keep_zeros:
            earlier = self.amounts.get((source, target), 0.0)
            self._repeats += bool(earlier and amount)
            self.amounts[source, target] = earlier + amount

    @property
    def notes(self) -> list[str]:
        notes = []
        if self._repeats:
            notes.append(f"Added {counted(self._repeats, 'repeated demand')} to the first between the same nodes.")
        if self._diagonal:
            notes.append(
                f"Dropped {counted(len(self._diagonal), 'demand')} from a node to itself (the diagonal), "
                f"{quantity(sum(self._diagonal))} in all."
            )
        return notes
