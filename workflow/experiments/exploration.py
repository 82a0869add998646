"""Theorem 6(iii) (greedy exploration is a 2-approximation), and the length of exploration."""

import numpy as np

import sbm
from sbm import families
from sbm.arrays import Ints
from sbm.climbing import climb
from workflow import certifying, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Row,
    Rows,
    Seeds,
    Settings,
    Sweep,
    once,
)

TIGHT_REPEATS, SOLVER_WORK = 100, 0.5
SMALL, LARGE, TIGHT = (
    "small, against the optimum",
    "large, against the load bound",
    "n = s, delay 1",
)


def lengths(delays: Ints, repeats: int) -> Row:
    (n, s), longest, run = delays.shape, int(delays.max()), sbm.explore(delays, repeats)
    bound = sbm.exploration_lower_bound(delays, repeats)
    return {
        "n": n,
        "s": s,
        "makespan": run.makespan,
        "shortest_lower": bound,
        "shortest_upper": run.makespan,
        "printed_bound": longest * s * repeats + longest,
        "repaired_bound": repeats * (s + int(delays.sum(axis=0).max())),
        "schedule_feasible": measuring.is_sound(run) and (run.counts == repeats).all(),
    }


def explorations(settings: Settings, seeds: Seeds) -> Rows:
    for family, count, least, most in (
        (SMALL, settings.small, (2, 2, 1, 1), (4, 4, 6, 3)),
        (LARGE, settings.large, (5, 5, 1, 5), (20, 40, 8, 50)),
    ):
        for draw in range(count):
            generator = np.random.default_rng(seeds(family, draw))
            n, s, longest, repeats = generator.integers(least, most, endpoint=True).tolist()
            yield {
                "family": family,
                "repeats": repeats,
                "delays": families.random_delays(n, s, longest, seed=generator).tolist(),
            }
    for n in settings.tight_sizes:
        yield {"family": TIGHT, "repeats": TIGHT_REPEATS, "delays": [[1] * n] * n}


def greedy_exploration(job: Job) -> Rows:
    row = lengths(np.array(job.delays), job.repeats)
    if job.family == SMALL:
        best = sbm.shortest_exploration(job.delays, job.repeats, work=SOLVER_WORK)
        row |= {"shortest_lower": best.lower, "shortest_upper": best.upper}
    elif job.family == TIGHT:
        n = row["n"]
        latin_square = (np.arange(n * job.repeats)[:, np.newaxis] + np.arange(n)) % n
        row |= {
            "shortest_upper": len(latin_square),
            "optimum_feasible": sbm.is_feasible(latin_square, 1),
        }
    yield row


def searches(settings: Settings, seeds: Seeds) -> Rows:
    for bound in ("shortest_lower", "repaired_bound"):
        for n, s in ((3, 6), (5, 10), (8, 8)):
            yield {
                "against": bound,
                "n": n,
                "s": s,
                "repeats": 4,
                "evaluations": settings.evaluations,
            }


def exploration_search(job: Job) -> Rows:
    generator = np.random.default_rng(job.seed)

    def neighbour(delays: Ints) -> Ints:
        changed = delays.copy()
        changed[generator.integers(job.n), generator.integers(job.s)] = generator.integers(
            1, 1 + generator.integers(1, 9)
        )
        return changed

    def score(delays: Ints) -> float:
        row = lengths(delays, job.repeats)
        return float(row["makespan"] / row[job.against])

    def start() -> Ints:
        return families.random_delays(job.n, job.s, 3, seed=generator)

    yield lengths(climb(start, neighbour, score, job.evaluations, generator)[0], job.repeats)


def last_use_reading(job: Job) -> Rows:
    """Counted to the last use instead, greedy can be far off: the slow agent should go last."""
    greedy, swapped = (
        sbm.explore(delays, 1).last_use + 1 for delays in ([[100], [1]], [[1], [100]])
    )
    yield {"greedy": greedy, "other_order": swapped}


def open_shops(settings: Settings, seeds: Seeds) -> Rows:
    for draw in range(settings.large):
        size = 2 + draw % 3
        yield {
            "size": size,
            "draw": draw,
            "durations": families.random_delays(size, size, 20, seed=seeds("shop", draw)).tolist(),
        }


def classic_open_shop(job: Job) -> Rows:
    best = sbm.shortest_open_shop(job.durations)
    yield {
        "makespan": sbm.greedy_open_shop(job.durations)[0],
        "shortest_lower": best.lower,
        "shortest_upper": best.upper,
    }


def exploration_schedules(job: Job) -> Rows:
    run = sbm.explore(np.ones((5, 5), dtype=int), 3)
    yield from measuring.uses(
        f"Greedy exploration, n = s = 5, delay 1, 3 repeats: {run.makespan} steps", run, 30
    )


def judge_thm6iii(data: Data) -> Finding:
    rows, found, shops, last = (
        data.greedy_exploration,
        data.exploration_search,
        data.classic_open_shop,
        data.last_use_reading.iloc[0],
    )
    at_most, at_least = (
        max((part.makespan / part[end]).max() for part in (rows, found, shops))
        for end in ("shortest_lower", "shortest_upper")
    )
    worst, small = (
        (rows.makespan / rows.shortest_lower).groupby(rows.family).max(),
        rows[rows.family == SMALL],
    )
    measured = (
        f"Greedy takes at most {worst[SMALL]:.2f} times the optimum on {len(small)} small"
        f" explorations ({(small.shortest_lower == small.shortest_upper).sum()} solved exactly),"
        f" {worst[LARGE]:.2f} times the load bound on {(rows.family == LARGE).sum()} large ones,"
        f" and {worst[TIGHT]:.2f} on the nearly tight family. {len(found)} searches of"
        f" {found.evaluations.sum():,} evaluations in all reached"
        f" {(found.makespan / found.shortest_lower).max():.2f}. The classic greedy reached"
        f" {(shops.makespan / shops.shortest_lower).max():.2f} on {len(shops)} open shops. Counted"
        f" to the last use instead, delays [[100],[1]] take {last.greedy} steps where"
        f" {last.other_order} suffice."
    )
    return Finding(
        "reproduced" if at_most <= 2 else "counterexample" if at_least > 2 else "inconclusive",
        measured,
    )


def judge_length(data: Data) -> Finding:
    rows, found = data.greedy_exploration, data.exploration_search
    over = rows.makespan / rows.printed_bound
    worst, repaired = (
        rows.loc[over.idxmax()],
        max((part.makespan / part.repaired_bound).max() for part in (rows, found)),
    )
    measured = (
        f"{(over > 1).sum()} of {len(rows)} explorations pass the printed bound, the worst with"
        f" {worst.makespan} steps against {worst.printed_bound} (n = {worst.n}, s = {worst.s})."
        f" None takes more than {repaired:.3f} of R·(s + max_j Σ_i D_ij), even after"
        f" {found.evaluations.sum():,} search evaluations."
    )
    return Finding(
        "inconclusive" if repaired > 1 else "corrected" if over.max() > 1 else "reproduced",
        measured,
    )


def draw_ratio(canvas: Canvas, data: Data) -> None:
    canvas.grid(1, height=3.1)
    panel = canvas.panel(
        "Greedy against the shortest possible",
        "lower bound on the makespan (steps)",
        "greedy makespan / lower bound",
        "log",
    )
    parts = [
        *data.greedy_exploration.groupby("family", sort=False),
        ("best of one search", data.exploration_search),
        ("classic open shop, against the optimum", data.classic_open_shop),
    ]
    for name, rows in parts:
        panel.points(
            name,
            rows.shortest_lower,
            rows.makespan / rows.shortest_lower,
            size=14 if len(rows) > 9 else 30,
        )
    panel.level("2", 2)


def draw_length(canvas: Canvas, data: Data) -> None:
    rows = data.greedy_exploration
    panel = canvas.panel(
        "The length of exploration against both bounds",
        "agents / services",
        "makespan / bound",
        "log2",
        "log2",
    )
    panel.points("as printed: D̃·s·R + D̃", rows.n / rows.s, rows.makespan / rows.printed_bound)
    panel.points(
        "repaired: R·(s + heaviest service's load)",
        rows.n / rows.s,
        rows.makespan / rows.repaired_bound,
    )
    panel.level("the bound", 1)


def cases() -> Rows:
    for n in (3, 5, 9):
        instance = families.own_service(n, 1, 1)
        yield certifying.case(
            instance,
            {"repeats": TIGHT_REPEATS},
            makespan=sbm.explore(instance.delays, TIGHT_REPEATS).makespan,
        )


EXPERIMENT = Experiment(
    sweeps=(
        Sweep(explorations, greedy_exploration),
        Sweep(searches, exploration_search),
        Sweep(once, last_use_reading),
        Sweep(open_shops, classic_open_shop),
        Sweep(once, exploration_schedules),
    ),
    claims=(
        Claim(
            id="thm6iii",
            title="Theorem 6(iii)",
            statement="Greedy exploration takes at most twice as long as the shortest one.",
            method=(
                "Greedy exploration, measured until every service is free again, against an exact"
                " solver on small inputs and the load bound on large ones; searches over delays;"
                " and the classic greedy open shop, which is the result that the paper cites."
            ),
            rule="Reproduced if every makespan is at most twice a lower bound on the shortest.",
            judge=judge_thm6iii,
            evidence=greedy_exploration,
            exhibits=(
                Figure(
                    "thm6iii_ratio",
                    draw_ratio,
                    "A ratio to a lower bound can only overstate the true ratio.",
                ),
            ),
            conclusions={
                "reproduced": (
                    "The bound holds for the makespan, and is nearly tight. Exploration is not"
                    " quite an open shop, since the agent is busy for one step only, but the same"
                    " argument applies."
                )
            },
        ),
        Claim(
            id="explore_length",
            title="The length of exploration",
            statement=(
                "Exploration with R repeats takes at most D̃·s·R + D̃ steps (proof of Theorem 6)."
            ),
            method=(
                "The same explorations, against the printed bound and against R·(s + max_j Σ_i"
                " D_ij)."
            ),
            rule=(
                "The repaired bound must always hold. Then: corrected if the printed one ever"
                " fails, and reproduced if not."
            ),
            judge=judge_length,
            evidence=greedy_exploration,
            exhibits=(
                Figure("explore_length", draw_length, "Points above the line break the bound."),
                Figure(
                    "explore_schedule",
                    lambda canvas, data: canvas.gantt(data.exploration_schedules),
                    "The last agent is left to explore nearly alone.",
                ),
            ),
            conclusions={
                "corrected": (
                    "The printed bound leaves out the agents' waits for one another. For n ≤ s the"
                    " repair costs at most a factor of 2, so the order of the regret bound is"
                    " unchanged."
                )
            },
            certificate=Certificate("makespan > max(D) s R + max(D)", cases),
        ),
    ),
)
