# What spans the studies: the scorecard, convergence, and the report.

TEMPLATES = BUNDLE / "workflow" / "report" / "html"


if not (OWN or WORLD):
    claims = table(
        "replication",
        "report.scorecard.replication_table",
        {"studies": studies()},
        claims=f"{PUBLISHED}/claims.csv",
        findings=[f"{OUT}/{study}/tables/findings.csv" for study in studies()],
    )
    figure("replication", "overview.scorecard", claims=claims)
table(
    "notices",
    "panel.notices.notice_table",
    {"notices": [reason for plan in PLANS.values() for reason in plan.left_out]},
    found=None if SIMULATED else f"{OUT}/data/notices.parquet",
    series=None if WORLD else SERIES_NOTICES,
    profiles=None if WORLD else PROFILE_NOTICES,
)
table("diagnostics", "core.stored_fits.diagnostics_table", fits=stored_fits())


rule write_report:
    input:
        contents=[item["file"] for item in report_contents()],
        stocks=list(flatten(list(stock_files().values()))),
        page=TEMPLATES / "report.html.j2",
        templates=sorted(TEMPLATES.rglob("*.*")),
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
        contents=report_contents(),
        context={
            "dataset": DATASET,
            "is_own_data": OWN,
            "stock_files": stock_files(),
            "species": {name: plan.bayesian.get(plan.final) for name, plan in PLANS.items()},
            "compared": config["comparison"]["species"],
            "limits": config["sampler"]["limits"],
            "credits": credits(),
            **WARMING,
        },
    message:
        f"{Stage.REPORT}: report.html"
    script:
        "../../scripts/write_report.py"


rule record_provenance:
    input:
        files=outside_inputs(),
        panel=f"{OUT}/data/panel.parquet",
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
        code=fingerprint(*PACKAGE.rglob("*.py")),
        config=lambda wildcards: dict(config),
        own_table=lambda wildcards: [config["data"]] * OWN,
    message:
        f"{Stage.REPORT}: provenance.json"
    script:
        "../../scripts/record_provenance.py"
