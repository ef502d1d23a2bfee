"""How numbers, counts and lists are written, everywhere. The parts of a design are named in `design.wording`."""

from collections.abc import Iterable, Sequence


def counted(count: int, noun: str, plural: str = "") -> str:
    """`counted(2, "link")` is "2 links"."""
    if count == 1:
        return f"{count:,} {noun}"
    return f"{count:,} {plural or noun + 's'}"


def listed(names: Sequence[str], joiner: str = "and", most: int = 5) -> str:
    """ "A, B and C", or past `most` names "A, B, C, D and 9 more"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def named(noun: str, names: Sequence[str]) -> str:
    """ "node A", or "nodes A and B"."""
    if len(names) == 1:
        return f"{noun} {names[0]}"
    return f"{noun}s {listed(names)}"


def consecutive_runs(numbers: Iterable[int]) -> list[list[int]]:
    """1, 2, 3, 7 gives [1, 2, 3] and [7]. The numbers come in order."""
    runs: list[list[int]] = []
    previous = None
    for number in numbers:
        if previous != number - 1:
            runs.append([])
        runs[-1].append(number)
        previous = number
    return runs


def quantity(amount: float) -> str:
    """Four significant digits, without an exponent for everyday sizes."""
    return f"{amount:,.0f}" if 1000 <= abs(amount) < 1e13 else f"{amount:.4g}"


def measured(amount: float, unit: str) -> str:
    """An amount of traffic: "40 Gb/s", or "0.4 units" where there is no unit."""
    return f"{quantity(amount)} {unit or ('unit' if amount == 1 else 'units')}"


def percent(share: float) -> str:
    """A whole percentage that never rounds a part to nothing or to all."""
    if 0 < share < 0.01:
        return "under 1%"
    if 0.99 < round(share, 6) < 1:
        return "over 99%"
    return f"{share:.0%}"


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s"


def arrowed(nodes: Iterable[str]) -> str:
    """A demand, a fibre or a route: "A → B"."""
    return " → ".join(nodes)


def capitalized(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the rest, such as a node's name, as it is."""
    return text[:1].upper() + text[1:]
