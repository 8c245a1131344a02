# Habitat area and temperature of each stock.

SEASON = {key: config["temperature"][key] for key in ("months", "layer_m", "shelf_depth_m")}
MEASURED = {
    stock: temperature_files(stock, names)
    for stock, names in config["temperature"]["sources"].items()
    if stock in [known["stock"] for known in MAPPED]
}
SUBSURFACE = subsurface_series([s["stock"] for s in MAPPED if s["stock"] not in MEASURED])


rule map_sea_floor:
    input:
        areas=downloads("fao"),
        polygons=[polygon_file(stock) for stock in MAPPED if polygon_file(stock)],
        depth=downloads("etopo")[0],
        published=f"{PUBLISHED}/cod_stocks.csv",
    output:
        floor=f"{OUT}/data/sea_floor.parquet",
        habitat=f"{OUT}/data/habitat.csv",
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
        stocks=stock_columns("areas", "min_lat", "max_lat", "min_depth_m", "max_depth_m"),
    message:
        f"{Stage.TIDY}: habitat areas"
    script:
        "../../scripts/map_sea_floor.py"


rule average_temperature:
    input:
        floor=rules.map_sea_floor.output.floor,
        cobe=downloads("cobe"),
        ersst=downloads("ersst") + downloads("ersst_climatology"),
        live=LIVE if DATASET == "live" else [],
        atlas=downloads("atlas")[0],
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
        temperature=SEASON,
    message:
        f"{Stage.TIDY}: sea temperature"
    script:
        "../../scripts/average_temperature.py"


rule measure_temperature:
    input:
        floor=rules.map_sea_floor.output.floor,
        files=list(flatten(list(MEASURED.values()))),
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
        files=MEASURED,
        temperature=SEASON,
    message:
        f"{Stage.TIDY}: temperature profiles"
    script:
        "../../scripts/measure_temperature.py"


rule tidy_subsurface:
    input:
        floor=rules.map_sea_floor.output.floor,
        files=sorted({file for series in SUBSURFACE.values() for file in series["files"]}),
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
        series=SUBSURFACE,
        temperature=SEASON,
    message:
        f"{Stage.TIDY}: temperature measured below the surface"
    script:
        "../../scripts/tidy_subsurface.py"
