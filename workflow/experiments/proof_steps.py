"""Three steps in the proof of Theorem 4: Algorithm 1, Equation 2 and Equation 3."""

import numpy as np

import sbm
from sbm import families
from sbm.arrays import Floats
from workflow import certifying, fitting, measuring
from workflow.experiment import (
    Canvas,
    Certificate,
    Claim,
    Data,
    Experiment,
    Figure,
    Finding,
    Job,
    Rows,
    Seeds,
    Settings,
    Sweep,
)


def converted(instance: sbm.Instance) -> tuple[sbm.Market, Floats]:
    """One step of the proof's unblocked instance: D̃ copies of each agent, rewards over delays."""
    rewards = np.repeat(instance.rewards / instance.delays, instance.delays.max(), axis=0)
    return sbm.Market(np.argsort(-rewards, axis=1, kind="stable"), 1, 1), rewards


def best_matching(instance: sbm.Instance) -> float:
    from scipy.optimize import linear_sum_assignment  # slow to import

    rewards = converted(instance)[1]
    return float(rewards[linear_sum_assignment(rewards, maximize=True)].sum())


def convert(schedule: sbm.Schedule, instance: sbm.Instance) -> float:
    """Algorithm 1: an idle copy holds the service through each block. Returns the new welfare."""
    (market, rewards), copies = converted(instance), int(instance.delays.max())
    held = np.full((instance.horizon, market.n), -1)
    for t, i in np.argwhere(schedule.assignments >= 0):
        j = schedule.assignments[t, i]
        copy = next(k for k in range(i * copies, (i + 1) * copies) if held[t, k] < 0)
        held[t : t + instance.delays[i, j], copy] = j
    if not sbm.is_feasible(held, 1):
        raise sbm.InfeasibleError("Algorithm 1 gave one service to two copies at once")
    return float((sbm.Schedule(held, market.with_horizon(instance.horizon)).counts * rewards).sum())


def instances(settings: Settings, seeds: Seeds) -> Rows:
    yield {"n": 1, "s": 1, "horizon": 1, "draw": -1, "instance": families.own_service(1, 2, 1)}
    yield from measuring.small_instances(settings.instances, seeds)


def conversion(job: Job) -> Rows:
    instance, best = job.instance, sbm.optimum(job.instance)
    steps, agents = np.nonzero(best.schedule.assignments >= 0)
    pairs = agents, best.schedule.assignments[steps, agents]
    past_end = np.maximum(steps + instance.delays[pairs] - job.horizon, 0)
    one_step = best_matching(instance)
    yield {
        "longest_delay": instance.delays.max(),
        "optimum_lower": best.lower,
        "optimum_upper": best.upper,
        "converted": convert(best.schedule, instance),
        "cut_off": (instance.rewards[pairs] * past_end / instance.delays[pairs]).sum(),
        "printed_bound": job.horizon * one_step,
        "repaired_bound": (job.horizon + instance.delays.max() - 1) * one_step,
    }


def one_shot_rsd(instance: sbm.Instance) -> float:
    market, rewards = converted(instance)
    return float((measuring.counts(sbm.rrsd, market) * rewards).sum())


def one_shot_closed_form(n: int) -> float:
    return sum((n - k) / (n * n - k) for k in range(n))


def family(settings: Settings, seeds: Seeds) -> Rows:
    return ({"n": n, "instance": families.own_service(n, n, 4 * n)} for n in settings.sizes)


def grouped_rsd(job: Job) -> Rows:
    row = measuring.welfare(sbm.rrsd, job.instance)
    yield row | {
        "rrsd_per_step": row["welfare"] / job.instance.horizon,
        "one_shot_rsd": one_shot_rsd(job.instance),
    }


def judge_alg1(data: Data) -> Finding:
    rows = data.conversion
    lost = rows.converted < rows.optimum_lower - 1e-8
    gap = (rows.converted + rows.cut_off - rows.optimum_lower).abs().max()
    exact = gap < 1e-7
    measured = (
        f"Welfare is lost on {lost.sum()} of {len(rows)} optimal schedules. The part of the blocks"
        f" past T accounts for the loss {'on every one' if exact else f'only to within {gap:.2g}'}."
    )
    return Finding(
        "inconclusive" if not exact else "corrected" if lost.any() else "reproduced", measured
    )


def judge_eq2(data: Data) -> Finding:
    rows = data.conversion
    printed, repaired = (
        rows.optimum_lower / rows.printed_bound,
        rows.optimum_upper / rows.repaired_bound,
    )
    broken = printed > 1 + 1e-8
    measured = (
        f"The printed bound fails on {broken.sum()} of {len(rows)} instances, by a factor of up to"
        f" {printed.max():.2f}. With T + D̃ − 1 for T, the optimum is at most {repaired.max():.3f}"
        " of the bound."
    )
    return Finding(
        (
            "inconclusive"
            if repaired.max() > 1 + 1e-8
            else "corrected"
            if broken.any()
            else "reproduced"
        ),
        measured,
    )


def judge_eq3(data: Data) -> Finding:
    rows = data.grouped_rsd
    last = rows.iloc[-1]
    measured = (
        f"At n = {last.n} RRSD earns {last.rrsd_per_step:.3f} a step, where the equation promises"
        f" {last.one_shot_rsd:.3f}."
    )
    if (rows.rrsd_per_step >= rows.one_shot_rsd - 1e-9).all():
        return Finding("reproduced", measured)
    matches = fitting.agrees(rows.rrsd_per_step, 1 / rows.n) and fitting.agrees(
        rows.one_shot_rsd, map(one_shot_closed_form, rows.n)
    )
    return Finding("counterexample" if matches else "inconclusive", measured)


def draw_alg1(canvas: Canvas, data: Data) -> None:
    rows = data.conversion
    panel = canvas.panel(
        "Algorithm 1 on optimal schedules",
        "horizon T / longest delay",
        "converted / original welfare",
        "log2",
    )
    panel.points(
        "as printed", rows.horizon / rows.longest_delay, rows.converted / rows.optimum_lower
    )
    panel.points(
        "with the part past T added back",
        rows.horizon / rows.longest_delay,
        (rows.converted + rows.cut_off) / rows.optimum_lower,
    )


def draw_eq2(canvas: Canvas, data: Data) -> None:
    rows = data.conversion
    panel = canvas.panel(
        "Equation 2 on random instances",
        "horizon T / longest delay",
        "optimum / bound",
        "log2",
        "log2",
    )
    panel.points(
        "as printed", rows.horizon / rows.longest_delay, rows.optimum_lower / rows.printed_bound
    )
    panel.points(
        "with T + D̃ − 1 for T",
        rows.horizon / rows.longest_delay,
        rows.optimum_upper / rows.repaired_bound,
    )
    panel.level("the bound", 1)


def draw_eq3(canvas: Canvas, data: Data) -> None:
    rows = data.grouped_rsd
    panel = canvas.panel(
        "Equation 3 on the first family of Theorem 4", "services s = n", "welfare a step", "count"
    )
    panel.points(
        "RSD on the converted instance (the claimed floor)", rows.n, rows.one_shot_rsd, size=30
    )
    panel.points("RRSD", rows.n, rows.rrsd_per_step, size=30)
    panel.guide("Σ (n − k) / (n² − k), over k < n", rows.n, map(one_shot_closed_form, rows.n))
    panel.guide("1/n", rows.n, 1 / rows.n)


def end_cases(claim: str) -> Rows:
    for n in (1, 2, 3):
        instance = families.own_service(n, n + 1, n * (n + 1) - n)
        witness, best = certifying.best_schedule(instance)
        if claim == "eq2":
            yield certifying.case(
                instance, witness, achievable=best, bound=instance.horizon * best_matching(instance)
            )
        else:
            yield certifying.case(
                instance,
                witness,
                original=best,
                converted=convert(sbm.optimum(instance).schedule, instance),
            )


def eq3_cases() -> Rows:
    for n in (2, 3, 4):
        instance = families.own_service(n, n, 4 * n)
        yield certifying.case(
            instance,
            {},
            rrsd=sbm.expected_welfare(sbm.rrsd, instance).value,
            one_shot=one_shot_rsd(instance),
        )


EXPERIMENT = Experiment(
    sweeps=(Sweep(instances, conversion), Sweep(family, grouped_rsd)),
    claims=(
        Claim(
            id="alg1",
            title="Algorithm 1",
            statement="Converting a schedule to the unblocked instance keeps its welfare.",
            method="Algorithm 1, run on the optimal schedules of small random instances.",
            rule=(
                "The loss must equal the reward of the blocks' steps past T. Then: corrected if"
                " there is ever a loss, and reproduced if not."
            ),
            judge=judge_alg1,
            evidence=conversion,
            exhibits=(
                Figure(
                    "alg1_conversion",
                    draw_alg1,
                    "The loss is an end effect, and fades as the horizon grows.",
                ),
            ),
            conclusions={
                "corrected": "The conversion is right except for blocks that are cut off at T."
            },
            certificate=Certificate("converted < original", lambda: end_cases("alg1")),
        ),
        Claim(
            id="eq2",
            title="Equation 2",
            statement="The optimum is at most T times the best matching of the unblocked instance.",
            method="The exact optimum against both forms of the bound, on the same instances.",
            rule=(
                "The bound must hold with T + D̃ − 1 for T. Then: corrected if the printed form"
                " ever fails, and reproduced if not."
            ),
            judge=judge_eq2,
            evidence=conversion,
            exhibits=(Figure("eq2_bound", draw_eq2, "Points above the line break the bound."),),
            conclusions={
                "corrected": (
                    "The bound needs the same end term as Algorithm 1. This does not affect long"
                    " horizons."
                )
            },
            certificate=Certificate(
                "achievable > T (sum over services of the best converted reward)",
                lambda: end_cases("eq2"),
            ),
        ),
        Claim(
            id="eq3",
            title="Equation 3",
            statement="RRSD earns at least T times what RSD earns on the unblocked instance.",
            method=(
                "Both sides, exactly, on the family in which agent i values only service i and"
                " every delay is s."
            ),
            rule=(
                "Reproduced if it holds at every size. Otherwise counterexample, if both sides"
                " match their closed forms."
            ),
            judge=judge_eq3,
            evidence=grouped_rsd,
            exhibits=(
                Figure(
                    "eq3_gap",
                    draw_eq3,
                    "The claimed floor stays above 1/2, while RRSD falls as 1/n.",
                ),
            ),
            conclusions={
                "counterexample": (
                    "This is the step at which the proof of Theorem 4 breaks. Under RRSD one"
                    " agent's copies all choose before anyone else's; under RSD the copies are"
                    " shuffled."
                )
            },
            certificate=Certificate("rrsd < T (one-shot RSD on the converted instance)", eq3_cases),
        ),
    ),
)
