from workflow.experiments.paper.exploration import simulate
from workflow.framework.claims import Judgement, claim
from workflow.framework.storage import Evidence
from workflow.judging.rules import bound_verdict, repair_verdict


@claim(simulate.greedy_exploration)
def thm6iii(data: Evidence) -> Judgement:
    """The theorem is about BRRSD's exploration, which has more repeats than services."""
    rows, found, few = data.greedy_exploration, data.exploration_search, data.few_repeats
    shops, explored = data.classic_open_shop, (rows, found, few)
    makespan = max((part.makespan / part.shortest_lower).max() for part in (*explored, shops))
    enough = [part[part.repeats > part.s] for part in explored]
    sequence = max((part.steps / part.fewest_steps_lower).max() for part in enough if len(part))
    fails = any((part.steps > 2 * part.fewest_steps_upper).any() for part in enough)
    wide = few[few.s > few.n]
    return Judgement(
        bound_verdict(makespan <= 2 and sequence <= 2, fails),
        worst=(rows.makespan / rows.shortest_lower).groupby(rows.family).max(),
        small=rows[rows.family == simulate.SMALL],
        rows=rows,
        found=found,
        shops=shops,
        last=data.last_use_reading.iloc[0],
        wide=wide.loc[(wide.steps / wide.fewest_steps_upper).idxmax()],
        sequence=sequence,
        enough=sum(map(len, enough)),
    )


@claim(simulate.greedy_exploration, repair="weaker bound")
def explore_length(data: Evidence) -> Judgement:
    rows, found = data.greedy_exploration, data.exploration_search
    over = rows.makespan / rows.printed_bound
    assumed = over[rows.s >= rows.n]  # the paper assumes s ≫ n, so n > s is not held against it
    repaired = max((part.makespan / part.repaired_bound).max() for part in (rows, found))
    return Judgement(
        repair_verdict(repaired <= 1, (assumed > 1).any()),
        assumed=assumed,
        crowded=over[rows.s < rows.n],
        wide=rows.loc[over[rows.s >= 2 * rows.n].idxmax()],
        square=rows.loc[assumed.idxmax()],
        worst=rows.loc[over.idxmax()],
        repaired=repaired,
        found=found,
    )
