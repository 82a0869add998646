JUDGED = [name for name in plan.experiments if experiments.load(name).claims]
CERTIFIED = [claim.id for claim in experiments.claims() if claim.certificate]

for name in plan.simulated:

    rule:
        name:
            f"check_{name}"
        input:
            layout.code("check"),
            raw=plan.raw(name),
        output:
            plan.evidence(name),
        log:
            f"{WORK}/logs/check/{name}.log",
        localrule: True
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=5,
        params:
            folder=lambda w, output: Path(output[0]).parent,
        shell:
            "python -Pm workflow.stages.check {params.folder:q} {input.raw:q} 2>{log:q}"


rule certify:
    input:
        KERNELS,
        layout.LIBRARY_CODE,
        layout.WORKFLOW / "certifying.py",
        layout.code("certify", *JUDGED),
    output:
        [f"{OUTPUT}/certificates/{claim}.json" for claim in CERTIFIED],
    log:
        f"{WORK}/logs/certify.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "python -Pm workflow.stages.certify {output:q} 2>{log:q}"


# A rejected certificate is a result too: it makes its claim inconclusive.
rule verify_certificate:
    input:
        verifier=layout.WORKFLOW / "verify.py",
        certificate=f"{OUTPUT}/certificates/{{claim}}.json",
    output:
        f"{WORK}/verified/{{claim}}.txt",
    log:
        f"{WORK}/logs/verify/{{claim}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "status=passed; python -IS {input.verifier:q} {input.certificate:q} >{log:q} 2>&1"
        " || {{ test $? = 1; status=rejected; }};"
        " echo $status >{output:q}.part; mv {output:q}.part {output:q}"


rule aggregate:
    input:
        layout.code("aggregate", *JUDGED),
        layout.WORKFLOW / "fitting.py",
        evidence=plan.evidence(*JUDGED),
        verified=expand(rules.verify_certificate.output, claim=CERTIFIED),
    output:
        report(f"{OUTPUT}/claims.csv", caption="../claims.rst", category="Verdicts"),
    log:
        f"{WORK}/logs/aggregate.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    shell:
        "python -Pm workflow.stages.aggregate {output:q} {input.evidence:q} {input.verified:q}"
        " 2>{log:q}"
