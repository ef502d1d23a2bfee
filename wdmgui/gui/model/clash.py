"""The two cuts that make backups contend for the channel that they share."""

from collections.abc import Iterator
from itertools import combinations, islice, product

from wdmgui.gui.model.solved import Solved, cached_on_design
from wdmgui.network.failures import Failure, single_failures

_MOST_TRIED = 30

Clash = tuple[frozenset[int], tuple[Failure, Failure]]
"""Two lightpaths, and a cut for the primary of each."""


@cached_on_design
def clash_among(solved: Solved, lightpaths: tuple[int, ...]) -> Clash | None:
    """None where every cut of one primary also takes a backup, so that the two never get to contend."""
    use = solved.use
    failures = [cut for cut in single_failures(solved.network) if cut.kind != "node"]

    def cuts_of(one: int, other: int) -> list[Failure]:
        """Those that take the primary of `one`, and no other path of the two."""
        primary = {fibre for fibre, _ in use.primary[one]}
        spared = {fibre for fibre, _ in (*use.backup[one], *use.primary[other], *use.backup[other])}
        return [cut for cut in failures if cut.fibres & primary and not cut.fibres & spared]

    def tries() -> Iterator[tuple[int, int, tuple[Failure, Failure]]]:
        for one, other in combinations(lightpaths, 2):
            for cuts in product(cuts_of(one, other), cuts_of(other, one)):
                yield one, other, cuts

    for winner, loser, cuts in islice(tries(), _MOST_TRIED):
        for contention in solved.player.play(cuts).contentions:
            if contention.channel and (contention.winner, contention.loser) == (winner, loser):
                return frozenset({winner, loser}), cuts
    return None
