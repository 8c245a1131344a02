# Checks of the method and of the results, which `all` leaves out.


rule trust:
    output:
        table=f"{RESULTS}/trust/recovery.csv",
    log:
        f"{LOGS}/trust.log",
    conda:
        ENV
    params:
        code=code("write_table", "gadid.recruitment.trust.trust_table"),
        function="gadid.recruitment.trust.trust_table",
        settings=SEED | config["trust"],
    script:
        "../../scripts/write_table.py"
