# The public profiles, set against the surface proxy that stands in for them.

PROFILES = {"cod-347d": "wgoh", "cod4vsw": "azmp", "cod4x": "azmp"}
PROFILES = {s["stock"]: PROFILES[s["stock"]] for s in MAPPED if s["stock"] in PROFILES}

if PROFILES and not (SIMULATED or OWN):

    use rule measure_temperature as measure_public_profiles with:
        input:
            floor=rules.map_sea_floor.output.floor,
            files=[file for source in sorted(set(PROFILES.values())) for file in downloads(source)],
        output:
            measured=f"{OUT}/profiles/tables/yearly.csv",
        log:
            f"{LOG}/profiles/measure.log",
        params:
            code=code("measure_temperature"),
            files={stock: downloads(source) for stock, source in PROFILES.items()},
            temperature=SEASON,

    both = {"measured": f"{OUT}/profiles/tables/yearly.csv", "proxy": OCEAN["temperature"]}
    agreement = table("profiles/proxy", "ocean.measured.proxy_table", **both)
    table("profiles/findings", "ocean.measured.findings", agreement=agreement)
    figure("profiles/proxy", "stocks.profiles_and_proxy", full_names(*PROFILES), **both)
