"""What the tests share: a loopback server, the command, and panels with known truth."""

import io
import os
import subprocess
import sys
from contextlib import chdir
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from snakemake.api import SnakemakeApi
from snakemake.settings.types import ConfigSettings, ResourceSettings
from typer.testing import CliRunner

from gadid.cli.commands import app
from gadid.core.random_streams import red_noise
from gadid.models.bayes.posterior import with_rows
from gadid.models.observations import select_rows
from gadid.models.single.series import StockSeries, Term
from gadid.panel.simulate import simulate_panel

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
CASES = ROOT / "tests" / "cases"
TRUTH = {"alpha": 2.0, "slope": -0.15, "curvature": -0.03, "spread": 0.5, "habitat": 1.0}


def gadid(folder, *arguments, fails=False, program="gadid", **variables):
    """Run the command offline, and return all that it printed."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GADID")}
    environment["GADID_CACHE"] = os.environ["GADID_CACHE"]
    done = subprocess.run(
        [Path(sys.executable).parent / program, *map(str, arguments)],
        cwd=folder,
        env=environment | {"GADID_OFFLINE": "1"} | variables,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    assert bool(done.returncode) == fails, done.stdout
    assert "Traceback" not in done.stdout, done.stdout
    return done.stdout


def skip_outside_ci(reason):
    """Where ../shared is at hand, `.ci/run` lets no test skip."""
    assert not os.environ.get("GADID_REQUIRE_SHARED"), reason
    pytest.skip(reason)


def rules_of(folder, **config):
    """The workflow's rules by name, as Snakemake reads them in `folder`."""
    with chdir(folder), SnakemakeApi() as api:
        settings = ResourceSettings(cores=1), ConfigSettings(config=config)
        workflow = api.workflow(*settings, snakefile=ROOT / "Snakefile")._workflow
        return {rule.name: rule for rule in workflow.rules}


def known_stocks(stocks=20, years=40, seed=0, beta_spread=0.3):
    """Stocks on one curve of alpha against temperature, whose terms at 5 °C are in TRUTH."""
    rng = np.random.default_rng(seed)
    above = np.linspace(-4, 4, stocks)
    habitat = rng.lognormal(11, 1, stocks)
    curve = TRUTH["alpha"] + TRUTH["slope"] * above + TRUTH["curvature"] * above**2
    return pd.DataFrame(
        {
            "species": "cod",
            "stock": [f"s{number:03}" for number in range(stocks)],
            "first_year": 1960,
            "last_year": 1959 + years,
            "spr0_kg": rng.uniform(3, 20, stocks),
            "temperature_c": 5 + above,
            "habitat_km2": habitat,
            "alpha": rng.normal(curve, TRUTH["spread"]),
            "slope": TRUTH["slope"] + 2 * TRUTH["curvature"] * above,
            "curvature": TRUTH["curvature"],
            "beta_t": habitat ** TRUTH["habitat"] * rng.lognormal(0, beta_spread, stocks),
            "sigma": rng.uniform(0.2, 0.7, stocks),
        }
    )


def known_panel(stocks=20, years=40, seed=0):
    return simulate_panel(known_stocks(stocks, years, seed), seed)


def reply(body=b"", status=200, length=None, **headers):
    """A canned reply. A `length` beyond the body's makes a cut one."""

    def send(handler):
        handler.send_response(status)
        handler.send_header("Content-Length", str(length or len(body)))
        for name, value in headers.items():
            handler.send_header(name.replace("_", "-"), value)
        handler.end_headers()
        if handler.command != "HEAD":
            handler.wfile.write(body)

    return send


class Server(ThreadingHTTPServer):
    """Answers each path with its `replies` in turn, repeating the last."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replies, self.asked, self.posted = {}, [], []

    def __enter__(self):
        Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        queue = self.server.replies.get(self.path, [reply(status=404)])
        (queue.pop(0) if len(queue) > 1 else queue[0])(self)

    do_HEAD = do_GET

    def do_POST(self):
        self.server.posted.append(self.rfile.read(int(self.headers["Content-Length"])))
        self.do_GET()

    def log_message(self, *_):
        pass


def exact_fit(truth, panel, model, noise=0.0, draws=200):
    """A stored fit whose draws scatter by `noise` about the truth, made without sampling."""
    rows = select_rows(panel, model)
    rng = np.random.default_rng(0)
    t = truth.temperature_c - rows.temperature_c.mean()
    slope = truth.slope - 2 * truth.curvature * t
    terms = np.column_stack(
        [truth.alpha - slope * t - truth.curvature * t**2, slope, truth.curvature]
    )
    terms = terms[:, : len(model.alpha_terms)]
    habitat = rows.habitat_basis(rows.habitat_km2)
    log_beta = np.log(truth.beta_t / rows.typical_ssb_t)
    values = {
        "alpha": (("stock", "term"), terms),
        "alpha_mean": (("term",), terms.mean(axis=0)),
        "alpha_spread": (("random_term",), np.full(len(model.random_alpha_terms), 0.5)),
        "beta_mean": (("habitat_term",), np.linalg.lstsq(habitat, log_beta)[0]),
        "beta_spread": ((), np.array(0.3)),
        "beta_t": (("stock",), truth.beta_t.to_numpy()),
        "sigma": (("stock",), truth.sigma.to_numpy()),
    }
    posterior = {
        name: (("chain", "draw", *dims), value * rng.lognormal(0, noise, (1, draws, *value.shape)))
        for name, (dims, value) in values.items()
    }
    fit = xr.DataTree.from_dict({"posterior": xr.Dataset(posterior)})
    fit.attrs = {"format_version": 1, "fit": "cod/exact", "converged": 1}
    return with_rows(fit, rows)


# Median recruits, written out apart from the library's own.
CURVES = {
    "ricker": lambda s, a=4.0, b=3e-5, c=None: a * s * np.exp(-b * s),
    "beverton_holt": lambda s, a=6.0, b=1e-4, c=None: a * s / (1 + b * s),
    "hockey_stick": lambda s, a=2.0, b=2e4, c=None: a * np.minimum(s, b),
    "shepherd": lambda s, a=3.0, b=4e-5, c=2.0: a * s / (1 + (b * s) ** c),
    "constant": lambda s, a=4e4, b=None, c=None: a + 0 * s,
}


def one_stock(curve="ricker", years=40, seed=0, sigma=0.3, phi=0.0, slope=0.0):
    """A simulated stock on one of CURVES, with an autocorrelated covariate `x`."""
    rng = np.random.default_rng(seed)
    ssb, x = 2.5e4 * np.exp(0.8 * red_noise(rng, years, 0.6)), red_noise(rng, years, 0.6)
    recruits = CURVES[curve](ssb) * np.exp(slope * x + sigma * red_noise(rng, years, phi))
    columns = {"year_class": range(1970, 1970 + years), "ssb_t": ssb}
    return pd.DataFrame(columns | {"recruits_thousands": recruits, "x": x})


def series_of(table, *covariates):
    terms = tuple(Term(name, 1, table[name].to_numpy()) for name in covariates)
    columns = (table[name].to_numpy() for name in ("year_class", "ssb_t", "recruits_thousands"))
    return StockSeries("one", *columns, terms)


def command(*arguments):
    """Run a command that starts no workflow, in this process, as if to a pipe."""
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def printed_table(*arguments):
    """What `command` prints: its CSV, and its notices."""
    done = command(*arguments)
    assert done.exit_code == 0, done.stderr
    names = {"dtype": {"stock": str}, "keep_default_na": False, "na_values": [""]}
    return pd.read_csv(io.StringIO(done.stdout), **names), done.stderr
