# What spans the studies: the opening picture, the scorecard, notices, convergence, and the report.

from gadid.runner.fingerprint import fingerprint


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
        top.figure("overview", "figures.overview.productivity", settings, curves=curves)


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
    if sources.own_subsurface:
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


rule write_report:
    input:
        contents=[item["file"] for item in inventory.exhibits(registry)],
        stocks=list(flatten(inventory.stock_files(registry).values())),
        page=layout.TEMPLATES / "report.html.j2",
        templates=sorted([*layout.TEMPLATES.rglob("*.*"), *catalogue.FOLDER.glob("*/*.html.j2")]),
    output:
        report=f"{OUT}/report.html",
    log:
        f"{LOG}/write_report.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(),
    params:
        code=code("write_report"),
        contents=inventory.exhibits(registry),
        context={
            "dataset": dataset.name,
            "is_own_data": dataset.is_own,
            "stock_files": inventory.stock_files(registry),
            "species": {
                name: plan.bayesian.get(plan.final) for name, plan in dataset.plans.items()
            },
            "compared": config["comparison"]["species"],
            "limits": config["sampler"]["limits"],
            "credits": inventory.data_credits(sources),
            "warming_c": config["warming_c"],
        },
    message:
        f"{Stage.REPORT}: report.html"
    script:
        "../../scripts/write_report.py"


rule record_provenance:
    input:
        files=inventory.outside_inputs(registry, sources),
        panel=dataset.panel,
    output:
        record=f"{OUT}/provenance.json",
    log:
        f"{LOG}/record_provenance.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(),
    params:
        code=fingerprint(*layout.PACKAGE.rglob("*.py")),
        config=lambda wildcards: dict(config),
        own_table=dataset.own_table,
        planned=dataset.stamps.of(inventory.outside_inputs(registry, sources)),
    message:
        f"{Stage.REPORT}: provenance.json"
    script:
        "../../scripts/record_provenance.py"
