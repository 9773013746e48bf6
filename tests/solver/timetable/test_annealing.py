import random
from dataclasses import replace

import pytest

from solver.timetable import RULES, Course, Setting, score
from solver.timetable.annealing.arrays import Encoding
from solver.timetable.annealing.chains import Annealing
from solver.timetable.annealing.kernel import anneal
from solver.timetable.annealing.tables import Tables
from solver.timetable.domains import Domains
from solver.timetable.presets import plain_week
from solver.timetable.run import Run
from tests.solver.timetable.builders import problem_of, random_problem, random_setting, random_timetable

LEFT_TO_CPSAT = {"repeat_in_other_room", "repeat_in_same_room", "empty_first_periods", "empty_later_periods"}


def problem_with_a_valid_timetable(draw):
    """Some of the rules that a random timetable happens to keep are made hard."""
    settings = [random_setting(draw, rule, draw.randint(1, 9)) for rule in RULES if rule not in LEFT_TO_CPSAT]
    problem = random_problem(draw, settings)
    lessons = random_timetable(draw, problem)
    for _ in range(100):
        if not score(problem, lessons).by_rule["blocks"]:
            break
        lessons = random_timetable(draw, problem)
    if score(problem, lessons).by_rule["blocks"]:
        problem = replace(problem, rules=tuple(each for each in settings if each.rule != "blocks"))
    costs, rules = score(problem, lessons).by_rule, []
    for setting in problem.rules:
        hard = not costs[setting.rule] and (setting.rule == "blocks" or draw.random() < 0.3)
        rules.append(replace(setting, weight=None) if hard else setting)
    return replace(problem, rules=tuple(rules)), lessons


@pytest.mark.parametrize("seed", range(80))
def test_the_annealers_cost_is_the_scorers(seed):
    problem, lessons = problem_with_a_valid_timetable(random.Random(seed))
    tables = Tables(problem)
    assert tables.complete
    encoding = Encoding(tables, Domains(problem))
    state = encoding.state(lessons, score(problem, lessons).cost, seed)
    for temperature in (100.0, 100.0, 10.0, 3.0, 0.5):
        anneal(encoding.layout, state, temperature, 2000)
        for encoded, cost in zip((state.now, state.best), state.costs, strict=True):
            scored = score(problem, encoding.lessons(encoded))
            assert (scored.valid, scored.cost) == (True, cost)


@pytest.mark.parametrize("setting", [Setting("blocks", 1, maximum=2), Setting("empty_first_periods", 1)])
def test_a_rule_that_cannot_be_tabled_is_left_to_cpsat(setting):
    assert not Tables(problem_of(Course("C", 2, ("T",)), rules=[setting])).complete


def test_a_chain_improves_the_run_and_ends_at_the_bound():
    courses = [Course(name, 3, (name,), ("G",), min_days=3) for name in "ABCD"]
    problem = problem_of(
        *courses, week=plain_week(4, 6), rules=[Setting("group_gaps", 1), Setting("min_days", 1)]
    )
    run = Run(problem, 120)
    run.offer(random_timetable(random.Random(0), problem))
    assert run.cost > 0
    with Annealing(run, Domains(problem)) as annealing:
        annealing.start_chain()
        annealing.wait()
    assert run.result().status == "optimal"
