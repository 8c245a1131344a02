# Management reference points: for the built-in stocks at age in `recent`, or for the user's own.

from gadid.runner.advice_plan import AdvicePlan

advice = AdvicePlan(dataset)


if dataset.at_age and dataset.is_own:

    rule read_own_stocks_at_age:
        output:
            **advice.stocks_at_age,
        log:
            f"{LOG}/advice/read_own_stocks_at_age.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(4, 15),
        params:
            code=code("read_own_stocks_at_age"),
            stamps=dataset.own_table,
            settings=dataset.reading,
        message:
            f"{Stage.TIDY}: your stocks at age"
        script:
            "../../scripts/read_own_stocks_at_age.py"

elif dataset.at_age:

    rule tidy_stocks_at_age:
        input:
            **ocean_tables(),
            flr_file=sources.download("wkref1"),
            folder_files=advice.western_files(sources),
        output:
            **advice.stocks_at_age,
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
            assessments=config["advice"]["assessments"],
        message:
            f"{Stage.TIDY}: stocks at age"
        script:
            "../../scripts/tidy_stocks_at_age.py"


if dataset.at_age:

    rule advise_groundwork:
        input:
            **advice.stocks_at_age,
            files=advice.own_files,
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
            settings=advice.settings,
            stamps=dataset.stamps.of(advice.own_files),
        message:
            f"{Stage.FIT}: stocks at age, and their effects of temperature"
        script:
            "../../scripts/advise_groundwork.py"

    rule advise_stock:
        input:
            rows=rules.advise_groundwork.output.rows,
            slopes=rules.advise_groundwork.output.slopes,
            official=[] if dataset.is_own else rules.tidy_stocks_at_age.output.official,
            files=advice.own_files,
        output:
            **{
                name: advice.part("{stock}", name)
                for name in [*advice.tables, *([] if dataset.is_own else ["plain"])]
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
            stock=lambda w: advice.stocks[w.stock],
            settings=advice.settings,
            stamps=dataset.stamps.of(advice.own_files),
            tables=advice.tables,
        message:
            f"{Stage.FIT}: reference points, {{params.stock}}"
        script:
            "../../scripts/advise_stock.py"

    rule advise:
        input:
            **{name: advice.parts(name) for name in advice.tables},
            notices=rules.advise_groundwork.output.notices,
        output:
            **{
                name: f"{OUT}/advice/tables/{name}.csv"
                for name in ["benchmark", "notices", *advice.tables]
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
            tables=advice.tables,
        message:
            f"{Stage.TABULATE}: reference points"
        script:
            "../../scripts/advise.py"

    registry.add_by_products(advice.stocks_at_age.values())

    include: "advice_products.smk"
