"""What gadid uses of Snakemake's insides is still there, and does what it did."""

import json
import re
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

from helpers import ROOT, gadid

WORKFLOW = """
import json, sys
from snakemake_executor_plugin_gadid import internals

sys.executable = config["python"]
internals.quote_python_path()
seen = {"imported": internals.is_imported(workflow), "plans": internals.plans_the_run(workflow)}

rule all:
    input: lambda wildcards: checkpoints.first.get().output

rule first:
    output: "a"
    params: table={"own.csv": 1}
    script: "first.py"

internals.make_checkpoint("first", rules, checkpoints)

onstart:
    seen["had_limit"] = bool(workflow.scheduler.job_rate_limiter)
    internals.lift_default_rate_limit(workflow)
    seen["has_limit"] = bool(workflow.scheduler.job_rate_limiter)
    history = internals.History(workflow)
    seen["planned"] = sorted(history.planned_files())
    seen["to_write"] = history.files_to_write()
    seen["outputs"] = history.outputs_by_rule()
    seen["built"] = [history.was_built(file) for file in ("a", "first.py")]
    seen["with"] = [history.was_built_with("a", text) for text in ("own.csv", "other.csv")]
    open("seen.json", "w").write(json.dumps(seen))
"""


def test_each_one_works(tmp_path):
    (tmp_path / "my env").symlink_to(sys.prefix)
    python = tmp_path / "my env" / Path(sys.executable).relative_to(sys.prefix)
    (tmp_path / "Snakefile").write_text(WORKFLOW)
    (tmp_path / "first.py").write_text("import sys; open('a', 'w').write(sys.executable)")
    for _ in range(2):
        gadid(tmp_path, "-c1", "--forceall", "--config", f"python={python}", program="snakemake")
    assert "my env" in (tmp_path / "a").read_text()
    assert json.loads((tmp_path / "seen.json").read_text()) == {
        "imported": False,
        "plans": True,
        "had_limit": True,
        "has_limit": False,
        "planned": ["a"],
        "to_write": ["a"],
        "outputs": {"all": [], "first": ["a"]},
        "built": [True, False],
        "with": [True, False],
    }


def test_snakemake_is_capped_at_the_next_minor_release():
    required = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    major, minor = map(int, version("snakemake").split(".")[:2])
    assert next(line for line in required if line.startswith("snakemake>")).endswith(
        f"<{major}.{minor + 1}"
    )


def test_no_rule_file_reaches_into_the_workflow():
    for file in [ROOT / "Snakefile", *(ROOT / "workflow" / "rules").glob("*.smk")]:
        code = re.sub(r'"[^"\n]*"|#.*', "", file.read_text())
        assert not re.findall(r"\bworkflow\.\w+", code), file
