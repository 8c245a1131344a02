# Downloads, shared by all datasets.


# Compute nodes often have no network.
localrules:
    fetch,
    fetch_live,
    order_profiles,


rule fetch:
    output:
        # `update` keeps a sound file in place when the rule reruns, as after an upgrade offline.
        file=update(f"{DOWNLOADS}/{{source}}/{{file}}"),
    log:
        f"{LOGS}/fetch/{{source}}/{{file}}.log",
    wildcard_constraints:
        source="|".join(config["sources"]),
    priority: 2
    conda:
        ENV
    threads: 1
    resources:
        **needs(0.5, 30),
    params:
        url=lambda w: config["sources"][w.source]["url"] + w.file,
        sha256=lambda w: config["sources"][w.source]["files"][w.file],
    message:
        f"{Stage.DOWNLOAD}: {{wildcards.source}}/{{wildcards.file}}"
    script:
        "../../scripts/fetch.py"


rule fetch_live:
    output:
        manifest=update(LIVE),
    log:
        f"{LOGS}/fetch/live.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(4, 120),
    params:
        series=[(stock.get("ices_key"), stock.get("ram_id")) for stock in STOCKS],
    message:
        f"{Stage.DOWNLOAD}: the live services"
    script:
        "../../scripts/fetch_live.py"


rule order_profiles:
    input:
        floor=ancient(f"{OUT}/data/sea_floor.parquet"),
    output:
        manifest=f"{DOWNLOADS}/ices_profiles/{{stock}}/manifest.json",
    log:
        f"{LOGS}/fetch/ices_profiles/{{stock}}.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(1, 120),
    message:
        f"{Stage.DOWNLOAD}: ICES profiles for {{wildcards.stock}}"
    script:
        "../../scripts/order_profiles.py"
