# Checks of the method and of the results, which `all` leaves out.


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
        settings=SEED | config["trust"],
    message:
        f"{Stage.FIT}: simulated stocks with known truth"
    script:
        "../../scripts/write_table.py"


KEYED = {
    f"{p['study']}/{p['name']}": p["files"][0]
    for p in by_default()
    if p["kind"] == "tables" and watched_in(f"{p['study']}/{p['name']}")
}
BASELINES = [
    Path("baseline", f"{DATASET}.csv"),
    BUNDLE / "resources" / "baseline" / f"{DATASET}.csv",
]
BASELINE_IN_USE = [path for path in BASELINES if path.exists()][:1]


rule gather_key_estimates:
    input:
        tables=list(KEYED.values()),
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
        settings={"names": list(KEYED), "min_ess": config["sampler"]["limits"]["min_ess"]},
    message:
        f"{Stage.TABULATE}: key estimates"
    script:
        "../../scripts/write_table.py"


rule verify:
    input:
        estimates=rules.gather_key_estimates.output.table,
        baseline_files=BASELINE_IN_USE,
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
        code=code("write_table", "gadid.report.verify.verify"),
        function="gadid.report.verify.verify",
        # A baseline that is copied in can keep an old time, so its content decides.
        baseline=[sha256_of(path) for path in BASELINE_IN_USE],
        settings={"remedy": f"copy {OUT}/key_estimates.csv to {BASELINES[0]}"},
    message:
        f"{Stage.REPORT}: comparison with the baseline"
    script:
        "../../scripts/write_table.py"
