# Checks of the method and of the results, which `all` leaves out.

from gadid.report.watched_estimates import watched_in


rule trust:
    output:
        table=f"{OUT}/trust/recovery.csv",
    log:
        f"{LOG}/trust.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(1, 120),
    params:
        code=code("write_table", "gadid.studies.species.recovery.trust_table"),
        function="gadid.studies.species.recovery.trust_table",
        settings=dataset.settings("seed") | config["trust"],
    message:
        f"{Stage.FIT}: simulated stocks with known truth"
    script:
        "../../scripts/write_table.py"


rule gather_key_estimates:
    input:
        tables=list(inventory.watched_tables(registry).values()),
    output:
        table=f"{OUT}/key_estimates.csv",
    log:
        f"{LOG}/gather_key_estimates.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(),
    params:
        code=code("write_table", "gadid.report.verify.key_estimates"),
        function="gadid.report.verify.key_estimates",
        settings={
            "names": list(inventory.watched_tables(registry)),
            "min_ess": config["sampler"]["limits"]["min_ess"],
        },
        watched=repr(list(map(watched_in, inventory.watched_tables(registry)))),
    message:
        f"{Stage.TABULATE}: key estimates"
    script:
        "../../scripts/write_table.py"


rule verify:
    input:
        estimates=rules.gather_key_estimates.output.table,
        baseline_files=dataset.baseline,
    output:
        table=f"{OUT}/verified.csv",
    log:
        f"{LOG}/verify.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(),
    params:
        code=code("verify"),
        stamps=dataset.stamps.of(dataset.baseline),
        remedy=f"copy {OUT}/key_estimates.csv to {dataset.own_baseline}",
    message:
        f"{Stage.REPORT}: comparison with the baseline"
    script:
        "../../scripts/verify.py"
