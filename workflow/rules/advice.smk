# Management reference points: for the built-in stocks at age in `recent`, or for the user's own.

ASSESSMENTS = config["advice"]["assessments"]
ADVICE = {key: config[key] for key in ("curve", "years", "seed")} | {
    key: config["advice"][key] for key in ADVICE_KEYS
}
# Two western stocks lack a weight or two.
ADVICE["fill_weights"] |= not OWN
ADVICE_TABLES = ["reference_points", "b_lim", "curves", "effects", "path", "history"]
ADVICE_TABLES += ["profile", "per_recruit", "recruitment", "warmed_curves"]
STOCKS_AT_AGE = {
    "stocks": f"{OUT}/advice/data/stocks.parquet",
    "notices": f"{OUT}/advice/data/notices.parquet",
}
MGWG_TABLES = ["natage", "fatage", "natmort", "maturity", "wstock", "wcatch"]
IS_ADVISED = ALLOWS_ADVICE if OWN else DATASET == "recent"

if IS_ADVISED and OWN:

    rule read_own_stocks_at_age:
        output:
            **STOCKS_AT_AGE,
        log:
            f"{LOG}/advice/read_own_stocks_at_age.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(4, 15),
        params:
            code=code("read_own_stocks_at_age"),
            table=own_table,
            settings=READING,
        message:
            f"{Stage.TIDY}: your stocks at age"
        script:
            "../../scripts/read_own_stocks_at_age.py"

elif IS_ADVISED:

    rule tidy_stocks_at_age:
        input:
            **OCEAN,
            flr_file=downloads("wkref1")[0],
            folder_files=[
                downloads("mgwg", f"{about['id']}/{name}.csv")[0]
                for about in ASSESSMENTS.values()
                for name in MGWG_TABLES
                if f"{about['id']}/fatage.csv" in config["sources"]["mgwg"]["files"]
            ],
        output:
            **STOCKS_AT_AGE,
            official=f"{OUT}/advice/data/official.parquet",
        log:
            f"{LOG}/advice/tidy_stocks_at_age.log",
        priority: 2
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 15),
        params:
            code=code("tidy_stocks_at_age"),
            assessments=ASSESSMENTS,
        message:
            f"{Stage.TIDY}: stocks at age"
        script:
            "../../scripts/tidy_stocks_at_age.py"


if IS_ADVISED:

    rule advise:
        input:
            **STOCKS_AT_AGE,
            files=list(map(str, AdviceSettings.of(ADVICE).files)),
        output:
            **{
                name: f"{OUT}/advice/tables/{name}.csv"
                for name in ["benchmark", "notices", *ADVICE_TABLES]
            },
        log:
            f"{LOG}/advice/advise.log",
        priority: 3
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 60),
        params:
            code=code("advise"),
            settings=ADVICE,
            tables=ADVICE_TABLES,
        message:
            f"{Stage.FIT}: reference points"
        script:
            "../../scripts/advise.py"

    include: "advice_products.smk"
