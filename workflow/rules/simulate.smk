KERNELS = [f"{WORK}/ready/mechanisms", f"{WORK}/ready/solvers"]


wildcard_constraints:
    experiment="|".join(plan.simulated),
    mechanism=r"user_\w+",
    shard=r"\d+",
    shards=r"\d+",


rule warm_up:
    input:
        layout.LIBRARY_CODE,
        layout.WORKFLOW / "stages/warm_up.py",
    output:
        f"{WORK}/ready/{{part}}",
    log:
        f"{WORK}/logs/warm_up/{{part}}.log",
    priority: 2
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "python -Pm workflow.stages.warm_up {wildcards.part} {output:q} 2>{log:q}"


rule generate:
    input:
        layout.LIBRARY_CODE,
        lambda w: layout.code("generate", w.experiment),
        lambda w: plan.user_files(w.experiment),
    output:
        f"{WORK}/tasks/{{experiment}}.json",
    log:
        f"{WORK}/logs/generate/{{experiment}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=lambda w: plan.settings_json(w.experiment),
    shell:
        "python -Pm workflow.stages.generate {wildcards.experiment} {params.settings:q} {output:q}"
        " 2>{log:q}"


rule simulate:
    input:
        KERNELS,
        layout.LIBRARY_CODE,
        lambda w: layout.code("run", w.experiment),
        tasks=rules.generate.output[0],
    output:
        f"{WORK}/raw/{{experiment}}/{{shard}}-of-{{shards}}.json",
    log:
        f"{WORK}/logs/run/{{experiment}}/{{shard}}-of-{{shards}}.log",
    benchmark:
        f"{WORK}/timings/{{experiment}}/{{shard}}-of-{{shards}}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    shell:
        "python -Pm workflow.stages.run {wildcards.experiment} {input.tasks:q} {wildcards.shard}"
        " {wildcards.shards} {output:q} >{log:q} 2>&1"


rule simulate_user_mechanism:
    input:
        KERNELS,
        layout.LIBRARY_CODE,
        lambda w: layout.code("run", w.experiment),
        lambda w: plan.mechanism_file(w.mechanism),
        tasks=rules.generate.output[0],
    output:
        f"{WORK}/raw/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.json",
    log:
        f"{WORK}/logs/run/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.log",
    benchmark:
        f"{WORK}/timings/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=60,
    params:
        name=lambda w: plan.mechanisms[w.mechanism],
    shell:
        "python -Pm workflow.stages.run {wildcards.experiment} {input.tasks:q} {wildcards.shard}"
        " {wildcards.shards} {output:q} {params.name:q} >{log:q} 2>&1"


rule save_worst_cases:
    input:
        layout.code("save_worst_cases"),
        raw=plan.raw("tradeoff"),
    output:
        expand(
            f"{OUTPUT}/worst_cases/{{mechanism}}_{{goal}}.json",
            mechanism=plan.mechanisms,
            goal=["distortion", "incentive"],
        ),
    log:
        f"{WORK}/logs/save_worst_cases.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        folder=lambda w, output: Path(output[0]).parent,
        mechanisms=lambda w: json.dumps(plan.mechanisms),
    shell:
        "python -Pm workflow.stages.save_worst_cases {params.folder:q} {params.mechanisms:q}"
        " {input.raw:q} 2>{log:q}"
