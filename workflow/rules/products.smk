# A rule of its own for each table and figure that the studies declare.

for product in TABLES:

    rule:
        name:
            f"tabulate_{product['name']}"
        input:
            **product["inputs"],
        output:
            table=f"{OUT}/{product['path']}.csv",
        log:
            f"{LOG}/{product['path']}.log",
        conda:
            ENV
        params:
            code=code("write_table", product["function"]),
            function=product["function"],
            settings=product["settings"],
        script:
            "../../scripts/write_table.py"


for product in FIGURES:

    rule:
        name:
            f"draw_{product['name']}"
        input:
            **product["inputs"],
        output:
            png=f"{OUT}/{product['path']}.png",
            pdf=f"{OUT}/{product['path']}.pdf",
        log:
            f"{LOG}/{product['path']}.log",
        conda:
            ENV
        params:
            code=code("draw_figure", product["function"]),
            function=product["function"],
            settings=product["settings"],
        script:
            "../../scripts/draw_figure.py"
