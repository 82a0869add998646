"""Run every benchmark, or those that are named."""

import argparse
from pathlib import Path

from benchmarks import audit, mechanisms, online, optimum
from sbm import atomic

BENCHMARKS = (
    mechanisms.one_schedule,
    mechanisms.one_shot_draws,
    mechanisms.exact_expectation,
    mechanisms.long_horizons,
    mechanisms.scaling,
    mechanisms.truthful,
    online.planners,
    optimum.bracket,
    optimum.against_highs,
    audit.worst_distortion,
    audit.audit,
    audit.audit_horizons,
)

if __name__ == "__main__":
    named = {benchmark.__name__: benchmark for benchmark in BENCHMARKS}
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(named))
    names = parser.parse_args().names
    if unknown := [name for name in names if name not in named]:
        parser.error(f"no benchmark is called {unknown[0]}; choose from {', '.join(named)}")
    lines = ["| Work | Measured |", "|---|---|"]
    print(*lines, sep="\n")
    for name in names or named:
        for work, measured in named[name]():
            lines.append(f"| {work} | {measured} |")
            print(lines[-1], flush=True)
    if not names:  # a part must not replace the whole table
        Path("results").mkdir(exist_ok=True)
        atomic.write_text("results/benchmarks.md", "\n".join(lines) + "\n")
