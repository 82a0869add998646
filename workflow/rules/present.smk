for group, names in plan.groups.items():

    rule:
        name:
            f"render_{group}"
        input:
            layout.PLOT_CODE,
            layout.code("render", *plan.shown_by(group)),
            evidence=plan.evidence(*plan.shown_by(group)),
        output:
            [
                report(
                    str(file),
                    caption=str(Path(plan.caption(file)).absolute()),
                    category=file.parent.name.capitalize(),
                    subcategory=group,
                )
                for file in plan.exhibits(*names)
            ],
            captions=sorted({plan.caption(file) for file in plan.exhibits(*names)}),
        log:
            f"{WORK}/logs/render/{group}.log",
        priority: 1
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            experiments=group,
            folder=lambda w, output: Path(output[0]).parents[1],
            captions=lambda w, output: Path(output.captions[0]).parent,
        shell:
            "python -Pm workflow.stages.render {params.experiments} {params.folder:q}"
            " {params.captions:q} {input.evidence:q} 2>{log:q}"


rule publish:
    input:
        layout.REPORT_CODE,
        layout.code("publish", *plan.experiments),
        rules.aggregate.output,
        plan.evidence(*plan.experiments),
        plan.exhibits(*plan.experiments),
        [plan.caption(file) for file in plan.exhibits(*plan.experiments)],
    output:
        f"{OUTPUT}/README.md",
        f"{WORK}/report.ipynb",
        f"{WORK}/report.html",
    log:
        f"{WORK}/logs/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        config=lambda w: json.dumps(plan.config),
    shell:
        "python -Pm workflow.stages.publish {params.config:q} {output:q} 2>{log:q}"
