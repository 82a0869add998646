# From raw results to evidence, certificates and verdicts.

for experiment in plan.simulated:

    rule:
        name:
            f"check_{experiment.name}"
        input:
            watched(sources.stage("check"), jobs_of(experiment)),
            raw=shards_of(experiment),
        output:
            plan.evidence(experiment),
        log:
            f"{WORK}/logs/check/{experiment.name}.log",
        localrule: True
        params:
            folder=lambda w, output: Path(output[0]).parent,
            reused=[file for file in REUSED.get(experiment, []) if file.endswith(".csv")],
        shell:
            "python -m workflow.stages.check {params.folder:q} {params.reused:q} {input.raw:q}"
            " 2>{log:q}"


# Only the default run asks for this file.
rule record_origins:
    input:
        watched(sources.stage("record_origins")),
        plan.evidence(*plan.simulated),
        rules.save_worst_cases.output,
    output:
        f"{OUTPUT}/{origins.RECORD}",
    log:
        f"{WORK}/logs/record_origins.log",
    localrule: True
    params:
        origins=lambda w: json.dumps({e.name: origins.of_evidence(plan, e) for e in plan.simulated}),
    shell:
        "python -m workflow.stages.record_origins {output:q} {params.origins:q} 2>{log:q}"


rule certify:
    input:
        KERNELS,
        watched(sources.stage("certify", *(e.file("certify.py") for e in plan.experiments))),
    output:
        expand(f"{OUTPUT}/certificates/{{claim}}.json", claim=plan.certified),
    log:
        f"{WORK}/logs/certify.log",
    localrule: True
    shell:
        "python -m workflow.stages.certify {output:q} 2>{log:q}"


# A rejected certificate is a result too: it makes its claim inconclusive.
rule verify_certificate:
    input:
        watched(sources.files(sources.WORKFLOW / "verify.py")),
        certificate=f"{OUTPUT}/certificates/{{claim}}.json",
    output:
        f"{WORK}/verified/{{claim}}.txt",
    log:
        f"{WORK}/logs/verify/{{claim}}.log",
    localrule: True
    params:
        verifier=str(sources.WORKFLOW / "verify.py"),
    shell:
        """
        status=passed
        python -IS {params.verifier:q} --claim {wildcards.claim} {input.certificate:q} \
            >{log:q} 2>&1 || {{ test $? = 1; status=rejected; }}
        echo $status >{output:q}.part
        mv {output:q}.part {output:q}
        """


# The sweeps that declare a measure, and those that hold their optima
POOLED = [
    f"{OUTPUT}/evidence/{table.name}.csv"
    for experiment in plan.experiments
    for sweep in experiment.sweeps
    for table in (sweep, sweep.optima)
    if sweep.measures and table
]
PARTS = [part.id for experiment in plan.experiments for part in experiment.parts]


rule pool:
    input:
        watched(sources.stage("pool"), sources.setting("pooled", POOLED)),
        evidence=POOLED,
    output:
        plan.pool,
    log:
        f"{WORK}/logs/pool.log",
    localrule: True
    shell:
        "python -m workflow.stages.pool {output:q} {input.evidence:q} 2>{log:q}"


rule aggregate:
    input:
        judging(plan.experiments),
        watched(sources.setting("parts", PARTS)),
        evidence=[*plan.evidence(*plan.experiments), *rules.pool.output],
        verified=expand(rules.verify_certificate.output, claim=plan.certified),
    output:
        verdicts=report(plan.verdicts, caption="../claims.rst", category="Verdicts"),
        facts=expand(f"{OUTPUT}/facts/{{part}}.json", part=PARTS),
    log:
        f"{WORK}/logs/aggregate.log",
    localrule: True
    params:
        parts=",".join(PARTS),
    shell:
        "python -m workflow.stages.aggregate {output.verdicts:q} {params.parts} {input.evidence:q}"
        " {input.verified:q} 2>{log:q}"


# It pools only the evidence that the claim reads, so that nothing else need be simulated.
use rule aggregate as judge_one_claim with:
    input:
        lambda w: judging(plan.judges(w.claim)),
        evidence=lambda w: plan.evidence(*plan.grounds(w.claim)),
        verified=lambda w: [f"{WORK}/verified/{w.claim}.txt"] if w.claim in plan.certified else [],
    output:
        verdicts=f"{WORK}/claims/{{claim}}.csv",
        facts=f"{WORK}/claims/facts/{{claim}}.json",
    log:
        f"{WORK}/logs/claims/{{claim}}.log",
    params:
        parts="{claim}",


# The verdicts that one experiment's figures quote. They are those of claims.csv, without the
# experiments that have no say in them.
use rule aggregate as judge_quoted_claims with:
    input:
        lambda w: judging(plan.judges(*quotes(w))),
        evidence=lambda w: [*plan.evidence(*plan.grounds(*quotes(w))), *rules.pool.output],
        verified=lambda w: [f"{WORK}/verified/{c}.txt" for c in quotes(w) if c in plan.certified],
    output:
        verdicts=f"{WORK}/claims/quoted/{{experiment}}/claims.csv",
    log:
        f"{WORK}/logs/claims/quoted/{{experiment}}.log",
    params:
        parts=lambda w: ",".join(quotes(w)),
