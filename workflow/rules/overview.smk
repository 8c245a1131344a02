# What spans the studies: the opening picture, the scorecard, notices and convergence.

from gadid.runner.plan import REFERENCE


def declare_overview(top):
    """Where the data support neither kind, the report borrows a study's figure."""
    responses = {name: f"{OUT}/{name}/data/product_curves.parquet" for name in dataset.plans}
    responses = {name: path for name, path in responses.items() if path in registry.products}
    if dataset.is_own:
        files = inventory.stock_files(registry)
        parts = {name: files[name] for name in ("curves", "bands", "residuals")}
        names = {"names": dataset.names(dataset.codes())}
        top.figure("overview", "figures.overview.stocks", names, **parts)
    elif responses:
        settings, curves = {"species": list(responses)}, list(responses.values())
        fits = [dataset.bayesian_fit(species, REFERENCE) for species in responses]
        top.figure(
            "overview", "figures.overview.productivity", settings, curves=curves, references=fits
        )


def declare_scorecard(top):
    claims = top.table(
        "replication",
        "report.scorecard.replication_table",
        {"studies": registry.studies},
        claims=f"{PUBLISHED}/claims.csv",
        findings=[f"{OUT}/{study}/tables/findings.csv" for study in registry.studies],
    )
    top.figure("replication", "figures.overview.scorecard", claims=claims)


def declare_notices(top):
    ocean, series, profiles = registry.study("ocean"), None, None
    if sources.subsurface:
        series = ocean.data(
            "series_notices",
            "ocean.blending.series_notices",
            {"names": sources.own_subsurface},
            subsurface=rules.tidy_subsurface.output.subsurface,
            proxy=rules.average_temperature.output.temperature,
            panel=dataset.panel,
        )
    if sources.profiles and not dataset.is_simulated:
        measured = rules.measure_temperature.output.measured
        profiles = ocean.data(
            "profile_notices", "ocean.measured.profile_notices", measured=measured
        )
    top.table(
        "notices",
        "panel.notices.notice_table",
        {"notices": [reason for plan in dataset.plans.values() for reason in plan.left_out]},
        found=None if dataset.is_simulated else f"{OUT}/data/notices.parquet",
        series=series,
        profiles=profiles,
    )


declare_overview(registry.study())
if not (dataset.is_own or dataset.is_world):
    declare_scorecard(registry.study())
declare_notices(registry.study())
registry.study().table(
    "diagnostics", "core.stored_fits.diagnostics_table", fits=inventory.stored_fits(registry)
)
