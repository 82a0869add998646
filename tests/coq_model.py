"""Run the Coq model and the library on the same seeded markets, and list where they differ."""

import ast
import math
import re
import subprocess
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

import numpy as np

import sbm

PROOFS = Path(__file__).parents[1] / "proofs"
DEFINITIONS = ["Model.v", "PaperModel.v"]
POINTS = 60  # each agent's rewards are whole numbers of sixtieths
PHASED_DRAWS = 200  # the most orders × tables of phases that one mean may run

# Numbers leave Coq in binary, which prints far quicker than unary.
PRELUDE = """
From SBM Require Import PaperModel.
Open Scope nat_scope.
Definition cell (table : list (list nat)) default i j := nth j (nth i table []) default.
Definition show (M : schedule) (mean : Q) (lengths : list nat) :=
  (map (fun u => map Z.of_nat [step u; agent u; service u]) M,
   [Qnum (Qred mean); Zpos (Qden (Qred mean))], map Z.of_nat lengths).
"""

# The model takes any quotas, so the library's default, and the mean under it, are restated here.
DEFAULT_QUOTAS = """
Definition default_quota m (order : list nat) i :=
  let T := horizon m in
  let U := list_sum (map (fun j => ceil_div T (delay m i j)) (seq 0 (services m))) in
  let if_first := if i =? hd 0 order then ceil_div (Nat.min T U) 8 else 0 in
  if services m <=? agents m then 0 else Nat.max if_first (Nat.min T (ceil_div U (agents m))).
Definition by_default m phases reports order :=
  quota_rsd m (default_quota m order) phases reports order.
Definition default_welfare m mu reports : Q :=
  let phases i j := seq 0 (Nat.min (delay m i j) (horizon m)) in
  let rows i := choices (map (phases i) (seq 0 (services m))) in
  let tables := choices (map rows (seq 0 (agents m))) in
  (sum (fun table => expected_welfare m mu (by_default m table reports)) tables / length tables)%Q.
"""


@dataclass(frozen=True)
class Case:
    """A market, with a value for each draw and parameter that some mechanism takes."""

    points: list
    reports: list
    delays: list
    horizon: int
    order: list
    phases: list
    turns: int
    repeats: int
    quotas: list
    averaged: bool = True  # a large market is compared under its own draw alone

    @property
    def n(self):
        return len(self.delays)

    @property
    def longest(self):
        return max(map(max, self.delays))

    @property
    def instance(self):
        rewards = np.array(self.points) / POINTS
        return sbm.Instance(rewards, self.delays, self.horizon, rankings=self.reports)

    @property
    def coq(self):
        """Binds the names that the mechanisms' Coq terms use."""
        sizes = f"{self.n} {len(self.delays[0])} {self.horizon}"
        return (
            f"let m := Market {sizes} (cell {_listed(self.delays)} 1) in "
            f"let mu i j := Q_of_nat (cell {_listed(self.points)} 0 i j) in "
            f"let reports i := nth i {_listed(self.reports)} [] in "
            f"let order := {_listed(self.order)} in"
        )


@dataclass(frozen=True)
class Outcome:
    """One draw's (step, agent, service) uses, the mean welfare, and an exploration's lengths."""

    uses: list
    welfare: Fraction | float
    lengths: list


def _listed(values):
    return str(values).replace(",", ";")


def draw_case(seed):
    rng = np.random.default_rng(seed)
    n, s = rng.choice([1, 2, 2, 2, 3, 3, 3, 4], size=2).tolist()
    horizon = int(rng.integers(1, 17))
    delays = rng.integers(1, rng.integers(1, 6), size=(n, s), endpoint=True)
    if seed % 3 == 0:
        delays[rng.integers(n), rng.integers(s)] += horizon
    return _case(rng, delays, horizon)


def draw_long_case(seed):
    """Blocks that fill, cross or just miss the 64-step words in which the library holds time."""
    rng = np.random.default_rng(seed)
    n, s = [(2, 3), (2, 4), (3, 2), (3, 4)][seed % 4]
    horizon = int(rng.choice([128, 129, rng.integers(130, 260)]))
    delays = rng.choice(
        [63, 64, 65, 128, *rng.integers([8, 20, 66, 66], [20, 63, 128, 300])], (n, s)
    )
    return replace(_case(rng, delays, horizon), averaged=False)


def draw_crowded_case(seed):
    """Only with more than 8 agents, and delays above 8, is the first agent's quota the larger."""
    rng = np.random.default_rng(seed)
    case = _case(rng, rng.integers(13, 25, size=(12, 13)), horizon=25)
    return replace(case, averaged=False)


def _case(rng, delays, horizon):
    n, s = delays.shape
    points, reports = np.zeros((n, s), dtype=int), []
    for row in points:
        report = rng.permutation(s)[: s if rng.random() < 0.7 else rng.integers(1, s + 1)]
        shares = rng.multinomial(POINTS, rng.dirichlet(np.ones(len(report))))
        row[report] = np.sort(shares)[::-1]
        reports.append(report.tolist())
    return Case(
        points.tolist(),
        reports,
        delays.tolist(),
        horizon,
        order=rng.permutation(n).tolist(),
        phases=rng.integers(np.minimum(delays, horizon)).tolist(),
        turns=int(rng.integers(max(1, horizon // delays.max()))) + 1,
        repeats=int(rng.integers(1, 4)),
        # Up to one more than she could use, so that some quotas bind and some do not.
        quotas=rng.integers(np.minimum(horizon, np.ceil(horizon / delays).sum(1)) + 2).tolist(),
    )


def _uses(schedule):
    rows = enumerate(schedule.assignments.tolist())
    return [[t, i, j] for t, row in rows for i, j in enumerate(row) if j >= 0]


def _outcome(schedule, mechanism, case):
    mean = sbm.expected_welfare(mechanism, case.instance, exact=True)
    return Outcome(_uses(schedule), mean.value, [])


# Each mechanism maps a case to a Coq term, and to the library's outcome.
def _one_draw(case, run, schedule):
    welfare = (schedule.counts * case.instance.rewards).sum()
    shown = f"{case.coq} let M := {run} in show M (welfare mu M) []"
    return shown, Outcome(_uses(schedule), welfare, [])


def _by_order(case, term, mechanism):
    run = f"{term} m reports"
    schedule = mechanism(case.instance.market, order=case.order)
    if not case.averaged:
        return _one_draw(case, f"{run} order", schedule)
    shown = f"{case.coq} show ({run} order) (expected_welfare m mu ({run})) []"
    return shown, _outcome(schedule, mechanism, case)


def _in_turns(case, term, mechanism):
    turns = f"in_turns {case.turns} {min(case.longest, case.horizon)} (fun _ => {term})"
    return _by_order(case, turns, sbm.in_turns(mechanism, case.turns))


def _derandomised(case, segments, mechanism):
    # Segments of up to four steps, some of them empty.
    case = replace(case, horizon=max(case.horizon, case.horizon * segments // 4))
    run = f"(drrsd {segments} m reports (seq 0 {case.n}))"
    shown = f"{case.coq} let M := {run} in show M (welfare mu M) []"
    return shown, _outcome(mechanism(case.instance.market), mechanism, case)


def _by_phases(case, term, mean_term, mechanism):
    """The mean is taken at the longest horizon, up to the case's, that has few enough draws."""
    schedule = mechanism(case.instance.market, case.order, phases=case.phases)
    run = f"{term} m {_listed(case.phases)} reports order"
    if not case.averaged:
        return _one_draw(case, run, schedule)
    short = case
    while math.factorial(case.n) * np.minimum(case.delays, short.horizon).prod() > PHASED_DRAWS:
        short = replace(short, horizon=short.horizon - 1)
    mean = f"{mean_term} (lasting m {short.horizon}) mu reports"
    return f"{case.coq} show ({run}) ({mean}) []", _outcome(schedule, mechanism, short)


def _given_quotas(case):
    market, quotas = case.instance.market, f"(fun i => nth i {_listed(case.quotas)} 0)"
    schedule = sbm.quota_rsd(market, case.order, quota=case.quotas, phases=case.phases)
    return _one_draw(case, f"quota_rsd m {quotas} {_listed(case.phases)} reports order", schedule)


def _exploration(case):
    found = sbm.explore(case.delays, case.repeats)
    room = 2 * sbm.exploration_lower_bound(case.delays, case.repeats)
    run = f"explore (lasting m {room}) {case.repeats} (index_order m)"
    shown = f"{case.coq} let M := {run} in show M (welfare mu M) [makespan m M; steps_used M]"
    welfare = (found.counts * case.instance.rewards).sum()
    return shown, Outcome(_uses(found), welfare, [found.makespan, found.last_use + 1])


def _paper_segments(n):
    return max(1, math.ceil(4 * n * n * math.log(n)))


MECHANISMS = {
    "rrsd": lambda case: _by_order(case, "rrsd", sbm.rrsd),
    "topup_rsd": lambda case: _by_order(case, "topup", sbm.topup_rsd),
    "phased_rrsd": lambda case: _by_phases(case, "phased", "phased_welfare", sbm.phased_rrsd),
    "quota_rsd": lambda case: _by_phases(case, "by_default", "default_welfare", sbm.quota_rsd),
    "quota_rsd_given": _given_quotas,
    "drrsd": lambda case: _derandomised(case, _paper_segments(case.n), sbm.drrsd),
    "drrsd_cyclic": lambda case: _derandomised(case, case.n, sbm.drrsd_cyclic),
    "rrsd_in_turns": lambda case: _in_turns(case, "rrsd", sbm.rrsd),
    "topup_rsd_in_turns": lambda case: _in_turns(case, "topup", sbm.topup_rsd),
    "explore": _exploration,
}


def _coqc(folder, name, source):
    (folder / name).write_text(source)
    command = ["coqc", "-q", "-noglob", "-Q", ".", "SBM", name]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done.stdout


def compile_model(folder, change=None):
    """Compile a copy of the definitions, in which `change` replaces one text by another."""
    sources = {name: (PROOFS / name).read_text() for name in DEFINITIONS}
    if change:
        assert "".join(sources.values()).count(change[0]) == 1
    for name, source in sources.items():
        _coqc(folder, name, source.replace(*change) if change else source)
    return folder


def _evaluate(folder, terms):
    commands = "".join(f"Eval vm_compute in {term}.\n" for term in terms)
    printed = _coqc(folder, "Cases.v", PRELUDE + DEFAULT_QUOTAS + commands)
    for value in re.findall(r"= (.*?)\s+: ", printed, flags=re.DOTALL):
        uses, mean, lengths = ast.literal_eval(value.replace("%Z", "").replace(";", ","))
        yield Outcome(sorted(uses), Fraction(*mean) / POINTS, lengths)


def differences(folder, name, cases):
    """For each part of the outcome that differs, the cases on which it does."""
    terms, library = zip(*map(MECHANISMS[name], cases), strict=True)
    found = {}
    for case, model, ours in zip(cases, _evaluate(folder, terms), library, strict=True):
        agreed = {
            "schedule": model.uses == ours.uses,
            # The library's exact means are sums of floats.
            "welfare": math.isclose(model.welfare, ours.welfare, rel_tol=1e-12),
            "lengths": model.lengths == ours.lengths,
        }
        for part in (part for part, same in agreed.items() if not same):
            found.setdefault(part, []).append(case)
    return found
