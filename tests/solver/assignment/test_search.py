from dataclasses import replace
from random import Random

import pytest

from benchmarks.departments import invent
from benchmarks.optima import OPTIMA
from solver.assignment import Report, solve
from solver.assignment.compare import moves
from solver.assignment.search import Search
from solver.assignment.search.instance import Level
from tests.builders import folder_files, read
from tests.solver.assignment.tiny import tiny_department, valid_assignments


@pytest.mark.parametrize("seed", range(150))
def test_agrees_with_brute_force(seed):
    problem = tiny_department(seed)
    everything = list(valid_assignments(problem))
    result = solve(problem)
    assert result.status == "optimal"
    assert result.score.cost == min(cost for _, cost in everything)

    previous = Random(seed).choice(everything)[0]

    def with_changes(assignment, cost):
        return (*cost[:3], len(moves(previous, assignment)), *cost[3:])

    nearest = solve(problem, previous=previous)
    assert nearest.status == "optimal"
    assert with_changes(nearest.assignment, nearest.score.cost) == min(
        with_changes(*each) for each in everything
    )


@pytest.mark.parametrize("seed", range(60))
def test_the_model_of_all_pairs_is_exact_by_itself(seed, monkeypatch):
    """The heuristics nearly always get there first on a tiny department, so they are switched off."""
    monkeypatch.setattr(Search, "_first_answer", lambda self: None)
    monkeypatch.setattr(Search, "_relax", lambda self, model, given: None)
    problem = tiny_department(1000 + seed)
    result = solve(problem)
    assert result.status == "optimal"
    assert result.score.cost == min(cost for _, cost in valid_assignments(problem))


def test_tiny_departments_include_every_fall_back(monkeypatch):
    widened = set()
    original = Search._solve_all_pairs

    def spy(self, levels, *arguments, **options):
        widened.add(levels[0])
        return original(self, levels, *arguments, **options)

    monkeypatch.setattr(Search, "_solve_all_pairs", spy)
    for seed in range(150):
        solve(tiny_department(seed))
    assert {Level.UNASSIGNED, Level.SHORTFALL, Level.LABOUR, Level.PRIORITIES, Level.POINTS} <= widened


def test_order_of_rows_changes_nothing():
    problem = invent(20, 12, seed=3)
    shuffled = replace(problem, teachers=problem.teachers[::-1], compositions=problem.compositions[::-1])
    assert solve(problem).assignment == solve(shuffled).assignment


def test_at_the_time_limit_the_best_found_is_not_called_optimal():
    result = solve(invent(40, 14, seed=1), time_limit=1e-6)
    assert result.status == "feasible"
    assert result.evaluation.valid
    assert result.assignment
    assert result.unproven.bound <= getattr(result.score, result.unproven.level)


@pytest.mark.parametrize("name", [name for name in OPTIMA if name != "synthetic/1000"])
def test_known_optima(shared_data, name):
    result = solve(read(folder_files(shared_data / name)).problem, time_limit=120)
    assert (result.status, tuple(result.score)) == ("optimal", OPTIMA[name])


def test_the_real_department_in_detail(shared_data):
    department = read(folder_files(shared_data / "ufla"))
    report = Report(department.problem, solve(department.problem).assignment, department.warnings)
    figures = report.statistics
    assert (figures.credits, figures.wishes, figures.priorities, figures.disputes) == (253, 85, 33, 11)
    assert figures.credits_deviation <= 1.7
    assert len(report.released_now) == 7
    assert len(report.warnings["wish_not_offered"]) == 32
    assert [sum(len(t.history[ago]) for t in department.problem.teachers) for ago in range(3)] == [54, 69, 62]
    cause = report.given_up[0][1]
    assert cause.code == "priorities_clash"
    assert (cause.values["cause"].code, cause.values["cause"].values["weekday"]) == ("morning_and_night", 4)
