# gadid: fetch → tidy → panel → fit → table → figure → report.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/workarounds.smk"
include: "workflow/rules/declare.smk"
include: "workflow/rules/gates.smk"
include: "workflow/rules/inventory.smk"
include: "workflow/rules/fetch.smk"


if WORLD:

    include: "workflow/rules/world.smk"

else:

    include: "workflow/rules/ocean.smk"
    include: "workflow/rules/panel.smk"
    include: "workflow/rules/curves.smk"
    include: "workflow/rules/fits.smk"
    include: "workflow/rules/species.smk"
    include: "workflow/rules/comparison.smk"
    include: "workflow/rules/plankton.smk"
    include: "workflow/rules/eggs.smk"
    include: "workflow/rules/barents.smk"
    include: "workflow/rules/forecast.smk"
    include: "workflow/rules/advice.smk"
    include: "workflow/rules/profiles.smk"


include: "workflow/rules/overview.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/products.smk"
include: "workflow/rules/checks.smk"


rule all:
    default_target: True
    input:
        [product["files"] for product in by_default()],
        stored_fits(),
        rules.record_provenance.output,
        rules.write_report.output,


rule data:
    input:
        f"{OUT}/data/panel.parquet",
        f"{OUT}/notices.csv",


rule report:
    input:
        stored_fits(),
        rules.write_report.output,


for study in [*studies(), *requestable()]:

    rule:
        name:
            study
        input:
            products(study),


onstart:
    lift_default_rate_limit()
    clear_earlier_results()


onsuccess:
    print_summary()
