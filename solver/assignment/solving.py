"""The entry point: a problem in, a checked result out."""

from dataclasses import dataclass
from time import monotonic
from typing import Literal

from solver.assignment.checks import check
from solver.assignment.problem import Assignment, Problem
from solver.assignment.score import Evaluation, Score, evaluate

DEFAULT_TIME_LIMIT = 30.0


@dataclass(frozen=True)
class Unproven:
    """The first level that the search did not prove, and the best that it could still be."""

    level: str
    bound: int


@dataclass(frozen=True)
class Result:
    assignment: Assignment
    evaluation: Evaluation
    unproven: Unproven | None
    seconds: float

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        return "feasible" if self.unproven else "optimal"

    @property
    def score(self) -> Score:
        return self.evaluation.score


def solve(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    previous: Assignment | None = None,
    changes: Literal["fewest", "tie_break"] = "fewest",
) -> Result:
    """The best assignment, or the best found within the time limit.

    With `previous`, the number of compositions that change hands becomes a goal too: right after
    the labour rules ("fewest"), or after every other level ("tie_break").
    """
    # Imported here so that reading and scoring never load OR-Tools.
    from solver.assignment.search import Search
    from solver.assignment.search.instance import Instance, Level

    started = monotonic()
    check(problem)
    levels = [Level(name) for name in Score._fields]
    if previous is not None:
        levels.insert(3 if changes == "fewest" else len(levels), Level.CHANGES)
    instance = Instance(problem, levels, previous)
    search = Search(instance, started + time_limit)
    search.run()

    assignment = instance.named(search.best)
    evaluation = evaluate(problem, assignment)
    if not evaluation.valid or evaluation.score.cost != tuple(search.values[Level(n)] for n in Score._fields):
        raise RuntimeError("the scorer disagrees with the search")
    level = next(iter(search.open_levels), None)
    unproven = None if level is None else Unproven(level.value, abs(search.bound[level]))
    return Result(assignment, evaluation, unproven, monotonic() - started)
