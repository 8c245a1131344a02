"""The manual's links lead somewhere, and its commands do what it shows."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from helpers import ROOT, gadid, skip_outside_ci

PAGES = [*ROOT.glob("*.md"), *ROOT.glob("[!.]*/README.md"), *ROOT.glob("docs/**/*.md")]
PROGRAMS = Path(sys.executable).parent


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def at_a_terminal(arguments, folder):
    """All that a command shows to a person."""
    ours, theirs = os.openpty()
    with subprocess.Popen(
        [PROGRAMS / arguments[0], *arguments[1:]], cwd=folder, stdout=theirs, stderr=theirs
    ) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux ends a terminal's output so.
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert process.returncode == 0, shown
    return re.sub(r" *\r\n", "\n", shown.decode())


def test_every_link_leads_to_a_file_and_a_heading_and_every_page_is_linked():
    reached = set()
    for page in PAGES:
        for link in re.findall(r"\]\(([^)]*)\)", page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            reached.add(target := (page.parent / path).resolve() if path else page)
            assert target.is_file(), (page, link)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
                slugs = [re.sub(r"[^\w\- ]", "", text).replace(" ", "-") for text in headings]
                assert anchor in slugs, (page, link)
    assert set(ROOT.glob("docs/**/*.md")) | set(ROOT.glob("docs/images/*")) <= reached


@pytest.mark.built
@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_the_tutorial_s_commands_print_what_it_shows(tmp_path):
    steps = "".join(blocks("tutorial.md", "console")).split("$ ")[1:]
    assert len(steps) == 8
    folder = tmp_path
    for step in steps:
        command, _, shown = step.partition("\n")
        if command.startswith("cd "):
            folder /= command.removeprefix("cd ")
            continue
        printed = at_a_terminal(shlex.split(command), folder)
        pattern = ".*".join(map(re.escape, shown.split("…\n")))
        assert re.fullmatch(pattern, printed, re.DOTALL), printed
    assert (folder / "cod.png").stat().st_size > 10_000
    assert 'type="range"' in (folder / "results/cod/report.html").read_text("utf-8")


@pytest.mark.built
def test_the_r_examples_run_and_a_refusal_stops_r(tmp_path):
    if not shutil.which("Rscript"):
        skip_outside_ci("needs Rscript on the PATH")
    gadid(tmp_path, "init", ".", "--examples")
    checks = """
        stopifnot(nrow(curves) == 5, effects$slope < 0, coming$year_class == 2024:2025)
        stopifnot(points$f_msy > 0, inherits(try(gadid("fit", "absent.csv")), "try-error"))
        stopifnot(round(terms$estimate[terms$term == "nao"], 2) == 0.26, file.exists("effects.png"))
        stopifnot(round(models$delta_aic) == c(0, 65), models$p_surrogate[1] == 0.001)
    """
    examples = [*blocks("from-r.md", "r"), *blocks("tutorial-hierarchy.md", "r")]
    (tmp_path / "manual.R").write_text("".join([*examples, checks]))
    path = {"PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run(["Rscript", "manual.R"], cwd=tmp_path, env=os.environ | path, check=True)


def test_the_tutorial_of_the_hierarchy_prints_what_it_shows(tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    with pytest.warns(UserWarning, match="257 of 257"):
        exec("".join(blocks("tutorial-hierarchy.md", "python")), {})
    assert capsys.readouterr().out == "".join(blocks("tutorial-hierarchy.md", "text"))
    assert (tmp_path / "effects.png").stat().st_size > 10_000
