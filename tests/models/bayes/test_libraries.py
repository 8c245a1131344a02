"""What gadid uses of other libraries' insides, and how a fit goes on when that breaks."""

import re
import subprocess
import sys
import tomllib
from importlib.metadata import version

import numba
import numpy as np
import nutpie
import pytensor
import pytensor.tensor as pt
import pytest
from helpers import ROOT, known_panel
from packaging.requirements import Requirement
from packaging.version import Version

from gadid.models.bayes import compiling, hierarchy, native, nutpie_insides, samplers, sampling
from gadid.models.bayes.compiling import jit_through_cache, start_jax
from gadid.models.bayes.libraries import az, pm
from gadid.models.bayes.pytensor_insides import bare_function
from gadid.models.description import Model

SHORT = {"chains": 2, "attempts": [{"tune": 200, "draws": 300, "target_accept": 0.9}]}
LOOSE = {"limits": {"max_rhat": 1.1, "min_ess": 50, "max_divergent_share": 0.05}}
ONE_STOCK_SD = Model(variance="common")


@pytest.mark.parametrize("library", ["numba", "nutpie", "pymc", "pytensor"])
def test_the_next_minor_release_is_not_allowed(library):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    allowed = {r.name: r.specifier for r in map(Requirement, project["dependencies"])}[library]
    (cap,) = (Version(bound.version) for bound in allowed if bound.operator == "<")
    assert len(cap.release) > 1 and cap.minor > 0, "A cap at a major release lets insides change"
    assert version(library) in allowed


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (r"(from|import) nutpie\.", ["nutpie_insides.py"]),
        (r"\.vm\b|jit_fn", ["pytensor_insides.py"]),
        (r"numba\.core|jax\._src", []),
    ],
)
def test_each_library_s_insides_are_used_in_one_place(pattern, home):
    files = (ROOT / "src").rglob("*.py")
    assert [f.name for f in files if re.search(pattern, f.read_text(encoding="utf-8"))] == home


def normal_about_data(size, point, gradient, logp, data):
    logp[0] = 0.0
    for k in range(size):
        gradient[k] = data[k] - point[k]
        logp[0] -= gradient[k] ** 2 / 2
    return 0


@pytest.mark.parametrize("language", ["python", "c"])
def test_nutpie_still_samples_a_bare_density(language):
    centre, start = np.array([3.0, -5.0]), lambda seed: np.ones(2)
    if language == "c":
        density = numba.cfunc(native.DENSITY)(normal_about_data)
        recorder = native._compile(native._record_point, native.RECORDER)
        model = nutpie_insides.from_c(density, recorder, centre, 2, start)
    else:
        model = nutpie_insides.from_python(
            lambda x: (-((x - centre) ** 2).sum() / 2, centre - x), 2, start
        )
    draws = nutpie.sample(model, chains=1, seed=0, progress_bar=False)["posterior"]["point"][0]
    np.testing.assert_allclose([draws.mean("draw"), draws.std("draw")], [centre, [1, 1]], atol=0.2)


def test_pytensor_still_has_a_bare_function_for_jax_and_for_numba():
    jax, x = start_jax(), pt.dscalar()
    by_jax, by_numba = (
        bare_function(pytensor.function([x], [x**3], mode=mode)) for mode in ("JAX", "NUMBA")
    )
    assert jax.grad(lambda at: by_jax(at)[0])(2.0) == 12
    assert numba.njit(by_numba.py_func)(np.array(2.0))[0] == 8


def normal_mean():
    """Its posterior is normal, with mean 1.6 and variance 1/5. `scale` keeps its prior."""
    with pm.Model() as model:
        pm.Normal("y", pm.Normal("mean"), observed=[1, 2, 2, 3])
        pm.HalfNormal("scale", 2, shape=2)
    return model


@pytest.fixture
def no_compiler(monkeypatch):
    def start():
        raise ImportError("No module named 'jax'")

    for module in (compiling, samplers):
        monkeypatch.setattr(module, "start_jax", start)
    monkeypatch.setattr(samplers, "COMPILERS", ("JAX",))


@pytest.mark.parametrize("broken", ["nutpie.compiled_pyfunc", "jax"])
def test_without_a_library_pymc_draws_from_the_true_posterior(broken, request, monkeypatch, capfd):
    if broken == "jax":
        request.getfixturevalue("no_compiler")
    else:
        monkeypatch.setitem(sys.modules, broken, None)
    fit = sampling.sample(normal_mean(), "m", SHORT | LOOSE, 1, backend="jax")
    assert fit.attrs["note"] == sampling.PLAIN_SAMPLER
    assert re.search(f"Warning: m: the fast sampler .*{broken}", capfd.readouterr().err)
    mean, scale = (fit["posterior"][name].to_numpy() for name in ("mean", "scale"))
    assert (mean.mean(), mean.std()) == pytest.approx((1.6, 5**-0.5), abs=0.08)
    assert scale.mean() == pytest.approx(2 * np.sqrt(2 / np.pi), rel=0.15)


def test_pymc_s_fit_is_retried_and_flagged_as_any_other(no_compiler):
    attempts = [{"tune": 20, "draws": draws, "target_accept": 0.8} for draws in (10, 15)]
    sampler = SHORT | LOOSE | {"attempts": attempts}
    fits = [sampling.sample(normal_mean(), "m", sampler, 1, n, backend="jax") for n in (1, 2)]
    assert [fits[0].attrs[key] for key in ("attempts", "converged", "draws")] == [2, 0, 30]
    assert fits[0].attrs["note"] == f"NOT CONVERGED: m | {sampling.PLAIN_SAMPLER}"
    assert fits[0]["posterior"].equals(fits[1]["posterior"])


@pytest.mark.built
def test_a_hierarchy_by_pymc_has_the_fast_one_s_layout_and_posterior(config, monkeypatch):
    def fit():
        settings = config["priors"], SHORT | LOOSE, 1
        return hierarchy.fit_bayesian(known_panel(8, 30), ONE_STOCK_SD, "m", *settings)

    def jax_or_fail(model, working_mode=samplers._working_mode):
        assert working_mode(model) == "JAX", "Without JAX, this would take minutes"
        return "JAX"

    fast = fit()
    # nutpie finds this out only once it starts to sample.
    monkeypatch.delattr("nutpie.compile_pymc.CompiledPyMCModel._make_model")
    monkeypatch.setattr(samplers, "_working_mode", jax_or_fail)
    plain = fit()
    assert (fast.attrs["note"], plain.attrs["note"]) == ("", sampling.PLAIN_SAMPLER)
    assert list(plain.attrs) == list(fast.attrs)
    for group in fast.children:
        layouts = [
            {name: (v.dims, v.shape, v.dtype) for name, v in one[group].variables.items()}
            for one in (fast, plain)
        ]
        assert layouts[0] == layouts[1]
    for name in ("alpha", "alpha_mean", "sigma", "beta_t"):
        ours, theirs = (np.arcsinh(one["posterior"].to_dataset()[[name]]) for one in (fast, plain))
        gap = (ours.mean(["chain", "draw"]) - theirs.mean(["chain", "draw"]))[name]
        assert (abs(gap) < 4 * np.hypot(az.mcse(ours)[name], az.mcse(theirs)[name])).all()


def test_a_kernel_of_another_model_is_never_sampled(no_compiler, capfd):
    def about_ten(point):
        return -((point - 10) ** 2).sum() / 2, 10 - point

    about_ten.order = ["mean", "scale_log__"]
    fit = sampling.sample(normal_mean(), "m", SHORT | LOOSE, 1, kernel=lambda: about_ten)
    assert "differs from the PyMC model" in capfd.readouterr().err
    assert fit["posterior"]["mean"].mean() == pytest.approx(1.6, abs=0.1)


def test_the_fitter_imports_without_the_fast_sampler_s_libraries_and_leaves_bokeh_usable():
    program = (
        "import sys; sys.modules.update(nutpie=None, numba=None)\n"
        "import gadid.models.bayes.hierarchy\n"
        "assert not {'bokeh.models', 'jax'} & set(sys.modules); import bokeh.models"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.fixture
def jax_cache(tmp_path):
    """A folder in which JAX keeps all that it compiles."""
    jax = start_jax()
    from jax.experimental.compilation_cache.compilation_cache import reset_cache

    own = {"compilation_cache_dir": str(tmp_path), "persistent_cache_min_compile_time_secs": 0}
    before = {name: getattr(jax.config, f"jax_{name}") for name in own}

    def use(settings):
        for name, value in settings.items():
            jax.config.update(f"jax_{name}", value)
        reset_cache()

    use(own)
    yield tmp_path
    use(before)


@pytest.mark.filterwarnings("error:Error reading persistent")
def test_a_damaged_file_in_jax_s_cache_is_replaced(jax_cache):
    def twice(x):
        return 2 * x

    def compiled():
        start_jax().clear_caches()
        return jit_through_cache(twice, np.ones(1))

    compiled()
    (file,) = jax_cache.glob("jit_twice-*-cache")
    file.write_bytes(b"damaged")
    assert compiled()(np.ones(1)) == 2
    assert file.read_bytes() != b"damaged"
    mended_at = file.stat().st_mtime_ns
    compiled()
    assert file.stat().st_mtime_ns == mended_at
