"""Random tiny departments, and their optimum by trying everything."""

from dataclasses import replace
from itertools import product
from random import Random

from solver.assignment import Composition, LastTerm, Meeting, Problem, Rules, Teacher, evaluate
from solver.assignment.checks import pin_clashes


def tiny_department(seed):
    """Crowded on purpose: most have to give something up, so the quick bound often fails."""
    random = Random(seed)

    def span():
        start = random.choice((8 * 60, 9 * 60, 14 * 60, 19 * 60, 21 * 60))
        return Meeting(random.choice((1, 1, 2, 7)), start, start + random.choice((50, 100, 100)))

    def some(items, chance):
        return [item for item in items if random.random() < chance]

    compositions = [
        Composition(random.choice("ABC"), (str(index),), tuple({span() for _ in range(random.randint(1, 2))}))
        for index in range(random.randint(3, 5))
    ]
    ids = [item.id for item in compositions]
    teachers = [
        Teacher(
            str(index),
            f"T{index}",
            reduced=random.random() < 0.2,
            shift=random.choice((None, None, "D", "N")),
            min_credits=random.choice((None, None, 0, 5)),
            preferences={wish: random.randint(1, 5) for wish in some(ids, 0.5)},
            qualified=frozenset(some("ABC", 0.7)) if random.random() < 0.2 else None,
            unavailable=tuple(some([span()], 0.2)),
            last_term=LastTerm(0, random.randint(1, 2), random.choice((10, 20))),
            history=tuple(frozenset(some(ids, chance)) for chance in (0.25, 0.6, 0.6)),
            on_leave=random.random() < 0.05,
        )
        for index in range(random.randint(2, 3))
    ]
    rules = Rules(
        min_credits=random.choice((0, 2, 4)),
        max_credits=random.choice((4, 6, 12)),
        reduced_max_credits=4,
        max_courses=random.choice((None, None, 1, 2)),
        **{switch: random.random() < 0.9 for switch in ("labour", "priorities", "shifts", "disputes")},
    )
    pins = {pinned: random.choice(teachers).id for pinned in some(ids, 0.15)}
    bans = {banned: frozenset(random.choice(teachers).id) for banned in some(ids, 0.15)}
    problem = Problem(tuple(teachers), tuple(compositions), pins, bans, rules)
    return replace(problem, pins={}) if pin_clashes(problem) else problem


def valid_assignments(problem):
    """Each with its cost."""
    ids = list(problem.composition)
    for owners in product([None, *problem.teacher], repeat=len(ids)):
        assignment = {item: owner for item, owner in zip(ids, owners, strict=True) if owner}
        evaluation = evaluate(problem, assignment)
        if evaluation.valid:
            yield assignment, evaluation.score.cost
