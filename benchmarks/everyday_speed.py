"""Time `gadid fit`, from the start of its process to the end of its summary."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from against_peers import Row
from scaling import simulated_panel

ROUNDS = 5


def seconds(command: list[str | Path]) -> float:
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def everyday_speed() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        commands: list[list[str | Path]] = [
            [sys.executable, "-c", "import pandas, statsmodels.api"]
        ]
        for stocks in (1, 100):
            simulated_panel(stocks).to_csv(file := Path(folder, f"{stocks}.csv"), index=False)
            program = Path(sys.executable).with_name("gadid")
            commands.append([program, "fit", file, "--table", "summary"])
        times = [list(map(seconds, commands)) for _ in range(ROUNDS)]
    imports, one, hundred = np.median(times, axis=0)
    return [
        ("fit_one_stock", "imports", imports / one, one, imports, "s"),
        ("fit_100_stocks", "one stock", one / hundred, hundred, one, "s"),
    ]
