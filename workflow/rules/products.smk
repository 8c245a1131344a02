# A rule of its own for each data file, fit, table and figure that the studies declare.

from gadid.runner.gates import Gates

gates = Gates(registry)


def marked_for_report(product):
    """Its outputs, of which `snakemake --report` shows the first if it has a caption."""
    outputs = dict(product.outputs)
    if product.caption:
        outputs[next(iter(outputs))] = report(
            product.file,
            caption="../report/caption.rst",
            category=product.study.capitalize(),
            subcategory=product.kind.folder.capitalize(),
            labels={"Title": product.caption.title},
        )
    return outputs


for product in registry.to_make:

    rule:
        name:
            product.rule
        input:
            **gates.inputs(product, checkpoints),
        output:
            **marked_for_report(product),
        log:
            product.log,
        priority: product.kind.priority
        conda:
            ENV
        threads: 1
        resources:
            **product.kind.needs,
        params:
            code=code(product.kind.script, product.function),
            script=product.kind.script,
            function=product.function,
            settings=product.settings,
            stamps=dataset.stamps.of(product.input_files),
            caption=product.caption.text if product.caption else "",
        message:
            product.message
        script:
            "../../scripts/{params.script}.py"

    if gates.is_checkpoint(product):
        internals.make_checkpoint(product.rule, rules, checkpoints)
