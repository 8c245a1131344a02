"""The providers' and users' files that a dataset reads."""

from dataclasses import dataclass, field
from glob import glob
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.layout import DOWNLOADS, LIVE
from gadid.runner.config import shipped_series
from gadid.runner.dataset import Dataset
from gadid.sources.stocks import polygon_file, series_files

PUBLIC_PROFILES = {"cod-347d": "wgoh", "cod4vsw": "azmp", "cod4x": "azmp"}


@dataclass
class SourceFiles:
    """`asked` gathers every download that a rule names, with its source.

    `profiles` has, by stock, the files behind its entry in `temperature.sources`. `subsurface` has
    the series of subsurface.yaml that serve the other stocks, with the paths of their files.
    """

    dataset: Dataset
    asked: dict[str, str] = field(default_factory=dict)
    profiles: dict[str, list[str]] = field(default_factory=dict)
    subsurface: dict[str, dict[str, Any]] = field(default_factory=dict)

    @classmethod
    def of(cls, dataset: Dataset) -> "SourceFiles":
        """It raises at once if a file of the user's own temperatures is not there."""
        sources = cls(dataset)
        sources.profiles = sources._find_profiles()
        sources.subsurface = sources._find_subsurface()
        return sources

    def downloads(self, source: str, *names: str) -> list[str]:
        """The named files of a source in sources.yaml, or all of them."""
        listed = self.dataset.config["sources"][source]["files"]
        files = [download_path(source, name) for name in names or listed]
        self.asked |= dict.fromkeys(files, source)
        return files

    def download(self, source: str, name: str | None = None) -> str:
        """The named file of a source, or its first."""
        return self.downloads(source, *filter(None, [name]))[0]

    @property
    def live(self) -> list[str]:
        """The manifest of the live services' replies, if the dataset uses them."""
        return [LIVE.as_posix()] if self.dataset.name == "live" else []

    @property
    def polygons(self) -> list[str]:
        """The user's own outlines of stocks."""
        return [file for stock in self.dataset.mapped if (file := polygon_file(stock))]

    def stock_recruit_series(self) -> list[str]:
        own, sources = self.dataset.stocks, self.dataset.config["sources"]
        stocks = [*own, *(stock["frozen"] for stock in own if "frozen" in stock)]
        files = {file for stock in stocks for file in series_files(stock, sources)}
        return [self.download(*file.split("/", 1)) for file in sorted(files)]

    @property
    def assessments(self) -> list[str]:
        """The files in which a species' stocks are found."""
        return [file for name in self.dataset.assessment_sources for file in self.downloads(name)]

    @property
    def profile_files(self) -> list[str]:
        return [file for files in self.profiles.values() for file in files]

    @property
    def public_profiles(self) -> dict[str, list[str]]:
        """By built-in stock, the providers' profiles against which the proxy is checked."""
        if self.dataset.is_own or not self.dataset.has_ocean:
            return {}
        stocks = (stock for stock in self.dataset.codes() if stock in PUBLIC_PROFILES)
        return {stock: self.downloads(PUBLIC_PROFILES[stock]) for stock in stocks}

    @property
    def subsurface_files(self) -> list[str]:
        return sorted({file for series in self.subsurface.values() for file in series["files"]})

    @property
    def own_subsurface(self) -> list[str]:
        """The names of the series in use that the user has added or changed."""
        shipped, described = shipped_series(), self.dataset.config["series"]
        return [name for name in self.subsurface if described[name] != shipped.get(name)]

    @property
    def with_subsurface(self) -> list[str]:
        """The stocks that those series serve."""
        series = self.subsurface.values()
        return sorted({stock for own in series for stock in [*own["stocks"], *own["nearby"]]})

    def has_subsurface(self, species: str) -> bool:
        return not set(self.with_subsurface).isdisjoint(self.dataset.codes(species))

    def _find_profiles(self) -> dict[str, list[str]]:
        mapped = {stock["stock"] for stock in self.dataset.mapped}
        return {
            stock: [file for name in names for file in self._profile_files(stock, name)]
            for stock, names in self.dataset.config["temperature"]["sources"].items()
            if stock in mapped
        }

    def _find_subsurface(self) -> dict[str, dict[str, Any]]:
        config = self.dataset.config
        is_wanted = config["temperature"]["product"] != "surface"
        if self.dataset.is_simulated or not (is_wanted and any(config["temperature"]["layer_m"])):
            return {}
        stocks = {stock["stock"] for stock in self.dataset.mapped} - self.profiles.keys()
        found = {}
        for name, series in config["series"].items():
            served = {
                key: [stock for stock in series.get(key, []) if stock in stocks]
                for key in ("stocks", "nearby")
            }
            if any(served.values()):
                files = [self._subsurface_file(name, file) for file in series["files"]]
                found[name] = series | served | {"files": files}
        return found

    def _profile_files(self, stock: str, name: str) -> list[str]:
        if name == "ices":
            return [download_path("ices_profiles", f"{stock}/manifest.json")]
        if name in self.dataset.config["sources"]:
            return self.downloads(name)
        if found := sorted(glob(name)):  # noqa: PTH207 - The pattern may be an absolute path.
            return found
        raise GadidError(f"config.yaml: temperature.sources.{stock}: no file matches {name}.")

    def _subsurface_file(self, series: str, file: str) -> str:
        source, _, name = file.partition("/")
        if name in self.dataset.config["sources"].get(source, {}).get("files", {}):
            return self.download(source, name)
        if not Path(file).is_file():
            raise GadidError(f"subsurface.yaml: {series}: {file} is not a file. Check the path.")
        return file


def download_path(source: str, name: str) -> str:
    return f"{DOWNLOADS.as_posix()}/{source}/{name}"
