"""What a cut does, in words. The map, the tables, the walk-through and the comparison all take them from here."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from wdmgui.design.model import Design
from wdmgui.design.outage import Contention, Loss, Outage
from wdmgui.design.wording import amount_text, ends_label, share_text
from wdmgui.network.failures import Failure
from wdmgui.network.phrases import counted, listed


class LossText(NamedTuple):
    """Why one lightpath is lost: a few words to follow "Lost:", and a sentence that says more."""

    cause: str
    detail: str


def cut_names(cuts: Sequence[Failure]) -> str:
    """Such as "link A-B and node C", or "3 links" where there are more than two."""
    if len(cuts) <= 2:
        return listed([str(cut) for cut in cuts])
    kinds = Counter(cut.kind for cut in cuts)
    return listed([counted(count, kind) for kind, count in kinds.items()])


def tally_text(outage: Outage) -> str:
    """A few words for a headline, such as "3 lightpaths switch, none is lost"."""
    switched = counted(len(outage.switched), "lightpath switches", "lightpaths switch")
    if not outage.switched and not outage.lost:
        return "no primary is hit"
    if not outage.lost:
        return f"{switched}, none is lost"
    if outage.switched:
        lost = f"{switched}, {counted(len(outage.lost), 'is', 'are')} lost"
    else:
        lost = f"{counted(len(outage.lost), 'lightpath is', 'lightpaths are')} lost"
    if outage.lost == outage.ended:
        return f"{lost} with the node"
    return lost


def outage_text(outage: Outage) -> str:
    """What becomes of the lightpaths and the traffic, in whole sentences."""
    if not outage.switched and not outage.lost:
        if not outage.exposed:
            return "No path runs there."
        return f"No traffic is lost. {_exposed_sentence(outage)}"
    sentences = []
    if outage.switched:
        sentences.append(_switched_sentence(outage))
    if outage.lost:
        sentences += _loss_sentences(outage)
    else:
        sentences.append("No traffic is lost.")
    if outage.exposed:
        sentences.append(_exposed_sentence(outage))
    if outage.relayed:
        relayed = amount_text(outage.player.use.network, outage.relayed_traffic)
        sentences.append(f"The node relayed {relayed} for other nodes.")
    return " ".join(sentences)


def _switched_sentence(outage: Outage) -> str:
    name = outage.player.detour_name
    if len(outage.switched) == 1:
        return f"1 lightpath switches to its {name}."
    return f"{len(outage.switched):,} lightpaths switch to their {name}s."


def _loss_sentences(outage: Outage) -> list[str]:
    network = outage.player.use.network
    lost = counted(len(outage.lost), "lightpath is", "lightpaths are")
    if outage.lost_traffic:
        share = share_text(outage.lost_traffic, network.traffic.total)
        sentences = [f"{lost} lost, and so is {share} of the traffic ({amount_text(network, outage.lost_traffic)})."]
    else:
        sentences = [f"{lost} lost, but no traffic."]
    if outage.lost == outage.ended:
        sentences.append("Each of them starts or ends at the failed node, where no backup can help.")
    elif outage.ended:
        ended = counted(len(outage.ended), "of them starts or ends", "of them start or end")
        sentences.append(f"{ended} at the failed node, where no backup can help.")
    return sentences


def _exposed_sentence(outage: Outage) -> str:
    if len(outage.exposed) == 1:
        return "1 lightpath keeps its primary, but has no backup until the repair."
    return f"{len(outage.exposed):,} lightpaths keep their primaries, but have no backup until the repair."


def loss_text(outage: Outage, i: int) -> LossText:
    """Why the lightpath with this id is lost."""
    name = outage.player.detour_name
    match outage.why_lost(i):
        case Loss.END_FAILED:
            return LossText("one of its ends has failed", "No backup can help where one of its own ends is down.")
        case Loss.SEPARATED:
            return LossText("its ends are cut apart", "No fibres join its ends any more, so no scheme could help.")
        case Loss.NOTHING_RESERVED:
            return LossText(f"it has no {name}", f"It has no {name}, so it stays dark until the repair.")
        case Loss.DETOUR_CUT:
            return LossText(f"its {name} is cut too", f"Both its primary and its {name} are cut.")
        case Loss.DETOUR_TAKEN:
            return LossText(f"its {name} is taken", _taken_sentence(outage, i))
        case Loss.NO_PATH_FOUND:
            return LossText("the search finds no path", "No wavelength is free from end to end, with transceivers.")


def _taken_sentence(outage: Outage, i: int) -> str:
    for contention in outage.contentions:
        if contention.loser == i:
            return contention_text(outage.player.use.design, contention)
    if outage.player.use.network.settings.reach_km is not None:
        return "A channel that it needs is in use, or the way round is longer than the reach."
    return "A channel that it needs is in use."


def contention_text(design: Design, contention: Contention) -> str:
    winner = ends_label(design.lightpath_by_id[contention.winner])
    loser = ends_label(design.lightpath_by_id[contention.loser])
    if contention.channel:
        (link, _), k = contention.channel
        return f"{loser} needs λ{k} on link {link}, but {winner} has it."
    assert contention.transceiver
    node, kind, k = contention.transceiver
    return f"{loser} needs a {kind.removesuffix('s')} on λ{k} at node {node}, but {winner} has it."
