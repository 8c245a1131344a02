# The public profiles, set against the surface proxy that stands in for them.


def public_profiles():
    """By stock, the files of profiles that lie in its area."""
    providers = {"cod-347d": "wgoh", "cod4vsw": "azmp", "cod4x": "azmp"}
    stocks = [stock["stock"] for stock in dataset.mapped if stock["stock"] in providers]
    return {stock: sources.downloads(providers[stock]) for stock in stocks}


def declare_profiles(study, measured):
    both = {"measured": measured, "proxy": rules.average_temperature.output.temperature}
    agreement = study.table("proxy", "ocean.measured.proxy_table", **both)
    names = {"names": dataset.names(public_profiles())}
    study.figure("proxy", "figures.profiles.profiles_and_proxy", names, **both)
    study.table("findings", "ocean.measured.findings", agreement=agreement)


if dataset.has_ocean and not dataset.is_own and public_profiles():

    rule measure_public_profiles:
        input:
            floor=rules.map_sea_floor.output.floor,
            files=sorted({file for files in public_profiles().values() for file in files}),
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
            files=public_profiles(),
            temperature=dataset.season,
        message:
            f"{Stage.TIDY}: temperature profiles"
        script:
            "../../scripts/measure_temperature.py"

    registry.add_by_products(rules.measure_public_profiles.output)
    declare_profiles(registry.study("profiles"), rules.measure_public_profiles.output.measured)
