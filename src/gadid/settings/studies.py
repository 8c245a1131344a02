"""The sections of config.yaml that each belong to one study."""

from typing import Annotated, Literal

from gadid.settings.advice import AdviceGroup
from gadid.settings.assessments import ASSESSMENTS, Assessment
from gadid.settings.declaration import Group, setting
from gadid.settings.workflow import Months, Positive, Sampler, section

Pair = Annotated[list[str], {"minItems": 2, "maxItems": 2, "uniqueItems": True}]


class Comparison(Group):
    species: Pair = setting(["haddock", "cod"], "The two species.")
    pairs: list[Pair] = setting(
        [
            ["had-34", "cod-347d"],
            ["had-arct", "cod-arct"],
            ["had-faro", "cod-farp"],
            ["had-iceg", "cod-iceg"],
            ["had-rock", "codvia"],
            ["had-scow", "codvia"],
            ["had4tvw", "cod4vsw"],
            ["had4x5y", "cod4x"],
            ["had4x5y", "codgom"],
            ["hadgb", "codgb"],
        ],
        "Pairs of stocks, in the order of `species`. A pair with a stock that is not in stocks.csv "
        "is left out.",
    )
    spr_factors: dict[str, dict[str, Positive]] = setting(
        {
            # These give 2.12 and 3.48 kg, and the next 10.86 kg.
            "Scotian Shelf haddock from at-age data": {"had4tvw": 0.261, "had4x5y": 0.523},
            "Iceland haddock from Myers": {"had-iceg": 1.255},
            "Cod doubled, as often in Myers": {"cod": 2},
            "Cod tripled, as often in Myers": {"cod": 3},
        },
        "Other defensible values of SPR, under which alpha is compared again: named sets of "
        "factors on those in use, by stock or by species.",
    )


class Plankton(Group):
    stock: str = setting("cod-347d", "If this stock is not in the dataset, the study is left out.")
    taxon: str = setting("Calanus finmarchicus", "The taxon that the CPR index averages.")
    months: Months = setting(
        [3, 4, 5, 6, 7, 8, 9], "The index's months. These span larval and pelagic juvenile life."
    )
    regions: list[Literal["NNS", "SNS"]] = setting(
        ["NNS", "SNS"],
        "The index's regions: the northern and southern North Sea.",
        minItems=1,
        uniqueItems=True,
    )
    index_file: str | None = setting(
        None, "Your own table of `year` and `index`, in place of the CPR index."
    )


class GrowthCurve(Group):
    l_infinity_cm: Positive = setting(150, "The length that growth tends to.")
    k: Positive = setting(0.1, "The rate of growth, for each year.")
    t0: float = setting(-1.1, "The age at length zero.", maximum=3)


class Eggs(Group):
    lengths: str | None = setting(
        None,
        "`growth_curve`, `barents`, or your own table of `age` (4-14) and `length_cm`. By default "
        "they are solved from the two constants that the paper prints, unless you change a term "
        "of `growth_curve`.",
    )
    growth_curve: GrowthCurve = section(
        GrowthCurve,
        "Von Bertalanffy terms. The default gives 60 cm at age 4 and 117 cm at 14, the sizes of "
        "spawning Icelandic cod.",
    )
    largest_egg_pes: float = setting(
        0.25,
        "The share of eggs spawned when they are largest. 0.25 gives the slight rise and longer "
        "fall that the paper describes.",
        minimum=0,
        maximum=1,
    )
    exponent_per_c: float = setting(
        -0.05,
        "Equation 7's exponent is 1 plus this times `temperature_change_c`. A negative slope draws "
        "start dates together in warm years, as the paper says.",
        minimum=-0.2,
        maximum=0.2,
    )
    temperature_change_c: float = setting(
        0, "The change of temperature in equation 7.", minimum=-3, maximum=3
    )
    window_days: float | None = setting(
        None,
        "Fixes the windows for all scenarios: early and middle ones of this length, and a late one "
        "with the rest. By default they are the paper's: the first, middle and last 20 days of "
        "each scenario's own season.",
        exclusiveMinimum=0,
    )


class LifeCycle(Group):
    """The defaults are those of cod."""

    months: Months = setting([6, 7, 8], "The months of its temperature.")
    plus_age: int = setting(12, "The age of the plus group.", minimum=9, maximum=13)
    fully_selected_age: int = setting(
        9, "The age from which selectivity is flat.", minimum=4, maximum=9
    )
    juvenile_m: list[Positive] = setting(
        [1.5, 1.0, 0.4, 0.2], "The fixed M at ages 0-3.", minItems=4, maxItems=4
    )
    adult_m: Positive = setting(0.2, "The fixed M at older ages.")
    early_file: str | None = setting(
        None, "Your own table of `year` and any of `eggs`, `larvae` and `0-group` indices."
    )


class Barents(Group):
    years: list[int] = setting([1980, 2012], "The first and last year.", minItems=2, maxItems=2)
    harvest_multipliers: list[Annotated[float, {"minimum": 0}]] = setting(
        [0.5, 0.7, 0.9, 1.0, 1.1, 1.3, 1.5],
        "The factors on cod's F, which must include 1.",
        minItems=2,
        uniqueItems=True,
        contains={"const": 1},
    )
    hindcast_draws: int = setting(1000, "The draws that are replayed.", minimum=10)
    replicates: int = setting(3, "The simulated data sets of target `barents_recovery`.", minimum=1)
    sampler: Sampler = setting(
        {
            "attempts": [
                {"tune": 500, "draws": 1000, "target_accept": 0.9},
                {"tune": 1000, "draws": 2500, "target_accept": 0.97},
            ]
        },
        "Overrides any keys of `sampler` for the two life-cycle fits.",
    )
    cod: LifeCycle = section(LifeCycle, "The life cycle of cod.")
    haddock: LifeCycle = section(
        LifeCycle,
        "The life cycle of haddock.",
        months=[12, 1, 2],
        plus_age=10,
        fully_selected_age=6,
    )


class Forecast(Group):
    first_origin: int = setting(1988, "The last year class known at the first origin.")
    horizons: list[Annotated[int, {"minimum": 1}]] = setting(
        [1, 3, 5], "How many year classes ahead to forecast.", minItems=1, uniqueItems=True
    )
    candidates: list[str] = setting(
        ["ar1", "ar1_by_stock", "drift", "ar1_drift_shared_years", "power_ar1_drift"],
        "Models from models.yaml to test beside the species' final one.",
        uniqueItems=True,
    )
    headline: list[str] = setting(
        ["ar1_by_stock", "ar1_drift_shared_years", "power_ar1_drift"],
        "The candidates that `combination` mixes.",
        minItems=1,
        uniqueItems=True,
    )
    held_out_after: int = setting(2005, "Later year classes are also scored apart.")
    next_years: int = setting(3, "The number of year classes in the outlook.", minimum=1)


class Advice(AdviceGroup):
    assessments: dict[str, Assessment] = setting(
        ASSESSMENTS, "The stocks at age of dataset `recent`, by code."
    )


class Trust(Group):
    simulations: int = setting(200, "Simulated data sets for each scenario.", minimum=2)
