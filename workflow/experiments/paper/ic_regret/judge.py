from workflow.experiments.paper.ic_regret import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging.rules import bound_verdict
from workflow.judging.thresholds import AGREEMENT_ERRORS


@claim(simulate.ic_scaling, repair="weaker bound")
def thm6ii(data: Evidence) -> Judgement:
    rows = data.ic_scaling
    last = rows[rows.horizon == rows.horizon.max()].set_index(["family", "exploitation", "alpha"])
    paper, half = (last.loc[simulate.CROWDED, "rrsd", alpha] for alpha in simulate.ALPHAS)
    printed = last.loc[simulate.PAIR, "stepwise", "1/2"]
    as_predicted = abs(paper.regret - paper.predicted) <= AGREEMENT_ERRORS * paper.stderr
    fails = paper.exact_slope > 0 and paper.regret > paper.paper_bound and as_predicted
    text, wide = rows.query("exploitation == 'rrsd'"), data.wide_ic_slopes.set_index("exploitation")
    wide_fails = wide.exact_slope["rrsd"] > 0
    holds = (text.exact_slope <= 0).all() and (text.regret <= text.paper_bound).all()
    verdict = bound_verdict(holds and not wide_fails, fails and wide_fails)
    return Judgement(verdict, paper=paper, half=half, printed=printed, wide=wide)
