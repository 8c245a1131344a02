# gadid: fetch → tidy → panel → fit → table → figure → report.

from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/fetch.smk"
include: "workflow/rules/ocean.smk"
include: "workflow/rules/panel.smk"
include: "workflow/rules/recruitment.smk"
include: "workflow/rules/products.smk"


rule all:
    default_target: True
    input:
        [species_targets(species) for species in SPECIES],
        f"{OUT}/data/panel.parquet",
        f"{OUT}/diagnostics.csv",


rule data:
    input:
        f"{OUT}/data/panel.parquet",


for species in SPECIES:

    rule:
        name:
            species
        input:
            species_targets(species),


onsuccess:
    print_summary()
