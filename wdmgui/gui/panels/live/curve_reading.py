"""The blocking curves in words, at one load, since a log scale makes a large difference look small."""

from collections.abc import Mapping

from wdmgui.network.phrases import listed
from wdmgui.simulation.estimate import Estimate
from wdmgui.simulation.tables import blocking_percent


def reading(estimates: Mapping[str, Estimate]) -> str:
    """Compares each curve, by its name, with the first. Where two intervals overlap, neither is called better."""
    first_name, *other_names = estimates
    first = estimates[first_name]
    sentences = [f"At {first.erlangs:g} Erlangs, {_share(first)} of requests are blocked ({first_name})."]
    lower = []
    higher = []
    too_close = []
    for name in other_names:
        estimate = estimates[name]
        if estimate.blocking_high < first.blocking_low:
            lower.append(f"{_share(estimate)} ({name})")
        elif estimate.blocking_low > first.blocking_high:
            higher.append(f"{_share(estimate)} ({name})")
        else:
            too_close.append(f"“{name}”")
    if lower:
        sentences.append(f"That falls to {listed(lower, 'or')}.")
    if higher:
        sentences.append(f"It rises to {listed(higher, 'or')}.")
    if too_close:
        sentences.append(f"For {listed(too_close)} the 95% intervals overlap, so any difference may be chance.")
    return " ".join(sentences)


def _share(estimate: Estimate) -> str:
    if estimate.blocking:
        return blocking_percent(estimate.blocking)
    return f"under {blocking_percent(estimate.blocking_high)}"
