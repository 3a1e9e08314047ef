"""Rerun the benchmarks and print the table of docs/benchmarks.md.

python benchmarks/run.py [NAME...]    # all of bench_NAME.py by default
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from harness import Row

HERE = Path(__file__).resolve().parent
_CHILD = (
    "import dataclasses, json, bench_{name} as bench\n"
    "print('\\n' + json.dumps([dataclasses.asdict(row) for row in bench.run()], default=float))"
)


def measure(name: str) -> list[Row]:
    """Run one benchmark in a fresh process with one BLAS thread."""
    env = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    # A forced BLAS kernel would slow the numpy baselines, and so flatter us.
    env = {k: v for k, v in env.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    if env.get("SPILLOVERS_DATA"):
        env["SPILLOVERS_DATA"] = str(Path(env["SPILLOVERS_DATA"]).resolve())
    command = [sys.executable, "-c", _CHILD.format(name=name)]
    done = subprocess.run(command, cwd=HERE, env=env, stdout=subprocess.PIPE, check=True)
    return [Row(**row) for row in json.loads(done.stdout.splitlines()[-1])]


def quantity(value: float, unit: str) -> str:
    number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return number + {"x": "×", "%": "%", "": ""}.get(unit, f" {unit}")


def line(name: str, row: Row) -> str:
    bounds = [("≥", row.at_least), ("≤", row.at_most)]
    target = ", ".join(f"{s} {quantity(b, row.unit)}" for s, b in bounds if b is not None)
    target += "" if row.met else " **missed**"
    return f"| {name} | {row.what} | {quantity(row.value, row.unit)} | {target} | {row.detail} |"


def main() -> None:
    known = sorted(path.stem.removeprefix("bench_") for path in HERE.glob("bench_*.py"))
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"No benchmark {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    print("| Benchmark | What | Measured | Target | Detail |\n|---|---|--:|---|---|")
    for name in sys.argv[1:] or known:
        for row in measure(name):
            print(line(name, row), flush=True)


if __name__ == "__main__":
    main()
