"""The family that a species' name suggests, for choosing its priors."""

import re

# Genera and English names. The first family that fits is taken, so odd names come early.
FAMILIES = {
    "": "black cod|blue cod|murray cod|ling cod|rock cod|red cod|atka mackerel|sablefish",
    "Carangidae": "trachurus|seriola|horse mackerel|jack mackerel|amberjack",
    "Pleuronectidae": (
        "pleuronectes|hippoglossus|hippoglossoides|limanda|reinhardtius|glyptocephalus|microstomus"
        "|plaice|halibut|dab|witch|(yellowtail|winter|arrowtooth) flounder"
        "|(yellowfin|rock|petrale|flathead|english|lemon) sole"
    ),
    "Gadidae": (
        "gadus|melanogrammus|pollachius|merlangius|micromesistius|trisopterus"
        "|cod|haddock|saithe|pollock|pollack|whiting|pout"
    ),
    "Clupeidae": "clupea|sprattus|sardina|sardinops|herring|sprat|sardine|pilchard|menhaden",
    "Engraulidae": "engraulis|anchovy|anchoveta",
    "Merlucciidae": "merluccius|macruronus|hake|hoki",
    "Scombridae": "scomber|thunnus|katsuwonus|mackerel|tuna|albacore",
    "Sebastidae": "sebastes|redfish|rockfish|ocean perch",
    "Soleidae": "solea|sole",
    "Nephropidae": "homarus|nephrops|(american|european|norway) lobster",
}


def family_of(species: str) -> str:
    """Empty if the name is not known."""
    name = re.sub(r"[\W_]+", " ", species).casefold()
    fitting = (family for family, names in FAMILIES.items() if re.search(rf"\b({names})\b", name))
    return next(fitting, "")
