import random
from dataclasses import replace

import pytest

from solver.timetable import PRESETS, RULES, Course, Lock, Room, Setting, Teacher, score, solve
from solver.timetable.search.counting import shortages
from solver.timetable.search.domains import Domains
from solver.timetable.search.genetic.population import Population
from solver.timetable.search.run import Run
from tests.solver.timetable.builders import (
    VARIANTS,
    problem_of,
    random_problem,
    random_rule,
    random_school,
    random_setting,
)


def evolved(preset, seed, **changes):
    draw = random.Random(4)
    problem = random_problem(draw, [random_setting(draw, rule, 1) for rule in RULES])
    settings = replace(PRESETS[preset].evolution, population=12, **changes)
    population = Population(Run(problem, 600, seed), Domains(problem), settings)
    population.evolve()
    return population


@pytest.mark.parametrize("preset", ["geleia", "uespi", "unicaribe"])
def test_a_seed_decides_the_result_and_generations_improve_it(preset):
    first, again, other = (evolved(preset, seed, generations=15, mutation=0.5) for seed in (1, 1, 2))
    assert first.generation == 15
    assert first.run.lessons == again.run.lessons != other.run.lessons
    assert first.improved_at > 0
    assert score(first.run.problem, first.run.lessons).cost == first.fittest.penalty


@pytest.mark.parametrize("variant", VARIANTS, ids=lambda rule: rule.code)
def test_a_child_is_judged_as_the_scorer_would(variant):
    draw = random.Random(1)
    school = random_school(draw)
    pairs = (tuple(random_rule(draw, school, variant, weight) for weight in (5, None)) for _ in range(50))
    problems = (replace(school, own_rules=rules) for rules in pairs)
    problem = next(each for each in problems if not shortages(each, Domains(each)))
    population = Population(Run(problem, 600), Domains(problem), PRESETS["school"].evolution)
    population.run.offer = lambda lessons: None  # A perfect child would end the run.
    breeder, child = population.breeder, None
    for _ in range(12):
        genome = breeder.mutate(child.genome) if child else breeder.random_genome()
        child = population._judge(genome, [child] if child else [])
        scored = score(problem, breeder.lessons(genome))
        assert child.penalty == scored.cost + 1000 * scored.hard_violations


def test_it_stops_once_the_best_has_stood_for_the_minimum_and_half_of_all_generations():
    population = evolved("uespi", 3, stagnation=6)
    assert population.generation == max(population.improved_at + 6, 2 * population.improved_at)


def test_repair_keeps_blocks_and_locks():
    problem = problem_of(
        Course("A", 3, ("T", "U"), ("G",), blocks=(2, 1)),
        Course("B", 4, ("T",), ("G",), blocks=(2, 2)),
        rooms=[Room("R"), Room("S")],
        locks=[Lock("A", (1, 3), "S", "U")],
        rules=[Setting("blocks"), Setting("locks")],
    )
    result = solve(problem, method="genetic")
    assert result.status == "optimal"
    assert score(problem, result.lessons).valid


def test_a_timetable_that_breaks_a_hard_rule_is_not_offered():
    rules = [Setting("min_days"), Setting("teacher_days")]
    problem = problem_of(Course("A", 2, ("T",), min_days=2), teachers=[Teacher("T", max_days=1)], rules=rules)
    result = solve(replace(problem, preset="uespi"), method="genetic")
    assert (result.status, result.lessons, result.cost) == ("unknown", (), None)
    assert result.reasons[0].code == "tt_genetic_invalid"
