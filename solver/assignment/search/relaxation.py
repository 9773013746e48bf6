"""Small models that no assignment can beat, because they ask for less."""

from collections import defaultdict

from ortools.sat.python.cp_model import IntVar, LinearExpr

from solver.assignment.search.draft import Draft
from solver.assignment.search.instance import Instance, Level, bits
from solver.assignment.search.model import Choices, Labour, Model


def open_to(instance: Instance) -> list[int]:
    """For each teacher, a mask of the compositions that the pins and the hard rules leave open to them."""
    pinned = Draft(instance, instance.pins)
    free = (1 << len(instance.compositions)) - 1 - sum(1 << c for c in instance.pins)
    of_size: dict[int, int] = defaultdict(int)
    for c, credits in enumerate(instance.credits):
        of_size[credits] |= 1 << c
    masks = []
    for t, barred in enumerate(instance.barred):
        room = instance.maximum[t] - pinned.load[t]
        mask = free & ~barred & sum(members for credits, members in of_size.items() if credits <= room)
        if pinned.held[t] and len(instance.compositions) * len(instance.pins) < 1_000_000:
            mask = sum(1 << c for c in bits(mask) if pinned.fits(t, c, keep_labour=False))
        masks.append(mask)
    return masks


def plain_bounds(instance: Instance) -> dict[Level, int]:
    """Each level as if every composition could go to whoever suits that level best."""
    bounds = dict(instance.constant)
    best: dict[tuple[Level, int], int] = {}
    for (_, c), rewards in instance.rewards.items():
        for level, cost in rewards.items():
            best[level, c] = min(cost, best.get((level, c), 0))
    for (level, _), cost in best.items():
        bounds[level] += cost
    return bounds


def counted_bounds(instance: Instance) -> dict[Level, int]:
    """Floors for the first three levels, from sums of credits."""
    pinned, masks = Draft(instance, instance.pins), open_to(instance)
    anyone = 0
    for mask in masks:
        anyone |= mask
    sizes = sorted(instance.credits[c] for c in bits(anyone))
    offered = sum(sizes)
    excess = offered - (sum(instance.maximum) - sum(pinned.load))
    while excess > 0:
        excess -= sizes.pop()
    missing = [max(0, least - load) for least, load in zip(instance.minimum, pinned.load, strict=True)]
    reachable = sum(
        min(missing[t], instance.maximum[t] - pinned.load[t]) for t, mask in enumerate(masks) if mask
    )
    return {
        Level.UNASSIGNED: len(instance.compositions) - len(instance.pins) - len(sizes),
        Level.SHORTFALL: sum(missing) - min(offered, reachable),
        Level.LABOUR: instance.values(instance.pins)[Level.LABOUR],
    }


class WishModel(Model):
    """Rewarded pairs alone, with no demand to cover the offering or to reach the minimum."""

    def __init__(self, instance: Instance, deadline: float) -> None:
        super().__init__(instance, instance.pins, instance.rewarded, Labour.FORBIDDEN, deadline)

    def _count_shortfall(self, t: int, added: LinearExpr) -> None:
        """This model does not speak of the minimum."""


class CountingModel(Model):
    """Rewarded pairs by name, and the rest by number: how many of each size go to each teacher."""

    def __init__(self, instance: Instance, deadline: float) -> None:
        self._open = open_to(instance)
        self._kinds: dict[int, int] = defaultdict(int)
        for c, credits in enumerate(instance.credits):
            self._kinds[credits] |= 1 << c
        self._counts: dict[int, list[IntVar]] = defaultdict(list)
        self._countable = 0
        everyone = {t: instance.rewarded.get(t, []) for t in range(len(instance.teachers))}
        super().__init__(instance, instance.pins, everyone, Labour.COUNTED, deadline)

    def _added_load(self, t: int, choices: Choices) -> LinearExpr:
        added = super()._added_load(t, choices)
        unnamed = self._open[t] & ~sum(1 << c for c in self.instance.rewarded.get(t, ()))
        self._countable |= unnamed
        for credits, members in self._kinds.items():
            if available := (unnamed & members).bit_count():
                most = min(available, self.instance.maximum[t] // credits) if credits else available
                count = self.cp.new_int_var(0, most, "")
                self._counts[credits].append(count)
                added += credits * count
        return added

    def _one_teacher_each(self) -> None:
        previous = self.instance.previous
        for credits, members in self._kinds.items():
            counted = []
            for c in bits(members & self._countable):
                counted.append(taken := self.cp.new_bool_var(""))
                self.takers[c].append(taken)
                self.terms[Level.UNASSIGNED].append((taken, -1))
                if previous is not None and c not in previous:
                    self.terms[Level.CHANGES].append((taken, 1))
            self.cp.add(LinearExpr.sum(counted) == LinearExpr.sum(self._counts[credits]))
        super()._one_teacher_each()
        self._enough_teachers_at_each_instant()

    def _enough_teachers_at_each_instant(self) -> None:
        for together in self._simultaneous(self.takers):
            members = sum(1 << c for c in together)
            able = sum(bool(mask & members) for mask in self._open)
            if able < len(together):
                self.cp.add(LinearExpr.sum([taker for c in together for taker in self.takers[c]]) <= able)
