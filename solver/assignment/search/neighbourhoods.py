"""Improve an assignment by sharing out again, exactly, what a few teachers hold."""

from collections.abc import Sequence
from random import Random

from solver.assignment.search.draft import Draft
from solver.assignment.search.instance import Instance, Level, Owners
from solver.assignment.search.model import Labour, Model

_TEACHERS = (4, 6, 8, 12)
_UNASSIGNED = 20
_EFFORT = 0.1


def improve(
    instance: Instance,
    owners: Owners,
    levels: Sequence[Level],
    labour: Labour,
    random: Random,
    deadline: float,
) -> Owners:
    """One round over the given levels. The instance's other levels get no worse."""
    teachers, unassigned = _choose(instance, owners, random)
    fixed = {c: t for c, t in owners.items() if t not in teachers or c in instance.pins}
    freed = sorted(owners.keys() - fixed.keys()) + unassigned
    model = Model(instance, fixed, dict.fromkeys(teachers, freed), labour, deadline)
    model.start_from(owners)
    values, settled = instance.values(owners), set(instance.levels) - set(levels)
    for index, level in enumerate(instance.levels):
        if level not in settled and model.terms[level]:
            outcome = model.minimise(instance.levels[index : None if index > 2 else index + 1], _EFFORT)
            if outcome.owners is None:
                break
            owners, values = outcome.owners, instance.values(outcome.owners)
            settled |= outcome.bounds.keys()
        model.at_most(level, values[level])
    return owners


def _choose(instance: Instance, owners: Owners, random: Random) -> tuple[list[int], list[int]]:
    """Teachers short of credits or with room, and those who hold what they wish for."""
    draft, everyone = Draft(instance, owners), range(len(instance.teachers))
    short = [t for t in everyone if draft.load[t] < instance.minimum[t]]
    roomy = [t for t in everyone if draft.load[t] < instance.maximum[t]]
    teachers = [random.choice(pool) for pool in (short, roomy, roomy, everyone) if pool]
    for _ in range(random.choice(_TEACHERS) - len(teachers)):
        wished = instance.rewarded.get(random.choice(teachers), ())
        rivals = [owners[c] for c in wished if c in owners and owners[c] not in teachers]
        teachers.append(random.choice(rivals or everyone))
    unassigned = draft.unassigned()
    return sorted(set(teachers)), random.sample(unassigned, min(len(unassigned), _UNASSIGNED))
