import sbm
from sbm import families
from workflow.experiments.paper.proof_steps import simulate
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, extra_services


def _cut_off() -> list[sbm.Instance]:
    square = [families.own_service(n, n + 1, n * n) for n in (1, 2, 3)]
    return [extra_services.padded(square[1], 2 * extra_services.WIDE), *square]


@certificate("converted < original")
def alg1() -> Rows:
    for instance in _cut_off():
        witness, best = certifying.best_schedule(instance)
        converted = simulate.convert(sbm.optimum(instance).schedule, instance)
        yield certifying.case(instance, witness, original=best, converted=converted)


@certificate("achievable > T (sum over services of the best converted reward)")
def eq2() -> Rows:
    for instance in _cut_off():
        witness, best = certifying.best_schedule(instance)
        bound = instance.horizon * simulate.best_matching(instance)
        yield certifying.case(instance, witness, achievable=best, bound=bound)


@certificate("rrsd < T (one-shot RSD on the converted instance)")
def eq3() -> Rows:
    for instance in (simulate.wide(2), *(families.own_service(n, n, 4 * n) for n in (2, 3, 4))):
        rrsd = sbm.expected_welfare(sbm.rrsd, instance).value
        yield certifying.case(instance, {}, rrsd=rrsd, one_shot=simulate.one_shot_rsd(instance))


@certificate("best converted reward > sqrt(s) (one-shot RSD on the converted instance), as s grows")
def one_round() -> Rows:
    for n in simulate.FAST_AGENTS:
        instance = simulate.one_fast(n, simulate.wide_services(n))
        best = (instance.rewards / instance.delays).max()  # one pair is a matching
        yield certifying.case(instance, {}, best=best, one_shot=simulate.one_shot_rsd(instance))
