# From the config to raw results.

KERNELS = [f"{WORK}/ready/mechanisms", f"{WORK}/ready/solvers"]


wildcard_constraints:
    experiment="|".join(experiment.name for experiment in plan.simulated),
    claim=r"\w+",
    part="mechanisms|solvers",
    mechanism=r"user_\w+",
    shard=r"\d+",
    shards=r"\d+",


# One file stands for the whole library, so that other rules need not list its modules.
rule library:
    input:
        watched(sources.library(), sources.python()),
    output:
        f"{WORK}/ready/library",
    log:
        f"{WORK}/logs/library.log",
    localrule: True
    shell:
        "cat {input:q} >{output:q} 2>{log:q}"


rule warm_up:
    input:
        rules.library.output,
        watched(sources.stage("warm_up")),
    output:
        f"{WORK}/ready/{{part}}",
    log:
        f"{WORK}/logs/warm_up/{{part}}.log",
    priority: 2
    shell:
        "python -m workflow.stages.warm_up {wildcards.part} {output:q} 2>{log:q}"


rule generate:
    input:
        rules.library.output,
        lambda w: watched(origins.of_tasks(plan, Experiment(w.experiment))),
    output:
        f"{WORK}/tasks/{{experiment}}.json",
    log:
        f"{WORK}/logs/generate/{{experiment}}.log",
    localrule: True
    params:
        settings=lambda w: plan.inputs(Experiment(w.experiment)).model_dump_json(),
        seed=plan.config.seed,
    shell:
        "python -m workflow.stages.generate {wildcards.experiment} {params.settings:q}"
        " {params.seed} {output:q} 2>{log:q}"


# Only on request.
rule save_instances:
    input:
        watched(sources.stage("save_instances")),
        tasks=rules.generate.output[0],
    output:
        directory(f"{WORK}/instances.d/{{experiment}}"),
    log:
        f"{WORK}/logs/save_instances/{{experiment}}.log",
    localrule: True
    shell:
        "mkdir {output:q} && python -m workflow.stages.save_instances {wildcards.experiment}"
        " {input.tasks:q} {output:q}/index.csv 2>{log:q}"


rule simulate:
    input:
        KERNELS,
        lambda w: watched(origins.of_runs(plan, Experiment(w.experiment))),
        tasks=rules.generate.output[0],
    output:
        f"{WORK}/raw/{{experiment}}/{{shard}}-of-{{shards}}.json",
    log:
        f"{WORK}/logs/run/{{experiment}}/{{shard}}-of-{{shards}}.log",
    benchmark:
        f"{WORK}/timings/{{experiment}}/{{shard}}-of-{{shards}}.tsv"
    priority: 1
    resources:
        runtime=60,
    params:
        compared=lambda w: plan.chosen_for(Experiment(w.experiment)),
    shell:
        "python -m workflow.stages.run {wildcards.experiment} {input.tasks:q} {wildcards.shard}"
        " {wildcards.shards} {output:q} --compare {params.compared} >{log:q} 2>&1"


# Each of the user's mechanisms and planners has jobs of its own.
rule simulate_user_mechanism:
    input:
        KERNELS,
        lambda w: watched(origins.of_plugin(Experiment(w.experiment), w.mechanism, plugin(w))),
        tasks=rules.generate.output[0],
    output:
        f"{WORK}/raw/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.json",
    log:
        f"{WORK}/logs/run/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.log",
    benchmark:
        f"{WORK}/timings/{{experiment}}/{{mechanism}}/{{shard}}-of-{{shards}}.tsv"
    priority: 1
    resources:
        runtime=60,
    params:
        path=lambda w: plugin(w).path,
        name=lambda w: plugin(w).label,
    shell:
        "python -m workflow.stages.run {wildcards.experiment} {input.tasks:q} {wildcards.shard}"
        " {wildcards.shards} {output:q} --user={params.path:q} --name={params.name:q}"
        " >{log:q} 2>&1"


rule save_worst_cases:
    input:
        watched(sources.stage("save_worst_cases"), jobs_of(SEARCHES)),
        raw=shards_of(SEARCHES),
    output:
        expand(
            f"{OUTPUT}/worst_cases/{{mechanism}}_{{goal}}.json",
            mechanism=plan.mechanisms_in(SEARCHES),
            goal=["distortion", "incentive"],
        ),
    log:
        f"{WORK}/logs/save_worst_cases.log",
    localrule: True
    params:
        folder=lambda w, output: Path(output[0]).parent,
        mechanisms=lambda w: json.dumps(plan.mechanisms_in(SEARCHES)),
        reused=lambda w: json.dumps(REUSED.get(SEARCHES, [])),
    shell:
        "python -m workflow.stages.save_worst_cases {params.folder:q} {params.mechanisms:q}"
        " {params.reused:q} {input.raw:q} 2>{log:q}"
