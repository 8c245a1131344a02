# How a study declares its data, fits, tables and figures. products.smk makes a rule of each.

from collections import namedtuple
from contextlib import contextmanager

from gadid.compat.moved import MOVED

Kind = namedtuple("Kind", "verb stage script outputs priority needs")
# By kind of product: how its rule is named and run, and the suffix of each output. The long jobs
# and those that they wait for go first, so that no core is left idle at the end.
KINDS = {
    "data": Kind("tidy", Stage.TIDY, "write_table", {"table": "parquet"}, 2, needs(2, 30)),
    "fits": Kind("fit", Stage.FIT, "fit_model", {"fit": "nc"}, 3, needs(4, 60)),
    "tables": Kind("tabulate", Stage.TABULATE, "write_table", {"table": "csv"}, 1, needs(2, 30)),
    "figures": Kind(
        "draw", Stage.DRAW, "draw_figure", {"png": "png", "pdf": "pdf"}, 0, needs(2, 30)
    ),
}


def table(name, function=None, settings=None, /, **inputs):
    """Declare the table STUDY/NAME, and return its path.

    `function`, given the `inputs` as read and the `settings`, makes it. With no function, a rule
    of its own must.
    """
    return _declare("tables", name, function, settings, inputs)


def figure(name, function, settings=None, /, **inputs):
    """Declare a figure, in the same way as a table."""
    where, _, drawer = function.partition(".")
    where = MOVED.get(f"figures.{where}", [f"figures.{where}"])[0]
    return _declare("figures", name, f"{where}.{drawer}", settings, inputs)


def tidy(name, function, settings=None, /, **inputs):
    """Declare data that a study works from, which the report does not show."""
    return _declare("data", name, function, settings, inputs)


def sampled(name, function, settings, /, **inputs):
    """Declare a Bayesian fit. Its function also gets `sampler`, `seed` and `cores`."""
    settings = {"sampler": config["sampler"], **SEED, **settings}
    for maker in PRODUCTS:
        if maker["kind"] == "data" and maker["files"][0] in inputs.values():
            maker["read_by_a_fit"] = True
    return _declare("fits", name, function, settings, inputs)


def score(name, function, settings, forecasts):
    """Declare a table of scores of forecasts."""
    return table(f"forecast/{name}", f"forecast.scores.{function}", settings, forecasts=forecasts)


@contextmanager
def on_request(target):
    """What is declared inside is left out of `all` and the report, and is built by `target`."""
    first = len(PRODUCTS)
    yield
    for product in PRODUCTS[first:]:
        product["on_request"] = target


@contextmanager
def unlisted():
    """What is declared inside is built as usual, but is not among the report's exhibits."""
    first = len(PRODUCTS)
    yield
    for product in PRODUCTS[first:]:
        product["section"] = None


def _declare(kind, name, function, settings, inputs):
    study, _, name = name.rpartition("/")
    path = Path(study, "" if study in ("", kind) else kind, name).as_posix()
    # Every stock's figure has one caption.
    key = "stock" if kind == "figures" and name.startswith("stock_") else name
    is_titled = key == name
    # A study can have its own caption for a name that others use.
    key = f"{study}/{key}" if f"{study}/{key}" in CAPTIONS.get(kind, ()) else key
    title, caption = CAPTIONS[kind][key] if kind in CAPTIONS else ("", "")
    PRODUCTS.append(
        {
            "kind": kind,
            "study": study or name,
            "name": name,
            "caption_key": key,
            "section": study or name,
            "rule": "_".join(filter(None, [KINDS[kind].verb, study, name])),
            "in_words": ", ".join(
                filter(None, [study, title if is_titled and title else name.replace("_", " ")])
            ),
            "read_by_a_fit": False,
            "on_request": None,
            "title": title,
            "caption": caption,
            "function": function and f"gadid.{function}",
            "settings": settings or {},
            "inputs": {key: value for key, value in inputs.items() if value is not None},
            "files": [f"{OUT}/{path}.{suffix}" for suffix in KINDS[kind].outputs.values()],
            "log": f"{LOG}/{path}.log",
        }
    )
    return PRODUCTS[-1]["files"][0]


def by_default():
    return [product for product in PRODUCTS if not product["on_request"]]


def to_make():
    return [product for product in PRODUCTS if product["function"]]


def named_outputs(product):
    first, *others = product["files"]
    files = [reported(product) if product["kind"] in CAPTIONS else first, *others]
    return dict(zip(KINDS[product["kind"]].outputs, files))


def reported(product):
    """A product's first file, marked for `snakemake --report`."""
    return report(
        product["files"][0],
        caption="../report/caption.rst",
        category=product["study"].capitalize(),
        subcategory=product["kind"].capitalize(),
        labels={"Title": product["title"]},
    )


def products(target):
    """Every file that a study has declared, or that is built on request under that name."""
    chosen = [p for p in PRODUCTS if (p["on_request"] or p["study"]) == target]
    return [file for product in chosen for file in product["files"]]


def requestable():
    return list(dict.fromkeys(filter(None, (product["on_request"] for product in PRODUCTS))))


def studies():
    """The studies that this dataset supports."""
    return [product["study"] for product in PRODUCTS if product["name"] == "findings"]
