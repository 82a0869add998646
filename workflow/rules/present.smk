# From evidence and verdicts to figures, tables and documents.

DOCUMENTS = sources.WORKFLOW / "documents"
FIGURES = plan.figures.model_dump_json()

for experiment in plan.experiments:

    rule:
        name:
            f"render_{experiment.name}"
        input:
            watched(
                sources.stage("render", experiment.file("figures.py")),
                sources.packages(*sources.DRAWING),
                sources.setting("figures", FIGURES),
            ),
            evidence=plan.evidence(*experiment.reads) + verdicts_for(experiment),
        output:
            [
                report(
                    file,
                    caption=caption(exhibit),
                    category=Path(file).parent.name.capitalize(),
                    subcategory=experiment.name,
                )
                for exhibit in experiment.exhibits
                for file in plan.files(exhibit)
            ],
        log:
            f"{WORK}/logs/render/{experiment.name}.log",
        priority: 1
        params:
            experiment=experiment.name,
            folder=lambda w, output: Path(output[0]).parents[1],
            figures=lambda w: FIGURES,
        shell:
            "python -m workflow.stages.render --figures {params.figures:q} {params.experiment}"
            " {params.folder:q} {input.evidence:q} 2>{log:q}"


rule notebook:
    input:
        KERNELS,
        watched(
            sources.stage("notebook"),
            sources.files(sources.WORKFLOW / "report.ipynb", sources.LIBRARY / "plots.py"),
            sources.packages(*sources.DRAWING),
            sources.setting("output", OUTPUT),
        ),
        plan.verdicts,
        plan.evidence(*map(Experiment, ["distortion", "incentives", "regret", "exploration"])),
        plan.exhibits(Experiment("summary")),
    output:
        f"{WORK}/report.ipynb",
    log:
        f"{WORK}/logs/notebook.log",
    localrule: True
    params:
        folder=lambda w: OUTPUT,
    shell:
        "python -m workflow.stages.notebook {params.folder:q} {output:q} 2>{log:q}"


# Only the published run, made in the checkout itself, rewrites the docs' list of claims.
WRITES_DOCS = OUTPUT == PUBLISHED and Path.cwd().samefile(workflow.basedir)


rule publish:
    input:
        watched(
            sources.stage("publish"),
            sources.files(DOCUMENTS / "templates", *sources.WORKFLOW.rglob("columns.yaml")),
            sources.setting("all", CONFIG),
        ),
        rules.aggregate.output,
        rules.notebook.output,
        plan.evidence(*plan.experiments),
        plan.exhibits(*plan.experiments),
    output:
        pages=[f"{OUTPUT}/README.md", f"{OUTPUT}/columns.md", f"{WORK}/report.html"],
        docs=["docs/claims.md"] if WRITES_DOCS else [],
        captions=[plan.caption(shown.name) for each in plan.experiments for shown in each.exhibits],
    log:
        f"{WORK}/logs/publish.log",
    localrule: True
    params:
        config=lambda w: CONFIG,
    shell:
        "python -m workflow.stages.publish {params.config:q} {output.pages:q} {output.docs:q}"
        " 2>{log:q}"


rule typeset:
    input:
        watched(
            sources.stage("typeset"),
            sources.files(DOCUMENTS / "article"),
            sources.packages("typst"),
            sources.setting("all", CONFIG),
        ),
        rules.aggregate.output,
        plan.exhibits(*plan.experiments),
    output:
        f"{OUTPUT}/article.pdf",
        f"{OUTPUT}/supplement.pdf",
    log:
        f"{WORK}/logs/typeset.log",
    localrule: True
    params:
        config=lambda w: CONFIG,
    shell:
        "python -m workflow.stages.typeset {params.config:q} {output:q} 2>{log:q}"


# It has no inputs, so it takes the evidence as it stands: on a fresh clone, as it was committed.
rule redraw:
    log:
        f"{WORK}/logs/render/redraw.log",
    localrule: True
    params:
        config=lambda w: CONFIG,
    shell:
        "python -m workflow.stages.redraw {params.config:q} 2>{log:q}"
