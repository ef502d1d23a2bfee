"""What a solve can minimise, and the words for it. `Design.value` and `Design.bound` give the figures."""

from dataclasses import dataclass

from wdmgui.network.phrases import counted, quantity


@dataclass(frozen=True, kw_only=True)
class Objective:
    """One value of the setting `objective`."""

    name: str
    """As files and flags spell it."""
    title: str
    """The heading of a column or an axis."""
    aim: str
    """What the solver looks for, to stand inside a sentence."""
    why_no_better: str
    """The question that the bound answers."""
    bound_field: str
    """The field of a design, and the key in a file, that holds the bound."""
    unit: str = ""
    """What is counted, in the singular. Congestion is a fraction, and has none."""

    @property
    def is_count(self) -> bool:
        """Whether it counts equipment. Then its values are whole numbers, and no load may be above `max_load`."""
        return bool(self.unit)

    def figure(self, value: float) -> str:
        """A value or a bound alone, for a place that names the objective already: "0.56" or "14"."""
        if self.is_count:
            return f"{round(value):,}"
        return quantity(value)

    def phrase(self, value: float) -> str:
        """A value or a bound that says what it is: "congestion 0.56" or "14 lightpaths"."""
        if self.is_count:
            return counted(round(value), self.unit)
        return f"{self.name} {quantity(value)}"


CONGESTION = Objective(
    name="congestion",
    title="Congestion",
    aim="least congestion",
    why_no_better="Why no lower?",
    bound_field="lower_bound",
)
LIGHTPATHS = Objective(
    name="lightpaths",
    title="Lightpaths",
    aim="fewest lightpaths",
    why_no_better="Why no fewer?",
    bound_field="lightpath_bound",
    unit="lightpath",
)
CHANNELS = Objective(
    name="channels",
    title="Channels",
    aim="fewest channels",
    why_no_better="Why no fewer?",
    bound_field="channel_bound",
    unit="channel",
)
OBJECTIVES = {objective.name: objective for objective in (CONGESTION, LIGHTPATHS, CHANNELS)}
