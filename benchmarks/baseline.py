"""The plain way: one CP-SAT model over every teacher and composition, solved level by level."""

import os
from time import monotonic

from ortools.sat.python import cp_model

from solver.assignment import Problem, Score
from solver.assignment.search.instance import Instance, Level
from solver.assignment.search.model import Labour, Model


def solve_all_pairs(problem: Problem, time_limit: float) -> tuple[int, ...] | None:
    """The proven score, or None if time ran out. CP-SAT has its default settings and every core."""
    deadline = monotonic() + time_limit
    instance = Instance(problem, [Level(name) for name in Score._fields])
    everyone = dict.fromkeys(range(len(instance.teachers)), range(len(instance.compositions)))
    try:
        model = Model(instance, instance.pins, everyone, Labour.COUNTED, deadline)
    except TimeoutError:
        return None
    score = []
    for level in instance.levels:
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = max(0.0, deadline - monotonic())
        solver.parameters.num_workers = os.cpu_count() or 1
        model.cp.minimize(model.total(level))
        if solver.solve(model.cp) != cp_model.OPTIMAL:
            return None
        value = model.constant[level] + round(solver.objective_value)
        model.at_most(level, value)
        model.hint(list(solver.response_proto.solution))
        score.append(abs(value))
    return tuple(score)
