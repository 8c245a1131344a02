# A rule of its own for each data file, fit, table and figure that the studies declare.

for product in to_make():
    kind = KINDS[product["kind"]]

    rule:
        name:
            product["rule"]
        input:
            **gated_inputs(product),
        output:
            **named_outputs(product),
        log:
            product["log"],
        priority: kind.priority
        conda:
            ENV
        threads: 1
        resources:
            **kind.needs,
        params:
            code=code(kind.script, product["function"]),
            script=kind.script,
            function=product["function"],
            settings=product["settings"],
            caption=product["caption"],
        message:
            f"{kind.stage}: {product['in_words']}"
        script:
            "../../scripts/{params.script}.py"

    if product["read_by_a_fit"]:
        make_checkpoint(product["rule"])
