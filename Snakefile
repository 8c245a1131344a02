# gadid: fetch → tidy → panel → fit → table → figure → report.

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/fetch.smk"


if dataset.is_world:

    include: "workflow/rules/world.smk"

else:

    include: "workflow/rules/ocean.smk"
    include: "workflow/rules/panel.smk"
    include: "workflow/rules/curves.smk"
    include: "workflow/rules/fits.smk"

    # Each package of gadid.studies has a rule file of its name.
    for study_name in catalogue.of_the_panel():

        include: f"workflow/rules/{study_name}.smk"
    include: "workflow/rules/forecast.smk"
    include: "workflow/rules/advice.smk"
    include: "workflow/rules/profiles.smk"


include: "workflow/rules/overview.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/products.smk"
include: "workflow/rules/checks.smk"


rule all:
    input:
        [product.files for product in registry.by_default],
        inventory.stored_fits(registry),
        registry.by_products,
        rules.record_provenance.output,
        rules.write_report.output,


rule data:
    input:
        dataset.panel,
        f"{OUT}/notices.csv",
        [file for file in registry.by_products if file.startswith(f"{OUT}/data/")],


rule report:
    input:
        inventory.stored_fits(registry),
        rules.write_report.output,


for target, target_files in registry.targets.items():

    rule:
        name:
            target
        input:
            target_files,


check_before_run()


onstart:
    open_run()


onsuccess:
    close_run()
