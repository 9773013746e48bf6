"""The figures that sum an assignment up."""

from dataclasses import dataclass

from solver.assignment.problem import WEIGHTS, Assignment, Problem
from solver.assignment.score import Evaluation


@dataclass(frozen=True)
class WeightShare:
    wished: int
    met: int
    share: float


@dataclass(frozen=True)
class Statistics:
    """Shares run from 0 to 1. Teachers on leave are left out of the mean and the deviation."""

    teachers: int
    compositions: int
    credits: int
    credits_mean: float
    credits_deviation: float
    wishes: int
    wishes_met: int
    share_of_wishes: float
    share_of_compositions: float
    by_weight: dict[int, WeightShare]
    priorities: int
    disputes: int
    disputes_won_by_first: int
    priorities_held: bool
    labour_rules_held: bool


def statistics(problem: Problem, assignment: Assignment, evaluation: Evaluation) -> Statistics:
    import pandas as pd

    held, score, standing = problem.held(assignment), evaluation.score, evaluation.standing
    loads = pd.Series([problem.load(held[t.id]) for t in problem.teachers if not t.on_leave], dtype=float)
    wishes = pd.DataFrame(
        [
            (weight, assignment.get(composition) == teacher)
            for teacher, wished in problem.wishes.items()
            for composition, weight in wished.items()
        ],
        columns=["weight", "met"],
    )
    counts = wishes.groupby("weight")["met"].agg(["size", "sum"]).reindex(WEIGHTS, fill_value=0)
    by_weight = {
        weight: WeightShare(int(size), int(met), _share(met, size))
        for weight, size, met in zip(WEIGHTS, counts["size"], counts["sum"], strict=True)
    }
    met = sum(share.met for share in by_weight.values())
    winners = (
        standing.contender(assignment.get(composition), composition) for composition in standing.disputes
    )
    return Statistics(
        teachers=len(problem.teachers),
        compositions=len(problem.compositions),
        credits=sum(problem.credits.values()),
        credits_mean=round(float(loads.mean()), 3) if len(loads) else 0.0,
        credits_deviation=round(float(loads.std()), 3) if len(loads) > 1 else 0.0,
        wishes=len(wishes),
        wishes_met=met,
        share_of_wishes=_share(met, len(wishes)),
        share_of_compositions=_share(met, len(problem.compositions)),
        by_weight=by_weight,
        priorities=sum(map(len, standing.priorities.values())),
        disputes=len(standing.disputes),
        disputes_won_by_first=sum(winner is not None and winner.place == 1 for winner in winners),
        priorities_held=not score.priorities_broken,
        labour_rules_held=not (score.labour_violations or score.credit_shortfall),
    )


def _share(part: int, whole: int) -> float:
    return round(float(part / whole), 4) if whole else 0.0
