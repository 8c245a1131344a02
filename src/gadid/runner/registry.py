"""How studies declare their products. workflow/rules/products.smk makes a rule of each."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import PurePosixPath
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.layout import BUNDLE
from gadid.runner.dataset import Dataset
from gadid.runner.products import DATA, FIGURE, FIT, TABLE, Caption, Kind, Product
from gadid.studies.catalogue import description, read_description

Settings = Mapping[str, Any] | None
Paths = str | list[str] | None
SHARED_CAPTIONS = BUNDLE / "workflow" / "report" / "captions.yaml"


@dataclass
class Registry:
    """Every product of a dataset, by its file and in the order of declaration.

    `by_products` are the other outputs of the rules that are written out. Target `all` asks for
    them too, so that one which is lost or damaged is built again.
    """

    dataset: Dataset
    products: dict[str, Product] = field(default_factory=dict)
    by_products: list[str] = field(default_factory=list)

    def study(self, name: str = "", package: str | None = None) -> "Study":
        """Its files go in the folder `name`, or at the top if it has none.

        `package` is the one under `gadid.studies` that holds its code, if that has another name.
        """
        return Study(self, name, package or name)

    def add(self, product: Product) -> str:
        if self.products.setdefault(product.file, product) is not product:
            raise GadidError(f"{product.file} is declared twice. Give one another name.")
        return product.file

    def add_by_products(self, *outputs: Iterable[str]) -> None:
        self.by_products += [file for files in outputs for file in files]

    @property
    def by_default(self) -> list[Product]:
        return [product for product in self.products.values() if not product.on_request]

    @property
    def to_make(self) -> list[Product]:
        return [product for product in self.products.values() if product.function]

    @property
    def studies(self) -> list[str]:
        """Those that this dataset supports. Each ends in a table of findings."""
        return [product.study for product in self.products.values() if product.name == "findings"]

    @property
    def targets(self) -> dict[str, list[str]]:
        """The files of each study, and of each set that is built on request."""
        files: dict[str, list[str]] = {study: [] for study in self.studies}
        for product in self.products.values():
            if product.on_request or product.study in files:
                files.setdefault(product.on_request or product.study, []).extend(product.files)
        return files


@dataclass(frozen=True)
class Study:
    """Each method declares one product, and returns its path for later ones to take as an input.

    `function` is a name under `gadid`, or under the study's package if it starts with a dot.
    Keyword arguments are input files, and one that is None is left out.
    """

    registry: Registry
    name: str
    package: str
    section: str | None = ""
    target: str | None = None

    def data(
        self, name: str, function: str | None = None, settings: Settings = None, /, **inputs: Paths
    ) -> str:
        """A table that the study works from, which the report does not show."""
        return self._declare(DATA, name, function, settings, inputs)

    def fit(self, name: str, function: str, settings: Settings = None, /, **inputs: Paths) -> str:
        """A Bayesian fit. Its function also gets `sampler`, `seed` and `cores`."""
        settings = {**self.registry.dataset.settings("sampler", "seed"), **(settings or {})}
        return self._declare(FIT, name, function, settings, inputs)

    def table(
        self, name: str, function: str | None = None, settings: Settings = None, /, **inputs: Paths
    ) -> str:
        return self._declare(TABLE, name, function, settings, inputs)

    def figure(
        self, name: str, function: str, settings: Settings = None, /, **inputs: Paths
    ) -> str:
        """One whose settings name a `stock` goes in that stock's view, with a shared caption."""
        return self._declare(FIGURE, name, function, settings, inputs)

    def shown_in(self, section: str | None) -> "Study":
        """The same study, for products that the report lists in another section."""
        return replace(self, section=section)

    @property
    def unlisted(self) -> "Study":
        """The same study, for products that are built but are not among the report's exhibits."""
        return self.shown_in(None)

    def on_request(self, target: str) -> "Study":
        """The same study, for products that `all` leaves out and that `target` builds."""
        return replace(self, target=target)

    def _declare(
        self,
        kind: Kind,
        name: str,
        function: str | None,
        settings: Settings,
        inputs: Mapping[str, Paths],
    ) -> str:
        dataset, settings = self.registry.dataset, settings or {}
        path = PurePosixPath(self.name, "" if self.name in ("", kind.folder) else kind.folder, name)
        is_of_a_stock = kind == FIGURE and "stock" in settings
        caption = self._caption(kind, "stock" if is_of_a_stock else name)
        words = caption.title if caption and not is_of_a_stock else name.replace("_", " ")
        if function:
            home = f"gadid.studies.{self.package}" if function.startswith(".") else "gadid."
            function = home + function
        product = Product(
            kind=kind,
            study=self.name or name,
            name=name,
            rule="_".join(filter(None, [kind.verb, self.name, name])),
            message=f"{kind.stage}: {', '.join(filter(None, [self.name, words]))}",
            outputs={key: f"{dataset.results}/{path}.{end}" for key, end in kind.suffixes.items()},
            log=f"{dataset.logs}/{path}.log",
            function=function,
            settings=settings,
            inputs={key: paths for key, paths in inputs.items() if paths is not None},
            caption=caption,
            section=(self.name or name) if self.section == "" else self.section,
            on_request=self.target,
        )
        return self.registry.add(product)

    def _caption(self, kind: Kind, name: str) -> Caption | None:
        """The study's own, or else a shared one. That may be kept for this study, as STUDY/NAME."""
        if kind not in (TABLE, FIGURE):
            return None
        captions = _captions(self.package, kind.folder)
        if found := captions.get(f"{self.name}/{name}") or captions.get(name):
            return found
        raise GadidError(
            f"{self.name}/{name} has no caption. Give it one under `{kind.folder}` in its study's "
            f"study.yaml, or in {SHARED_CAPTIONS.name}."
        )


@cache
def _captions(package: str, folder: str) -> dict[str, Caption]:
    own, shared = description(package).get(folder, {}), read_description(SHARED_CAPTIONS)[folder]
    texts = own | {name: text for name, text in shared.items() if name not in own}
    return {
        name: Caption(title, text, rank) for rank, (name, (title, text)) in enumerate(texts.items())
    }
