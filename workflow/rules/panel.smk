# The panel: real or simulated, it goes on through the same rules.

OCEAN = {
    "temperature": rules.average_temperature.output.temperature,
    "habitat": rules.map_sea_floor.output.habitat,
    "measured": [rules.measure_temperature.output.measured] if MEASURED else [],
    "subsurface": [rules.tidy_subsurface.output.subsurface] if SUBSURFACE else [],
}

if SIMULATED:

    rule simulate_panel:
        input:
            published=f"{PUBLISHED}/cod_stocks.csv",
            stocks=BUNDLE / "resources" / "example_stocks.csv",
        output:
            panel=f"{OUT}/data/panel.parquet",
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

elif OWN:

    rule read_own_table:
        input:
            **(OCEAN if MAPPED else {}),
        output:
            panel=f"{OUT}/data/panel.parquet",
            dropped=f"{OUT}/data/dropped_rows.csv",
            all_years=f"{OUT}/data/all_years.parquet",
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
            table=own_table,
            settings=READING | FITTING,
        message:
            f"{Stage.TIDY}: your table"
        script:
            "../../scripts/read_own_table.py"

else:

    rule tidy_at_age:
        input:
            ices_file=downloads("ices2017", "data_ices.assessment2017.rds")[0],
            keith_file=downloads("keith", "data_for_SPR.xlsx")[0],
        output:
            table=AT_AGE,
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
            series=series_downloads(),
            at_age=AT_AGE,
            live=LIVE if DATASET == "live" else [],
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
            **OCEAN,
            series=rules.tidy_series.output.series,
        output:
            panel=f"{OUT}/data/panel.parquet",
            dropped=f"{OUT}/data/dropped_rows.csv",
            all_years=f"{OUT}/data/all_years.parquet",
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


# As a checkpoint, it makes Snakemake look at the new file before it decides to refit: a species
# whose rows came out the same keeps its fits.
checkpoint split_panel:
    input:
        panel=f"{OUT}/data/panel.parquet",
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
        is_pooled=lambda w: OWN and bool(PLANS[w.species].final),
        with_temperature=lambda w: AVAILABLE[w.species].temperature,
    message:
        f"{Stage.TIDY}: the rows of {{wildcards.species}}"
    script:
        "../../scripts/split_panel.py"


OWN_SERIES = [name for name in SUBSURFACE if config["series"][name] != shipped_series().get(name)]
SERIES_NOTICES = None
if OWN_SERIES:
    SERIES_NOTICES = tidy(
        "ocean/series_notices",
        "ocean.blending.series_notices",
        {"names": OWN_SERIES},
        subsurface=rules.tidy_subsurface.output.subsurface,
        proxy=OCEAN["temperature"],
        panel=f"{OUT}/data/panel.parquet",
    )
PROFILE_NOTICES = None
if MEASURED and not SIMULATED:
    PROFILE_NOTICES = tidy(
        "ocean/profile_notices", "ocean.measured.profile_notices", measured=OCEAN["measured"][0]
    )
