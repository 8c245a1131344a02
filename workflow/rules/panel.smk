# The panel: real or simulated, it goes on through the same rules.

if dataset.is_simulated:

    rule simulate_panel:
        input:
            published=f"{PUBLISHED}/cod_stocks.csv",
            stocks=BUNDLE / "resources" / "example_stocks.csv",
        output:
            panel=dataset.panel,
            truth=f"{OUT}/data/truth.csv",
        log:
            f"{LOG}/simulate_panel.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(),
        params:
            code=code("simulate_panel"),
            seed=config["seed"],
        message:
            f"{Stage.TIDY}: simulated stocks"
        script:
            "../../scripts/simulate_panel.py"

    registry.add_by_products(rules.simulate_panel.output)

elif dataset.is_own:

    rule read_own_table:
        input:
            **(ocean_tables() if dataset.mapped else {}),
            assessments=sources.assessments,
        output:
            panel=dataset.panel,
            dropped=f"{OUT}/data/dropped_rows.csv",
            all_years=dataset.all_years,
            notices=f"{OUT}/data/notices.parquet",
        log:
            f"{LOG}/read_own_table.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(8, 15),
        params:
            code=code("read_own_table"),
            stamps=dataset.own_files,
            settings=dataset.table_settings,
        message:
            f"{Stage.TIDY}: {'your table' if config['data'] else 'the assessments'}"
        script:
            "../../scripts/read_own_table.py"

    registry.add_by_products(rules.read_own_table.output)

else:

    rule tidy_at_age:
        input:
            ices_file=sources.download("ices2017", "data_ices.assessment2017.rds"),
            keith_file=sources.download("keith", "data_for_SPR.xlsx"),
        output:
            table=f"{OUT}/data/at_age.parquet",
        log:
            f"{LOG}/tidy_at_age.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(),
        params:
            code=code("write_table", "gadid.sources.at_age.read_at_age_sources"),
            function="gadid.sources.at_age.read_at_age_sources",
            settings={},
        message:
            f"{Stage.TIDY}: weight and maturity at age"
        script:
            "../../scripts/write_table.py"

    rule tidy_series:
        input:
            series=sources.stock_recruit_series(),
            at_age=rules.tidy_at_age.output.table,
            live=sources.live,
        output:
            series=f"{OUT}/data/series.parquet",
            spr=f"{OUT}/data/spr.csv",
            notices=f"{OUT}/data/notices.parquet",
        log:
            f"{LOG}/tidy_series.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(),
        params:
            code=code("tidy_series"),
            stocks=[stock for stock in config["stocks"] if stock["source"]],
            spr=config["spr"],
        message:
            f"{Stage.TIDY}: stock-recruit series"
        script:
            "../../scripts/tidy_series.py"

    rule build_panel:
        input:
            **ocean_tables(),
            series=rules.tidy_series.output.series,
        output:
            panel=dataset.panel,
            dropped=f"{OUT}/data/dropped_rows.csv",
            all_years=dataset.all_years,
        log:
            f"{LOG}/build_panel.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(),
        params:
            code=code("build_panel"),
            areas=config["habitat"]["areas"],
        message:
            f"{Stage.TIDY}: all stocks in one table"
        script:
            "../../scripts/build_panel.py"

    registry.add_by_products(
        rules.tidy_at_age.output, rules.tidy_series.output, rules.build_panel.output
    )


# As a checkpoint, it makes Snakemake look at the new file before it decides to refit: a species
# whose rows came out the same keeps its fits.
checkpoint split_panel:
    input:
        panel=dataset.panel,
    output:
        panel=f"{OUT}/{{species}}/panel.parquet",
    log:
        f"{LOG}/{{species}}/split_panel.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(),
    params:
        code=code("split_panel"),
        is_pooled=lambda w: dataset.is_own and bool(dataset.plans[w.species].final),
        with_temperature=lambda w: dataset.available[w.species].temperature,
    message:
        f"{Stage.TIDY}: the rows of {{wildcards.species}}"
    script:
        "../../scripts/split_panel.py"


registry.add_by_products(map(dataset.species_panel, dataset.plans))
