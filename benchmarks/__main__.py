from pathlib import Path

from benchmarks import mechanisms, optimum
from sbm import atomic

BENCHMARKS = (
    mechanisms.one_schedule,
    mechanisms.one_shot_draws,
    mechanisms.exact_expectation,
    mechanisms.long_horizons,
    mechanisms.scaling,
    optimum.bracket,
    optimum.against_highs,
)

if __name__ == "__main__":
    lines = ["| Work | Measured | Target | Met |", "|---|---|---|---|"]
    print(*lines, sep="\n")
    for benchmark in BENCHMARKS:
        for work, measured, target, met in benchmark():
            lines.append(f"| {work} | {measured} | {target} | {'yes' if met else 'no'} |")
            print(lines[-1], flush=True)
    Path("results").mkdir(exist_ok=True)
    atomic.write_text("results/benchmarks.md", "\n".join(lines) + "\n")
