"""The settings that each command takes, as flags and as Python arguments."""

from gadid.settings.advice import AdviceGroup
from gadid.settings.declaration import declared, own
from gadid.settings.fitting import FittingGroup, ForecastGroup, PosteriorGroup
from gadid.settings.general import General
from gadid.settings.hierarchy import HierarchyGroup
from gadid.settings.prediction import PredictionGroup
from gadid.settings.reading import CheckGroup, ReadingGroup
from gadid.settings.windows import WindowsGroup

READING = declared(ReadingGroup)
COMMANDS = {
    "check": [*READING, *declared(FittingGroup, "covariate"), *declared(CheckGroup)],
    "fit": [*declared(FittingGroup), *declared(PosteriorGroup), *READING],
    "hierarchy": [*declared(HierarchyGroup), *READING],
    "forecast": [
        *declared(ForecastGroup),
        *declared(FittingGroup, "covariate", "years", "taxon", "seed"),
        *READING,
    ],
    "windows": [
        *declared(WindowsGroup),
        *declared(FittingGroup, "covariate", "years", "seed"),
        *READING,
    ],
    "advise": [*declared(AdviceGroup), *(one for one in READING if one.key != "area")],
    "predict": declared(PredictionGroup),
    "run": [
        *(one for one in declared(General) if one.key not in ("version", "seed")),
        *READING,
        *own(FittingGroup),
        *declared(AdviceGroup, "fbar", "b_lim"),
    ],
}
