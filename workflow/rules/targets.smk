# Names to ask for.

GROUPS = {
    "offline": "deterministic randomised incentives distortion proof_steps derandomised trivial",
    "online": "regret misranking ic_regret exploration hardness",
    "comparison": "scaling scarcity topup tradeoff",
}

for experiment in plan.experiments:
    for claim in experiment.claims:

        rule:
            name:
                f"claim_{claim.id}"
            input:
                f"{WORK}/claims/{claim.id}.csv",
                [plan.files(exhibit) for exhibit in experiment.exhibits if exhibit.part == claim.id],


for group, names in GROUPS.items():

    rule:
        name:
            f"render_{group}"
        input:
            plan.exhibits(*map(Experiment, names.split())),
