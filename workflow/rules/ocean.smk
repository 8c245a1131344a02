# Habitat area and temperature of each stock.


rule map_sea_floor:
    input:
        areas=downloads("fao"),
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
    params:
        code=code("map_sea_floor"),
        stocks=stock_columns("areas", "min_lat", "max_lat", "min_depth_m", "max_depth_m"),
    script:
        "../../scripts/map_sea_floor.py"


rule average_temperature:
    input:
        floor=rules.map_sea_floor.output.floor,
        cobe=downloads("cobe"),
        ersst=downloads("ersst")[0],
        climatology=downloads("ersst_climatology")[0],
        atlas=downloads("atlas")[0],
    output:
        temperature=f"{OUT}/data/temperature.csv",
    log:
        f"{LOG}/average_temperature.log",
    conda:
        ENV
    params:
        code=code("average_temperature"),
        temperature=config["temperature"],
    script:
        "../../scripts/average_temperature.py"
