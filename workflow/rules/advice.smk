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

    ADVISED = safe_names([stock["stock"] for stock in STOCKS] if OWN else ASSESSMENTS)
    ADVICE_FILES = list(map(str, AdviceSettings.of(ADVICE).files))
    ADVICE_PART = f"{OUT}/advice/data/by_stock/{{stock}}/{{table}}.parquet"

    def advice_parts(table):
        return [ADVICE_PART.format(stock=f"stock_{code}", table=table) for code in ADVISED.values()]

    def advised_stock(wildcards):
        return next(name for name, code in ADVISED.items() if wildcards.stock == f"stock_{code}")

    rule advise_groundwork:
        input:
            **STOCKS_AT_AGE,
            files=ADVICE_FILES,
        output:
            rows=f"{OUT}/advice/data/usable_stocks.parquet",
            slopes=f"{OUT}/advice/data/slopes.parquet",
            notices=f"{OUT}/advice/data/groundwork_notices.parquet",
        log:
            f"{LOG}/advice/advise_groundwork.log",
        priority: 3
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 15),
        params:
            code=code("advise_groundwork"),
            settings=ADVICE,
        message:
            f"{Stage.FIT}: stocks at age, and their effects of temperature"
        script:
            "../../scripts/advise_groundwork.py"

    rule advise_stock:
        input:
            rows=rules.advise_groundwork.output.rows,
            slopes=rules.advise_groundwork.output.slopes,
            official=[] if OWN else rules.tidy_stocks_at_age.output.official,
            files=ADVICE_FILES,
        output:
            **{
                name: ADVICE_PART.format(stock="{stock}", table=name)
                for name in [*ADVICE_TABLES, *([] if OWN else ["plain"])]
            },
        log:
            f"{LOG}/advice/advise_{{stock}}.log",
        priority: 2
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 30),
        params:
            code=code("advise_stock"),
            stock=advised_stock,
            settings=ADVICE,
            tables=ADVICE_TABLES,
        message:
            f"{Stage.FIT}: reference points, {{params.stock}}"
        script:
            "../../scripts/advise_stock.py"

    rule advise:
        input:
            **{name: advice_parts(name) for name in ADVICE_TABLES},
            notices=rules.advise_groundwork.output.notices,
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
            **needs(2, 15),
        params:
            code=code("advise"),
            tables=ADVICE_TABLES,
        message:
            f"{Stage.TABULATE}: reference points"
        script:
            "../../scripts/advise.py"

    include: "advice_products.smk"
