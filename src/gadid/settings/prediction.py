"""What to ask of a stored fit."""

from gadid.settings.declaration import Group, setting

DEFAULT_WARMING_C = 3
COLDEST_SEA_C, WARMEST_SEA_C = -3, 40


class PredictionGroup(Group):
    """The functions of `gadid.api` give the names their units, such as `ssb_t` for `ssb`."""

    TITLE = "Asking a stored fit"
    SECTION = None

    warming: float = setting(DEFAULT_WARMING_C, "For reference points, in °C.", "DEGREES")
    years: int = setting(3, "Year classes of recruitment.", "N", minimum=1, maximum=100)
    stock: str | None = setting(None, "Recruitment of this stock only.", "NAME")
    ssb: float | None = setting(None, "The SSB for recruitment.", "TONNES")
    temperature: float | None = setting(
        None,
        "For recruitment, or of a new stock, in °C.",
        "DEGREES",
        minimum=COLDEST_SEA_C,
        maximum=WARMEST_SEA_C,
    )
    habitat: float | None = setting(None, "The habitat area of a new stock.", "KM²")
