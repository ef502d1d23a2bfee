"""What each setting is called on screen, and what it means."""

from typing import Any

HELP = {
    "objective": (
        "Objective",
        "Least congestion: keep the fullest lightpath as empty as possible. This sets up every lightpath that helps.\n"
        "Fewest lightpaths: the cheapest design that carries the traffic, as each one costs a pair of transceivers.\n"
        "Fewest channels: the least fibre capacity, working and spare together, that carries the traffic.",
    ),
    "max_load": (
        "Maximum load",
        "No lightpath may be fuller than this fraction of its capacity, such as 0.8 or 80%. "
        "A lower value leaves room for growth, and takes more lightpaths.",
    ),
    "parallel": (
        "Lightpaths per pair",
        "At most this many parallel lightpaths go from one node to another. Raise it where a demand is larger than "
        "one lightpath. Leave it empty for no limit.",
    ),
    "multi_hop": (
        "Traffic may use",
        "A chain of lightpaths (multi-hop): a node may receive traffic and send it on over another lightpath.\n"
        "One lightpath only (single-hop): every demand needs a lightpath from its source to its destination.",
    ),
    "pinned_only": (
        "Solve may",
        "Add lightpaths: the solver keeps the lightpaths that you have drawn or pinned, and adds what helps.\n"
        "Use only mine: it adds none, and only completes yours and routes the traffic.",
    ),
    "wavelengths": (
        "Wavelengths",
        "The number of wavelengths on every fibre. More of them make room for more lightpaths, "
        "which lowers the congestion until every pair of nodes has its own.",
    ),
    "protection": (
        "Protection",
        "Shared: backups may use the same channel if no single failure takes both of their primaries.\n"
        "Dedicated: every backup has channels of its own.\n"
        "None: there are no backups, and a cut loses traffic.",
    ),
    "transceivers": (
        "Fixed transceivers",
        "Each works on one wavelength. A node has this many transmitters, and as many receivers, for each wavelength. "
        "Leave it empty for no limit, or to use tunable ones. "
        "Select a node to give it its own.",
    ),
    "max_degree": (
        "Tunable transceivers",
        "Each works on any wavelength. A node has this many in all, so at most this many lightpaths start there, "
        "and as many end: the degree limit. Empty the fixed transceivers, or both limits hold. "
        "Leave this empty for no limit. Select a node to give it its own.",
    ),
    "failures": (
        "Failures",
        "What the design must survive, one at a time.\n"
        "Whole link: both of its fibres, which is what a cut cable does.\n"
        "One fibre: one direction only.\n"
        "Link or node: any whole link, and also any node, which darkens all its links.\n"
        "Each risk group is one more failure in every case.",
    ),
    "lightpath_capacity": (
        "Capacity",
        "What one lightpath carries, in the traffic's unit. Congestion is the highest load divided by this.",
    ),
    "reach_km": (
        "Reach (km)",
        "No primary or backup may be longer than this. A link without a length counts as 0 km. "
        "Leave it empty for no limit.",
    ),
    "min_load": (
        "Minimum load",
        "No lightpath is set up to carry less than this fraction of its capacity. From 0 to 1.",
    ),
    "routes": (
        "Routes per pair",
        "How many link-disjoint candidate routes each pair of nodes gets. A primary and its backup are two of them.",
    ),
    "route_method": (
        "Route method",
        "Disjoint: the set of routes of least total length, which holds a backup whenever one exists.\n"
        "Successive: take the shortest route, delete its links and repeat. This can miss a backup.",
    ),
    "route_metric": ("Route metric", "Whether the shortest route is the one with the fewest links or the fewest km."),
    "time_limit": (
        "Time limit (s)",
        "Leave it empty, and the search ends once more time is unlikely to show. With a number, it goes on for that "
        "many seconds, unless its design is proved optimal sooner.",
    ),
    "method": (
        "Method",
        "Automatic: bounds, a fast search and exact models. Use this unless you are comparing methods.\n"
        "Compact MILP: one exact model, for up to about six nodes.\n"
        "Textbook MILP: the published formulation, for teaching. Slow beyond four nodes.\n"
        "Two-stage: one MILP chooses the lightpaths, and another gives them routes and wavelengths.",
    ),
    "solver": (
        "MILP solver",
        "The program that solves the integer programs. The summary says which one found the design.",
    ),
    "seed": ("Seed", "Starts the search's random choices. Another seed may find another design."),
    "solve_as_i_edit": (
        "Solve as I edit",
        "Solve a small network again after each change, to see the effect of a new link at once.",
    ),
}

CHOICE_LABELS: dict[str, dict[Any, str]] = {
    "objective": {"congestion": "Least congestion", "lightpaths": "Fewest lightpaths", "channels": "Fewest channels"},
    "multi_hop": {True: "A chain of lightpaths", False: "One lightpath only"},
    "pinned_only": {False: "Add lightpaths", True: "Use only mine"},
    "protection": {"shared": "Shared", "dedicated": "Dedicated", "none": "None"},
    "failures": {"link": "Whole link", "fibre": "One fibre", "node": "Link or node"},
    "route_method": {"disjoint": "Disjoint", "successive": "Successive"},
    "route_metric": {"hops": "Hops", "km": "Length in km"},
    "method": {"auto": "Automatic", "milp": "Compact MILP", "textbook": "Textbook MILP", "two-stage": "Two-stage"},
    "solver": {"cbc": "CBC", "highs": "HiGHS"},
}
