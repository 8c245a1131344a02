# The public profiles, set against the surface proxy that stands in for them.


def declare_profiles(study):
    both = {
        "measured": rules.measure_public_profiles.output.measured,
        "proxy": rules.average_temperature.output.temperature,
    }
    agreement = study.table("proxy", "ocean.measured.proxy_table", **both)
    names = {"names": dataset.names(sources.public_profiles)}
    study.figure("proxy", "figures.profiles.profiles_and_proxy", names, **both)
    study.table("findings", "ocean.measured.findings", agreement=agreement)


if sources.public_profiles:
    declare_profiles(registry.study("profiles"))
