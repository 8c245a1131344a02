"""Condense Snakemake's messages to a line a job. Its full log stays under .snakemake/log."""

import re
from collections.abc import Iterable, Iterator

FINISHED = re.compile(r"Finished jobid: \d+ \(Rule: (\w+)\)")
COUNT = re.compile(r"(\d+) of (\d+) steps \(.*\) done")
ROUTINE = re.compile(
    r"\[\w{3} \w{3} [ \d:]+\]|Select jobs to|Execute \d+ jobs|Updating checkpoint|DAG of jobs will"
    r"|Assuming unrestricted|Using shell|Provided cores|Rules claiming|Building DAG|Complete log"
    r"|Conda environments|Job stats|job +count|-+  -+$|\w+ +\d+$"
    r"|Elapsed time|RuleException|CalledProcessError|Command 'set -euo|Shutting down"
    r"|  File ..*\.smk|Cannot restore .*no backup|$"
)


def condense(lines: Iterable[str]) -> Iterator[str]:
    """Any line that is not known to be routine passes unchanged."""
    rule = ""
    for line in map(str.rstrip, lines):
        if finished := FINISHED.match(line):
            rule = finished[1]
        elif count := COUNT.match(line):
            yield f"[{count[1]}/{count[2]}] {rule}"
        elif not ROUTINE.match(line):
            yield line
