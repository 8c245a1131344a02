# Downloads, shared by all datasets.


rule fetch:
    output:
        # `update` keeps a sound file in place when the rule reruns, as after an upgrade offline.
        file=update(f"{DOWNLOADS}/{{source}}/{{file}}"),
    log:
        f"{LOGS}/fetch/{{source}}/{{file}}.log",
    wildcard_constraints:
        source="|".join(config["sources"]),
    conda:
        ENV
    params:
        url=lambda w: config["sources"][w.source]["url"] + w.file,
        sha256=lambda w: config["sources"][w.source]["files"][w.file],
    script:
        "../../scripts/fetch.py"
