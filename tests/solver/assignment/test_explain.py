from dataclasses import replace

import pytest

from solver.assignment import evaluate, solve, why_not
from solver.assignment.compare import moves
from tests.builders import composition, problem, teacher
from tests.solver.assignment.tiny import tiny_department, valid_assignments


@pytest.mark.parametrize("seed", range(50))
def test_every_explanation_is_confirmed_by_solving_again(seed):
    department = tiny_department(seed)
    present = solve(department)
    everything = list(valid_assignments(department))
    for person, wishes in department.wishes.items():
        for wish in wishes:
            explanation = why_not(department, present.assignment, person, wish)
            granting = [
                (cost, len(moves(present.assignment, other)))
                for other, cost in everything
                if other.get(wish) == person
            ]
            if present.assignment.get(wish) == person:
                assert explanation.verdict == "granted"
            elif not granting:
                assert explanation.verdict == "forbidden"
                assert explanation.forbidden_by
            else:
                moved = dict(present.assignment) | {
                    move.composition: move.target for move in explanation.moves
                }
                score = evaluate(department, {item: owner for item, owner in moved.items() if owner}).score
                assert moved[wish] == person
                assert (score.cost, len(explanation.moves)) == min(granting)
                assert score == solve(replace(department, pins={**department.pins, wish: person})).score
                assert explanation.verdict == ("free" if score == present.score else "costs")


def test_a_tie_costs_nothing():
    people = [teacher("Ana", {"A_1": 3}), teacher("Bia", {"A_1": 3})]
    explanation = why_not(
        problem(people, [composition("A_1", "Mon 8:00-9:40")]), {"A_1": "Ana"}, "Bia", "A_1"
    )
    assert (explanation.verdict, explanation.difference, len(explanation.moves)) == ("free", (), 1)
