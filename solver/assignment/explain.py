"""Why not? Force a pair, solve again, and report the price."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.assignment.compare import Move, moves
from solver.assignment.problem import Assignment, Problem
from solver.assignment.score import Violation, evaluate, hard_violations
from solver.assignment.solving import DEFAULT_TIME_LIMIT, Result, solve
from solver.notice import Notice, notice

Verdict = Literal["granted", "forbidden", "free", "improves", "costs"]


@dataclass(frozen=True)
class Explanation:
    verdict: Verdict
    forbidden_by: tuple[Notice, ...] = ()
    result: Result | None = None
    """The best assignment with the pair in it and, among those as good, the nearest to the present one."""
    moves: tuple[Move, ...] = ()
    difference: tuple[tuple[str, int], ...] = ()
    """Each level that would change, highest first, and by how much."""
    new_violations: tuple[Violation, ...] = ()


def why_not(
    problem: Problem,
    assignment: Assignment,
    teacher: str,
    composition: str,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Explanation:
    if assignment.get(composition) == teacher:
        return Explanation("granted")
    if problem.pins.get(composition, teacher) != teacher:
        holder = problem.teacher[problem.pins[composition]].name
        return Explanation("forbidden", (notice("pinned_to", composition=composition, teacher=holder),))
    forced = replace(problem, pins={**problem.pins, composition: teacher})
    held = forced.held(forced.pins)[teacher]
    if broken := list(hard_violations(forced, forced.teacher[teacher], held)):
        return Explanation("forbidden", tuple(_with_pins(violation, composition) for violation in broken))

    before = evaluate(problem, assignment)
    result = solve(forced, time_limit=time_limit, previous=assignment, changes="tie_break")
    was, now = before.score.cost, result.score.cost
    known = {(item.rule, item.teacher, item.compositions, item.amount) for item in before.violations}
    return Explanation(
        "free" if now == was else "improves" if now < was else "costs",
        result=result,
        moves=tuple(moves(assignment, result.assignment)),
        difference=tuple(item for item in result.score.minus(before.score).items() if item[1]),
        new_violations=tuple(
            item
            for item in result.evaluation.violations
            if (item.rule, item.teacher, item.compositions, item.amount) not in known
        ),
    )


def _with_pins(violation: Violation, composition: str) -> Notice:
    pins = [other for other in violation.compositions if other != composition]
    return notice("because_of_pins", cause=violation.notice, pins=pins) if pins else violation.notice
