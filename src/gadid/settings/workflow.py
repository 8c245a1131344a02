"""The sections of config.yaml that prepare the data and fit models, for every study."""

from typing import Annotated, Any, Literal

from gadid.settings.declaration import REQUIRED, Group, own, setting
from gadid.settings.schema import defaults

Positive = Annotated[float, {"exclusiveMinimum": 0}]
Month = Annotated[int, {"minimum": 1, "maximum": 12}]
Months = Annotated[list[Month], {"minItems": 1, "uniqueItems": True}]


def section(group: type[Group], help: str, **changes: Any) -> Any:
    """A key that holds a group's keys. `changes` replace some of their defaults."""
    return setting(defaults(own(group)) | changes, help)


class Download(Group):
    timeout_s: Positive = setting(30, "The wait for a silent server.")
    attempts: int = setting(4, "The number of tries.", minimum=1, maximum=10)
    backoff_s: float = setting(1, "The first pause between tries, which then doubles.", minimum=0)


class Spr(Group):
    until_year: int = setting(
        2005, "A computed SPR averages weight, maturity and M over the years up to this."
    )


class Habitat(Group):
    areas: Literal["computed", "published"] = setting(
        "computed", "`computed`, or `published` for the cod areas of the 2010 paper."
    )


class Temperature(Group):
    product: Literal["measured", "surface"] = setting(
        "measured",
        "`measured` uses a series from below the surface where there is one. `surface` uses the "
        "proxy alone.",
    )
    months: Months = setting(
        [3, 4, 5], "The season, in order. In [12, 1, 2], December is that of the year before."
    )
    layer_m: list[Annotated[float, {"minimum": 0, "maximum": 1000}]] = setting(
        [0, 100],
        "Top and bottom of the layer. [0, 0] leaves surface temperature as it is, and uses no "
        "measured series.",
        minItems=2,
        maxItems=2,
    )
    shelf_depth_m: Positive = setting(
        300, "Temperature is averaged over sea floor shallower than this."
    )
    sources: dict[str, Annotated[list[str], {"minItems": 1}]] = setting(
        {}, "By stock: your own profiles or a grid, in place of all else."
    )


class Attempt(Group):
    tune: int = setting(REQUIRED, "The tuning steps of each chain.", minimum=20)
    draws: int = setting(REQUIRED, "The draws of each chain.", minimum=20)
    target_accept: float = setting(
        REQUIRED, "Higher takes shorter steps.", exclusiveMinimum=0, exclusiveMaximum=1
    )


class SamplerLimits(Group):
    max_rhat: float = setting(1.01, "The highest R-hat.", minimum=1)
    min_ess: float = setting(400, "The lowest effective sample size, bulk and tail.", minimum=0)
    max_divergent_share: float = setting(
        0.001, "The highest share of draws that diverge.", minimum=0, maximum=1
    )


class Sampler(Group):
    chains: int = setting(4, "The number of chains.", minimum=2)
    attempts: list[Attempt] = setting(
        [
            {"tune": 500, "draws": 1500, "target_accept": 0.93},
            {"tune": 1000, "draws": 3000, "target_accept": 0.97},
            {"tune": 2000, "draws": 4000, "target_accept": 0.995},
        ],
        "Tried in order, until a fit meets the limits.",
        minItems=1,
    )
    limits: SamplerLimits = section(SamplerLimits, "What a fit must meet.")
