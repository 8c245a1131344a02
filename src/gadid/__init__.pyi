# Made from src/gadid/settings/ by `python -m gadid.cli.regenerate`.
# fmt: off
# ruff: noqa: E501
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from pandas import DataFrame

from gadid.api.advise import Advice as Advice
from gadid.api.fit import StockRecruitFit as StockRecruitFit
from gadid.api.forecast import RecruitForecast as RecruitForecast
from gadid.api.hierarchy import HierarchyFit as HierarchyFit
from gadid.api.windows import WindowSearch as WindowSearch
from gadid.core.errors import GadidError as GadidError
from gadid.core.errors import GadidWarning as GadidWarning

SNAKEFILE: str

def advise(
    data: str | Path | DataFrame,
    *,
    curve: str | Sequence[str] | None = None,
    years: str | tuple[int | None, int | None] | None = None,
    fbar: str | tuple[int, int] | None = None,
    b_lim: float | str | None = None,
    ssb_error: float = 0.2,
    biology_years: int = 10,
    selection_years: int | None = None,
    plus_group: bool | None = None,
    fill_weights: bool = False,
    f_error: float = 0.212,
    f_phi: float = 0.423,
    f_grid: str | tuple[float, float, float] | None = None,
    draws: int = 1000,
    bayes: bool = False,
    warming: float | Sequence[float | str] | str | Path | DataFrame | None = None,
    effect: str | float | tuple[float, float] = "auto",
    temperatures: str | Path | DataFrame | None = None,
    seed: int = 2010,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
) -> Advice:
    """ICES' reference points for each stock at age of a file, a folder or a DataFrame.

    A range may be a tuple, such as `fbar=(3, 6)`, and a table may be a DataFrame. docs/advice.md
    explains the method.

    curve: Draw from this curve. By default, EqSim's: ricker, beverton_holt, hockey_stick.
    years: Only these year classes, such as 1990-2020. Either end may be left open.
    fbar: The ages of mean F, such as 3-6. By default the file's, or else those that gave the middle
        80% of the catch.
    b_lim: B_lim in tonnes, or a candidate: break, lowest_good, lowest. By default a fixed rule
        picks one.
    ssb_error: The SD of log SSB, which sets B_pa. Raise it if the assessment's is higher.
    biology_years: Draw biology from this many last years.
    selection_years: Draw selection from this many last years. By default, as for biology.
    plus_group: Whether the last age holds all older fish. It does, unless the file says otherwise.
    fill_weights: Interpolate a missing weight between years.
    f_error: The SD of the innovations of the yearly error in log F.
    f_phi: The autocorrelation of the error in log F.
    f_grid: The values of F that are run. By default 40 from 0 to 2, closest at low F. In YAML,
        write a list: [0, 1.5, 0.05].
    draws: The number of curves.
    bayes: Draw curves from their posteriors, with AR(1) and vague priors, and not by resampling.
    warming: Steps of up to 10 °C, or a file of years and temperatures. By default 1,2,3.
    effect: Temperature's effect: auto, own, pooled, none, or SLOPE:ERROR in log recruits for each
        °C. In YAML, write a list: [-0.2, 0.1].
    temperatures: Past temperature by year, if the stock has none.
    seed: Seeds all sampling and simulation.
    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    """

def compare(
    *fits: HierarchyFit,
    surrogate: bool = False,
    **named: HierarchyFit,
) -> DataFrame:
    """Likelihood ratios, AIC and LOO of hierarchies, on the year classes that all of them have.

    A fit with other rows is fitted again. Each is tested against the largest of the others that is
    nested in it. `surrogate` adds the p-value from surrogate series, which is the one to quote.
    A fit that is given by keyword has that name in the table.
    """

def fit(
    data: str | Path | DataFrame,
    *,
    curve: str | Sequence[str] | None = None,
    covariate: str | int | Sequence[str | int] | None = None,
    ar1: bool | Literal["both"] = False,
    years: str | tuple[int | None, int | None] | None = None,
    seed: int = 2010,
    taxon: str | None = None,
    bayes: bool = False,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
    area: str | float | Sequence[str | float] | None = None,
) -> StockRecruitFit:
    """Fit stock-recruit curves to each stock of a file or a DataFrame.

    `covariate` is such as `["NAO:lag1", "temperature:quadratic"]`. With `ar1="both"`, each curve
    is fitted with and without AR(1). `bayes` puts the posterior in the summary.

    curve: Only this curve. By default, all.
    covariate: A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to 100 years of lag.
    ar1: AR(1) residuals in place of independent ones.
    years: Only these year classes, such as 1990-2020. Either end may be left open.
    seed: Seeds all sampling and simulation.
    taxon: The family or order whose priors a forecast or a stock's own posterior uses. By default,
        that of the species.
    bayes: Give the posterior too. To a pipe, that is the table.
    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    area: Take temperature and habitat from the built-in products for these FAO areas. A column
        `area` does so by stock.
    """

def fit_hierarchy(
    data: str | Path | DataFrame,
    *,
    alpha: str = "",
    beta: str = "",
    curve: str = "ricker",
    ar1: bool = False,
    drift: bool = False,
    shared_years: bool = False,
    common_variance: bool = False,
    reml: bool = False,
    bayes: bool = False,
    prior: str | Sequence[str] | Mapping[str, str | float | Sequence[float]] | None = None,
    against: str | int | Sequence[str | int] | None = None,
    species: str | None = None,
    years: str | tuple[int | None, int | None] | None = None,
    seed: int = 2010,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
    area: str | float | Sequence[str | float] | None = None,
) -> HierarchyFit:
    """Fit one model to all the stocks of a file or a DataFrame: log(R·SPR/S) = alpha − S/beta.

    Each stock has its own alpha, beta and residual SD. The formulas add terms to those, such as
    `alpha="bs(temperature, df=4) + lag(NAO, 1)", beta="log(habitat)"`.

    alpha: Productivity's terms, as in R: 'temperature + I(temperature^2) + (temperature || stock)'.
    beta: Terms of density dependence. They act on the slope of SSB in the mixed Ricker fit, and
        otherwise on log beta.
    curve: ricker or beverton_holt.
    ar1: Residuals that are AR(1) over years.
    drift: A random walk in each stock's productivity.
    shared_years: A year effect that the stocks of a region share.
    common_variance: One residual SD for all stocks.
    reml: Fit by REML, in place of ML.
    bayes: Sample the posterior, in place of the mixed fit.
    prior: A Bayesian prior, by its printed name: 'alpha[temperature]=0,0.1' or sigma=0.5.
    against: Compare with the model that has this formula for alpha, such as 1 for no terms.
    species: Only the stocks of this species.
    years: Only these year classes, such as 1990-2020. Either end may be left open.
    seed: Seeds all sampling and simulation.
    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    area: Take temperature and habitat from the built-in products for these FAO areas. A column
        `area` does so by stock.
    """

def forecast_recruits(
    data: str | Path | DataFrame,
    *,
    ahead: int = 3,
    covariate: str | int | Sequence[str | int] | None = None,
    years: str | tuple[int | None, int | None] | None = None,
    taxon: str | None = None,
    seed: int = 2010,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
    area: str | float | Sequence[str | float] | None = None,
) -> RecruitForecast:
    """Forecast each stock's next `ahead` year classes, and test that forecast on its own past.

    Any later SSB and covariates in the table are used. With no `covariate`, temperature is one if
    the table has it.

    ahead: The number of year classes.
    covariate: A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to 100 years of lag.
    years: Only these year classes, such as 1990-2020. Either end may be left open.
    taxon: The family or order whose priors a forecast or a stock's own posterior uses. By default,
        that of the species.
    seed: Seeds all sampling and simulation.
    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    area: Take temperature and habitat from the built-in products for these FAO areas. A column
        `area` does so by stock.
    """

def read(
    data: str | Path | DataFrame,
    *,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
    area: str | float | Sequence[str | float] | None = None,
    covariate: str | int | Sequence[str | int] | None = None,
    all_years: bool = False,
) -> DataFrame:
    """The tidy table of a file or a DataFrame: a row for each stock and year class.

    `column` and `unit` are by role, such as `column={"ssb": "Adults"}, unit={"ssb": "kt"}`. What
    was assumed or left out comes as a GadidWarning, and is in the table's `attrs["notices"]`.

    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    area: Take temperature and habitat from the built-in products for these FAO areas. A column
        `area` does so by stock.
    covariate: A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to 100 years of lag.
    all_years: Also the years that lack SSB or recruits.
    """

def search_windows(
    data: str | Path | DataFrame,
    *,
    lags: str | int | tuple[int, int] = "0-2",
    longest: int = 12,
    surrogates: int = 999,
    covariate: str | int | Sequence[str | int] | None = None,
    years: str | tuple[int | None, int | None] | None = None,
    seed: int = 2010,
    stock: str | int | Sequence[str | int] | None = None,
    column: Mapping[str, str | int | None] | None = None,
    unit: Mapping[str, str | int] | None = None,
    recruit_age: int | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    join: str | Path | DataFrame | Sequence[str | Path | DataFrame] | Mapping[str, str | Path | DataFrame] | None = None,
    months: str | int | Sequence[str | int] | Mapping[str, str | int | Sequence[str | int]] | None = None,
    area: str | float | Sequence[str | float] | None = None,
) -> WindowSearch:
    """Find the months and lag in which a monthly series best explains recruitment.

    `join` gives the series. If it gives several, the first `covariate` that names one is searched.
    Any other `covariate` stays in every model. `months` narrows the search to those months.

    lags: The years that are searched, counted back from the year class. -1 is the year after.
    longest: The most months in a window.
    surrogates: The number of surrogate series behind the corrected p-value.
    covariate: A numeric column: NAO, NAO:quadratic, or NAO:lag1 with up to 100 years of lag.
    years: Only these year classes, such as 1990-2020. Either end may be left open.
    seed: Seeds all sampling and simulation.
    stock: Only this stock.
    column: The column, file or sheet that has a role. With no header, none has it.
    unit: A role's unit, whatever the file says: ssb=kt, recruits=millions or weight=g.
    recruit_age: The recruits' age, or 0 if each row is one year class. A stock at age loses younger
        ages.
    decimal: The decimal mark, where 1,234 could be either.
    encoding: The encoding of a text file, such as cp1251.
    missing: A number or word that marks a missing value, such as -999.
    join: Add a file's yearly or monthly covariates by year class, and by stock if it has stocks.
        NAME=FILE names its series.
    months: The mean of these months of a monthly series, such as 3-5. 12-2 starts in the year
        before. NAME=3-5 is for one stock or one series.
    area: Take temperature and habitat from the built-in products for these FAO areas. A column
        `area` does so by stock.
    """
