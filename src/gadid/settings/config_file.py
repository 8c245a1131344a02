"""Every key of config.yaml, in order."""

from gadid.settings.declaration import Group, own, setting
from gadid.settings.fitting import FittingGroup
from gadid.settings.general import General
from gadid.settings.hierarchy import HierarchySection
from gadid.settings.prediction import DEFAULT_WARMING_C
from gadid.settings.reading import ReadingGroup
from gadid.settings.studies import Advice, Barents, Comparison, Eggs, Forecast, Plankton, Trust
from gadid.settings.windows import WindowsGroup
from gadid.settings.workflow import Download, Habitat, Sampler, Spr, Temperature, section


class Sections(Group):
    download: Download = section(Download, "How files are fetched.")
    spr: Spr = section(Spr, "Spawners per recruit at F = 0.")
    habitat: Habitat = section(Habitat, "Each stock's area of suitable depth.")
    temperature: Temperature = section(Temperature, "Each stock's temperature.")
    warming_c: float = setting(
        DEFAULT_WARMING_C,
        "The warming whose effect is reported, and the end of the report's control.",
    )
    hierarchy: HierarchySection = section(HierarchySection, "Hierarchical models of your own.")
    comparison: Comparison = section(Comparison, "The study of two species in the same waters.")
    plankton: Plankton = section(Plankton, "The study of plankton.")
    eggs: Eggs = section(Eggs, "The study of eggs.")
    barents: Barents = section(Barents, "The life cycles of Barents Sea cod and haddock.")
    forecast: Forecast = section(Forecast, "The test of forecasts.")
    windows: WindowsGroup = section(WindowsGroup, "The search of `gadid windows`.")
    advice: Advice = section(Advice, "Reference points from a stock at age.")
    trust: Trust = section(Trust, "The recovery of known parameters from simulated data.")
    sampler: Sampler = section(Sampler, "How Bayesian models are sampled.")


CONFIG_KEYS = [*own(General), *own(ReadingGroup), *own(FittingGroup), *own(Sections)]
