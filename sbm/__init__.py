"""Sequential blocked matching: the model, its mechanisms, and ways to audit them."""

from sbm import early_interrupt as early_interrupt  # before anything that is slow to import
from sbm import families, released
from sbm.files.borda import BordaInstance
from sbm.files.loading import load
from sbm.files.stored import save
from sbm.files.text import Notice
from sbm.measures.auditing.budget import Budget
from sbm.measures.auditing.engine import audit
from sbm.measures.auditing.findings import MechanismAudit
from sbm.measures.auditing.result import Audit
from sbm.measures.efficiency import Distortion, distortion
from sbm.measures.expectation import Estimate, expected_welfare
from sbm.measures.incentives import IncentiveRatio, incentive_ratio
from sbm.measures.rankings_only import WorstDistortion, worst_distortion
from sbm.measures.search import search
from sbm.measures.worst_rewards import Finding, worst_rewards
from sbm.mechanisms.derandomised import cyclic_orders, drrsd, drrsd_cyclic, paper_orders
from sbm.mechanisms.drafting import draft
from sbm.mechanisms.hybrid import hybrid_rsd
from sbm.mechanisms.phased import phased_rrsd
from sbm.mechanisms.quotas import quota_rsd
from sbm.mechanisms.running import MechanismError
from sbm.mechanisms.serial import capped_rrsd, rrsd, spaced_rsd
from sbm.mechanisms.stepwise import stepwise_rsd
from sbm.mechanisms.tiered import tiered_rsd
from sbm.mechanisms.topup import topup_rsd
from sbm.mechanisms.turns import in_turns
from sbm.model import Instance, Market
from sbm.model.feasibility import InfeasibleError, is_feasible
from sbm.model.limits import TooLargeError
from sbm.model.schedule import Schedule
from sbm.online.exploration import Exploration, exploration_lower_bound, explore
from sbm.online.learner import OnlineRun, brrsd
from sbm.online.openshop import Makespan, greedy_open_shop, shortest_exploration, shortest_open_shop
from sbm.online.planners import PlannerRun, learn
from sbm.online.regret import Regret, dynamic_regret, ic_regret, learning_regret
from sbm.plots import gantt
from sbm.solvers.bracket import Optimum, optimum

__version__ = "1.3.0"

__all__ = [
    "Audit", "BordaInstance", "Budget", "Distortion", "Estimate", "Exploration", "Finding",
    "IncentiveRatio", "InfeasibleError", "Instance", "Makespan", "Market", "MechanismAudit",
    "MechanismError", "Notice", "OnlineRun", "Optimum", "PlannerRun", "Regret", "Schedule",
    "TooLargeError", "WorstDistortion", "audit", "brrsd", "capped_rrsd", "cyclic_orders",
    "distortion", "draft", "drrsd", "drrsd_cyclic", "dynamic_regret", "expected_welfare",
    "exploration_lower_bound", "explore", "families", "gantt", "greedy_open_shop", "hybrid_rsd",
    "ic_regret", "in_turns", "incentive_ratio", "is_feasible", "learn", "learning_regret", "load",
    "optimum", "paper_orders", "phased_rrsd", "quota_rsd", "rrsd", "save", "search",
    "shortest_exploration", "shortest_open_shop", "spaced_rsd", "stepwise_rsd", "tiered_rsd",
    "topup_rsd", "worst_distortion", "worst_rewards",
]  # fmt: skip

released.install()
