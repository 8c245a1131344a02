# What spans the studies: the scorecard, convergence, and the report.

table(
    "replication",
    "report.scorecard.replication_table",
    {"studies": studies()},
    claims=f"{PUBLISHED}/claims.csv",
    findings=[f"{OUT}/{study}/tables/findings.csv" for study in studies()],
)
table("diagnostics", "fits.diagnostics_table", fits=stored_fits())


rule write_report:
    input:
        contents=[item["file"] for item in report_contents()],
        templates=sorted((BUNDLE / "workflow" / "report" / "html").iterdir()),
    output:
        report=f"{OUT}/report.html",
    log:
        f"{LOG}/write_report.log",
    conda:
        ENV
    params:
        code=code("write_report"),
        contents=report_contents(),
        context={
            "dataset": DATASET,
            "species": {name: plan.bayesian[plan.final] for name, plan in PLANS.items()},
            "compared": config["comparison"]["species"],
            "limits": config["sampler"]["limits"],
            "credits": [
                {key: source[key] for key in ("provider", "licence")}
                for name, source in config["sources"].items()
                if name in SOURCES and not SIMULATED
            ],
            **WARMING,
        },
    script:
        "../../scripts/write_report.py"
