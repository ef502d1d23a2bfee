"""The history of a solve."""

from typing import NamedTuple

from wdmgui.engine.runtime.request import Progress


class Moment(NamedTuple):
    seconds: float
    congestion: float | None
    bound: float


def record(moments: list[Moment], progress: Progress) -> None:
    """Add `progress`. Where nothing changed, only the last moment's time moves on, so the list stays short."""
    moment = Moment(progress.seconds, progress.design.congestion if progress.design else None, progress.lower_bound)
    if len(moments) >= 2 and moments[-2][1:] == moments[-1][1:] == moment[1:]:
        moments.pop()
    moments.append(moment)
