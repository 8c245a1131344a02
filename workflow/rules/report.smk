# The report, and the record of what the results were made from.

from gadid.runner.fingerprint import fingerprint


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
            "is_from_ices": bool(config["species"]),
            "stock_files": inventory.stock_files(registry),
            "species": {
                name: plan.bayesian.get(plan.final) for name, plan in dataset.plans.items()
            },
            "own_models": list(own_models),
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
        own_table=dataset.own_files,
        planned=dataset.stamps.of(inventory.outside_inputs(registry, sources)),
    message:
        f"{Stage.REPORT}: provenance.json"
    script:
        "../../scripts/record_provenance.py"
