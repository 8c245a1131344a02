# Downloads, for all datasets. They are local rules, because compute nodes often have no network.


rule fetch:
    output:
        # `update` keeps a sound file in place when the rule reruns, as after an upgrade offline.
        file=update(f"{layout.DOWNLOADS.as_posix()}/{{source}}/{{file}}"),
    log:
        f"{layout.LOGS}/fetch/{{source}}/{{file}}.log",
    wildcard_constraints:
        source="|".join(config["sources"]),
    priority: 2
    localrule: True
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
        manifest=update(layout.LIVE.as_posix()),
    log:
        f"{layout.LOGS}/fetch/live.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        **needs(4, 120),
    params:
        series=[(stock.get("ices_key"), stock.get("ram_id")) for stock in dataset.stocks],
    message:
        f"{Stage.DOWNLOAD}: the live services"
    script:
        "../../scripts/fetch_live.py"


rule order_profiles:
    input:
        floor=ancient(f"{OUT}/data/sea_floor.parquet"),
    output:
        manifest=f"{layout.DOWNLOADS.as_posix()}/ices_profiles/{{stock}}/manifest.json",
    log:
        f"{layout.LOGS}/fetch/ices_profiles/{{stock}}.log",
    localrule: True
    conda:
        ENV
    threads: 1
    resources:
        **needs(1, 120),
    message:
        f"{Stage.DOWNLOAD}: ICES profiles for {{wildcards.stock}}"
    script:
        "../../scripts/order_profiles.py"
