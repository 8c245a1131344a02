# A rule of its own for each data file, fit, table and figure that the studies declare.

for product in to_make("data"):

    rule:
        name:
            f"tidy_{product['rule']}"
        input:
            **product["inputs"],
        output:
            table=product["files"][0],
        log:
            product["log"],
        conda:
            ENV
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
            **product["inputs"],
        output:
            fit=product["files"][0],
        log:
            product["log"],
        conda:
            ENV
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
            **product["inputs"],
        output:
            table=reported(product),
        log:
            product["log"],
        conda:
            ENV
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
            **product["inputs"],
        output:
            png=reported(product),
            pdf=product["files"][1],
        log:
            product["log"],
        conda:
            ENV
        params:
            code=code("draw_figure", product["function"]),
            function=product["function"],
            settings=product["settings"],
            caption=product["caption"],
        script:
            "../../scripts/draw_figure.py"
