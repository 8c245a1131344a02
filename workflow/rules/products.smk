# A rule of its own for each data file, fit, table and figure that the studies declare.

for product in to_make("data"):

    rule:
        name:
            f"tidy_{product['rule']}"
        input:
            **gated_inputs(product),
        output:
            table=product["files"][0],
        log:
            product["log"],
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 30),
        params:
            code=code("write_table", product["function"]),
            function=product["function"],
            settings=product["settings"],
        script:
            "../../scripts/write_table.py"


# What a fit reads is a checkpoint, so that the same data, made again, rerun no fit.
for product in to_make("fitted_data"):

    checkpoint:
        name:
            f"tidy_{product['rule']}"
        input:
            **gated_inputs(product),
        output:
            table=product["files"][0],
        log:
            product["log"],
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 30),
        params:
            code=code("write_table", product["function"]),
            function=product["function"],
            settings=product["settings"],
        script:
            "../../scripts/write_table.py"


for product in to_make("fits"):

    rule:
        name:
            f"fit_{product['rule']}"
        input:
            **gated_inputs(product),
        output:
            fit=product["files"][0],
        log:
            product["log"],
        priority: 2
        conda:
            ENV
        threads: 1
        resources:
            **needs(4, 60),
        params:
            code=code("fit_model", product["function"]),
            function=product["function"],
            settings=product["settings"],
        script:
            "../../scripts/fit_model.py"


for product in to_make("tables"):

    rule:
        name:
            f"tabulate_{product['rule']}"
        input:
            **gated_inputs(product),
        output:
            table=reported(product),
        log:
            product["log"],
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 30),
        params:
            code=code("write_table", product["function"]),
            function=product["function"],
            settings=product["settings"],
            caption=product["caption"],
        script:
            "../../scripts/write_table.py"


for product in to_make("figures"):

    rule:
        name:
            f"draw_{product['rule']}"
        input:
            **gated_inputs(product),
        output:
            png=reported(product),
            pdf=product["files"][1],
        log:
            product["log"],
        conda:
            ENV
        threads: 1
        resources:
            **needs(2, 30),
        params:
            code=code("draw_figure", product["function"]),
            function=product["function"],
            settings=product["settings"],
            caption=product["caption"],
        script:
            "../../scripts/draw_figure.py"
