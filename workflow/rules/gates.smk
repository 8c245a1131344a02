# Checkpoints on what each fit reads, so that the same data, made again, rerun no fit.


def make_checkpoint(name):
    """Do what the keyword `checkpoint` does, which a rule written once cannot choose to use."""
    made = workflow.get_rule(name)
    made.is_checkpoint = True
    checkpoints.register(made)


def gated_inputs(product):
    """A product's inputs, held back until the checkpoints above it have run.

    Snakemake then compares their content, and does not rerun the product if nothing changed.
    """

    def after_gates(value):
        def wait(wildcards):
            for name, species in gates(product):
                getattr(checkpoints, name).get(**({"species": species} if species else {}))
            return value

        return wait

    return {name: after_gates(value) for name, value in product["inputs"].items()}


def gates(product):
    if "gates" not in product:
        found = set()
        for path in flatten(list(product["inputs"].values())):
            found |= {("split_panel", s) for s in PLANS if path.startswith(f"{OUT}/{s}/")}
            for maker in (other for other in PRODUCTS if path in other["files"]):
                found |= gates(maker)
                if maker["read_by_a_fit"]:
                    found.add((maker["rule"], None))
        product["gates"] = found
    return product["gates"]
