"""`sbm.audit`: check the arguments, run every mechanism's tasks, and gather the result."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager

from sbm.files.borda import BordaInstance
from sbm.measures.auditing import advice, left_out
from sbm.measures.auditing.findings import MechanismAudit, Offer, Plan
from sbm.measures.auditing.result import Audit
from sbm.measures.auditing.subject import Subject
from sbm.measures.expectation import expected_welfare
from sbm.measures.rankings_only import Adversary
from sbm.measures.threads import Progress, Runner, usable_cores
from sbm.mechanisms import running
from sbm.mechanisms.plugins import find_mechanism
from sbm.mechanisms.record import Mechanism
from sbm.mechanisms.registry import RECORDS, describe
from sbm.model import Instance, limits, require, validation
from sbm.solvers.bracket import Optimum, optimum

Chosen = Mapping[str, Mechanism] | Iterable[Mechanism | str] | Mechanism | str

MOST_AGENTS = 100_000  # each liar's search passes over them all, many times


@contextmanager
def _skipping(name: str, skipped: dict[str, str] | None, kind: type[ValueError]) -> Iterator[None]:
    """Note why a mechanism cannot run. If it was asked for, `skipped` is None and that is fatal."""
    try:
        yield
    except kind as error:
        if skipped is None:
            raise
        skipped[name] = str(error)


def _findings(
    subjects: dict[str, Subject], best: Callable[[], Optimum], adversary: Adversary | None,
    skipped: dict[str, str] | None, runner: Runner,
) -> Iterator[MechanismAudit]:  # fmt: skip
    # Welfare comes first, since it shows whether a mechanism is within its limits.
    welfares = {
        name: runner.start(
            s.record, expected_welfare, s.record, s.instance, samples=s.budget.samples, seed=s.seed
        )
        for name, s in subjects.items()
    }
    started = {}
    for name, welfare in welfares.items():
        with _skipping(name, skipped, limits.TooLargeError):
            started[name] = subjects[name].start(runner, welfare(), adversary)
    for name, finish in started.items():
        with _skipping(name, skipped, limits.TooLargeError):
            yield finish(best)


def _offer(subject: Subject, found: MechanismAudit, turns: int) -> Offer | None:
    """The turns in which a mechanism serves everyone: the table's, or else the fewest that do."""
    if not found.left_out:
        return Offer(turns, 0, found.welfare)
    if "order" not in subject.plain.draws:
        return None
    return left_out.fewest_turns(
        subject.quick, subject.instance, subject.budget.samples, subject.seed
    )


def _plan(subject: Subject, turns: int, offer: Offer | None) -> Plan:
    """One run of the advised mechanism, in the turns that serve everyone if it needs any."""
    plain, instance, seed = subject.plain, subject.instance, subject.seed
    turns = offer.turns if offer and offer.welfare else turns
    record = left_out.with_turns(plain, turns)
    name = plain.name if plain in RECORDS.values() else re.sub("^-", "./-", subject.name)
    options = ("--mechanism", name, "--seed", str(seed), *("--turns", str(turns)) * (turns > 1))
    runnable = plain in RECORDS.values() or re.search(r"\.py:\w+$", name)
    schedule = running.draw_and_call(record, instance.market, seed)
    return Plan(record.label, schedule, options if runnable else None, offer, subject.name)


def _named(mechanisms: Chosen) -> dict[str, Mechanism]:
    if isinstance(mechanisms, Mapping):
        pairs = [(str(name), mechanism) for name, mechanism in mechanisms.items()]
    else:
        pairs = [
            (m if isinstance(m, str) else describe(m).name, m)
            for m in validation.as_tuple(mechanisms)
        ]
    if not pairs:
        raise ValueError("give one or more mechanisms, or None for all ours")
    named: dict[str, Mechanism] = {}
    for number, (name, mechanism) in enumerate(pairs, 1):
        found = find_mechanism(mechanism) if isinstance(mechanism, str) else mechanism
        named[f"{name} ({number})" if name in named else name] = found
    return named


def audit(
    instance: Instance,
    mechanisms: Chosen | None = None,
    *,
    liars: int | None = None,
    reports: int | None = None,
    samples: int | None = None,
    seed: int = 0,
    turns: int = 1,
    worst_case: bool | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Measure each mechanism's welfare, distortion, most profitable lie and agents left out.

    Parameters:
        mechanisms: Functions, names such as "rrsd" or "file.py:function", or a dictionary from
            your own names to them. By default all ours, less any that would take too long.
        liars, reports, samples: The most agents to try as the liar, the most reports for each, and
            the runs in an expectation that cannot be exact. Defaults fall with the instance's size.
            Giving `liars` or `reports` also searches every mechanism that is proved truthful.
        seed: The source of every draw.
        turns: Run each mechanism `in_turns`. By default, one that takes no order is then skipped.
        worst_case: Whether to add `worst_distortion`; by default, if the file held only rankings.
        workers: The threads to use, by default one a core. No result depends on it.
        progress: Called with the tasks done and the tasks in all, from any thread.
    Returns: an Audit, which prints as `sbm audit` does.
    Raises: ValueError for a bad argument; TooLargeError past 100,000 agents, or if a mechanism that
        was asked for is past a limit; MechanismError or InfeasibleError if a user's misbehaves.
    """
    require(instance, Instance)
    limits.check_size("the number of agents to audit", instance.n, MOST_AGENTS)
    seed = validation.whole(seed, "the seed", 0, 2**128)
    turns = validation.whole(turns, "the number of turns")
    asked = {"liars": liars, "reports": reports, "samples": samples, "workers": workers}
    given = {
        name: validation.whole(value, f"the number of {name}", 2 if name == "samples" else 1)
        for name, value in asked.items()
        if value is not None
    }
    workers = given.pop("workers", usable_cores())
    borda = isinstance(instance, BordaInstance)
    skipped: dict[str, str] | None = {} if mechanisms is None else None
    subjects = {}
    for name, mechanism in _named(RECORDS if mechanisms is None else mechanisms).items():
        with _skipping(name, skipped, ValueError):
            plain = running.resolve(mechanism, instance.market)
            subjects[name] = Subject(name, plain, turns, instance, given, seed, skipped is None)

    # Threads that import SciPy and numba at once can see each other's half-made modules.
    from sbm.solvers import adversary, exact, tightening, windows  # noqa: F401

    solve: Callable[..., Optimum] = windows.optimum if windows.suit(instance) else optimum
    worst = (
        Adversary(instance, solve=solve) if (borda if worst_case is None else worst_case) else None
    )
    total = 1 + sum(3 + bool(worst) + len(subject.liars) for subject in subjects.values())
    with closing(Runner(workers, total, progress)) as runner:
        best = runner.start(None, solve, instance, seed=seed)
        findings = tuple(_findings(subjects, best, worst, skipped, runner))
        bracket = best()
    runner.progress(total, total)

    schedule = plan = None
    if findings:
        leader = subjects[advice.leaders(findings)[0].name]
        schedule = running.draw_and_call(leader.record, instance.market, seed)
    if advised := advice.advised(findings, borda):
        name, offer = advice.serving_all(
            advised[-1], findings, borda, lambda f: _offer(subjects[f.name], f, turns)
        )
        plan = _plan(subjects[name], turns, offer)
    return Audit(instance, seed, bracket, findings, skipped or {}, schedule, turns, plan)
