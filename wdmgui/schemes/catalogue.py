"""The six ways to meet a cut, by name and in words."""

from typing import NamedTuple

DEDICATED_PATH = "dedicated-path"
SHARED_PATH = "shared-path"
SHARED_LINK = "shared-link"
RESTORATION = "restoration"
IP_RESTORATION = "ip-restoration"
NONE = "none"

PROTECTING = (DEDICATED_PATH, SHARED_PATH, SHARED_LINK)
"""The schemes that reserve channels in advance."""


class Description(NamedTuple):
    """A scheme in words. All but the title are whole sentences."""

    title: str
    in_advance: str
    on_a_cut: str


SCHEMES = {
    DEDICATED_PATH: Description(
        "Dedicated path",
        "Each lightpath has a backup of its own, set up in advance.",
        "On a cut only the two ends switch.",
    ),
    SHARED_PATH: Description(
        "Shared path",
        "Backups share channels where no one cut needs both.",
        "On a cut each switch along the backup is set in turn.",
    ),
    SHARED_LINK: Description(
        "Shared link",
        "Each link of a primary has a loop round it, and loops share channels.",
        "On a cut the two ends of the link send the light round the loop.",
    ),
    RESTORATION: Description(
        "Restoration",
        "Nothing is reserved.",
        "On a cut the ends search the free channels for a new path, and may find none.",
    ),
    IP_RESTORATION: Description(
        "IP restoration",
        "Nothing is reserved.",
        "Cut lightpaths stay dark, and IP routers send their traffic over the others, which get fuller.",
    ),
    NONE: Description(
        "No protection",
        "Nothing is reserved.",
        "On a cut the traffic is lost until the repair.",
    ),
}
