"""The traffic matrix."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from functools import cached_property
from itertools import chain

from wdmgui.network import checks
from wdmgui.network.checks import InputError

Pair = tuple[str, str]
_LARGEST = 1e100  # far beyond any real amount; keeps sums and products finite


class Traffic(Mapping[Pair, float]):
    """An immutable map from (source, destination) to a positive amount. Zeros are left out."""

    def __init__(self, amounts: Mapping[Pair, float] | Iterable[tuple[Pair, float]] = ()) -> None:
        self._amounts: dict[Pair, float] = {}
        for pair, amount in amounts.items() if isinstance(amounts, Mapping) else amounts:
            self._put(pair, amount)

    def _put(self, pair: Pair, amount: float) -> None:
        if type(pair) is not tuple or len(pair) != 2:
            raise InputError(f"traffic is keyed by (source, destination), not by {checks.shown(pair)}")
        if type(amount) is not float or not 0 <= amount <= _LARGEST:
            amount = checks.number(amount, f"traffic from {pair[0]!r} to {pair[1]!r}", 0, _LARGEST)
        if not amount:
            self._amounts.pop(pair, None)
        elif pair[0] == pair[1]:
            raise InputError(f"traffic from {pair[0]!r} to itself must be 0")
        else:
            self._amounts[pair] = amount

    def updated(self, changes: Mapping[Pair, float]) -> "Traffic":
        """A copy with these amounts set; 0 removes a demand."""
        result = Traffic()
        result._amounts = self._amounts.copy()
        for pair, amount in changes.items():
            result._put(pair, amount)
        return result

    @cached_property
    def nodes(self) -> frozenset[str]:
        """The nodes that send or receive."""
        return frozenset(chain.from_iterable(self._amounts))

    @cached_property
    def total(self) -> float:
        return sum(self._amounts.values())

    def __getitem__(self, pair: Pair) -> float:
        return self._amounts[pair]

    def __iter__(self) -> Iterator[Pair]:
        return iter(self._amounts)

    def __len__(self) -> int:
        return len(self._amounts)

    def items(self) -> ItemsView[Pair, float]:
        return self._amounts.items()

    def values(self) -> ValuesView[float]:
        return self._amounts.values()

    def __eq__(self, other: object) -> bool:
        return self is other or self._amounts == (other._amounts if isinstance(other, Traffic) else other)

    def __hash__(self) -> int:
        return hash(frozenset(self._amounts.items()))

    def __repr__(self) -> str:
        return f"Traffic({self._amounts!r})"
