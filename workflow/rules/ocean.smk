# Habitat area and temperature of each stock.

with plain_errors():
    profile_season = dataset.measured_season(sources.profiles)
    subsurface_season = dataset.measured_season(sources.with_subsurface)


rule map_sea_floor:
    input:
        areas=sources.downloads("fao"),
        polygons=sources.polygons,
        depth=sources.download("etopo"),
        published=f"{PUBLISHED}/cod_stocks.csv",
    output:
        floor=f"{OUT}/data/sea_floor.parquet",
        habitat=f"{OUT}/data/habitat.csv",
        corrected=f"{OUT}/data/corrected_habitat.parquet",
        outlines=f"{OUT}/data/outlines.parquet",
        backdrop=f"{OUT}/data/backdrop.parquet",
    log:
        f"{LOG}/map_sea_floor.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(2),
    params:
        code=code("map_sea_floor"),
        stocks=dataset.stock_areas,
        corrections={
            stock["stock"]: {
                key: stock.get(key) for key in ("corrected_max_lat", "corrected_without")
            }
            for stock in dataset.mapped
        },
        stamps=dataset.stamps.of(sources.polygons),
    message:
        f"{Stage.TIDY}: habitat areas"
    script:
        "../../scripts/map_sea_floor.py"


rule average_temperature:
    input:
        floor=rules.map_sea_floor.output.floor,
        cobe=sources.downloads("cobe"),
        ersst=sources.downloads("ersst") + sources.downloads("ersst_climatology"),
        live=sources.live,
        atlas=sources.download("atlas"),
    output:
        temperature=f"{OUT}/data/temperature.csv",
    log:
        f"{LOG}/average_temperature.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(2, 15),
    params:
        code=code("average_temperature"),
        months_by_stock=dataset.months_by_stock,
        temperature=dataset.season,
    message:
        f"{Stage.TIDY}: sea temperature"
    script:
        "../../scripts/average_temperature.py"


rule measure_temperature:
    input:
        floor=rules.map_sea_floor.output.floor,
        files=sources.profile_files,
    output:
        measured=f"{OUT}/data/measured_temperature.csv",
    log:
        f"{LOG}/measure_temperature.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(4, 120),
    params:
        code=code("measure_temperature"),
        files=sources.profiles,
        stamps=dataset.stamps.of(sources.profile_files),
        temperature=profile_season,
    message:
        f"{Stage.TIDY}: temperature profiles"
    script:
        "../../scripts/measure_temperature.py"


rule tidy_subsurface:
    input:
        floor=rules.map_sea_floor.output.floor,
        files=sources.subsurface_files,
    output:
        subsurface=f"{OUT}/data/subsurface.csv",
    log:
        f"{LOG}/tidy_subsurface.log",
    priority: 2
    conda:
        ENV
    threads: 1
    resources:
        **needs(2, 15),
    params:
        code=code("tidy_subsurface"),
        series=sources.subsurface,
        stamps=dataset.stamps.of(sources.subsurface_files),
        temperature=subsurface_season,
    message:
        f"{Stage.TIDY}: temperature measured below the surface"
    script:
        "../../scripts/tidy_subsurface.py"


if dataset.has_ocean:
    registry.add_by_products(rules.map_sea_floor.output, flatten(ocean_tables().values()))


if sources.public_profiles:

    rule measure_public_profiles:
        input:
            floor=rules.map_sea_floor.output.floor,
            files=sorted({file for files in sources.public_profiles.values() for file in files}),
        output:
            measured=f"{OUT}/profiles/tables/yearly.csv",
        log:
            f"{LOG}/profiles/measure.log",
        conda:
            ENV
        threads: 1
        resources:
            **needs(4, 120),
        params:
            code=code("measure_temperature"),
            files=sources.public_profiles,
            temperature=dataset.season,
        message:
            f"{Stage.TIDY}: temperature profiles"
        script:
            "../../scripts/measure_temperature.py"

    registry.add_by_products(rules.measure_public_profiles.output)
