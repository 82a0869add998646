from sbm import families
from workflow.framework.claims import certificate
from workflow.framework.sweeps import Rows
from workflow.measure import certifying, delay_families


@certificate("achievable / ceiling >= 1 / (2 ceil(T / max(D)) / (g T) + g / n), for every policy")
def floor() -> Rows:
    """In the witness each keen agent uses her group's service at every step."""
    for n, delay in ((8, 1), (8, 4), (16, 4), (16, 16), (16, 64), (32, 256)):
        groups = delay_families.floor_groups(n, delay)
        size = n // groups
        row = [1 + i // size if (i + 1) % size == 0 else -1 for i in range(n)]
        yield certifying.against_every_policy(
            families.floor(n, groups, delay, delay), [row], groups=groups
        )
