"""Quick, seeded heuristics that complete an assignment and even out its loads.

They never add a labour violation and never keep a step that worsens the score. Effort is counted
in steps, not seconds, so that a busy machine gives the same answer.
"""

import time
from collections.abc import Iterable, Mapping, Sequence
from random import Random

from solver.assignment.search.draft import Draft
from solver.assignment.search.instance import Instance, Level, Owners

_LEVEL_BITS = 48
_SAMPLED_TEACHERS = 40


class LocalSearch:
    """The levels are folded into one integer, each far outweighing all that follow it."""

    def __init__(self, instance: Instance, levels: Sequence[Level], deadline: float) -> None:
        self.instance = instance
        self.levels = levels
        self.deadline = deadline
        self.random = Random(0)
        # Labour is left out: no step adds to it. The lowest bits hold the sum of squared loads.
        order = [level for level in levels if level != Level.LABOUR]
        self.weight = dict.fromkeys(Level, 0) | {
            level: 1 << _LEVEL_BITS * place for place, level in enumerate(reversed(order), 1)
        }
        self.reward = {
            pair: value for pair, costs in instance.rewards.items() if (value := self._folded(costs))
        }
        is_change = instance.previous is not None
        self.base = [
            self.weight[Level.CHANGES] * (is_change and c not in (instance.previous or ()))
            - self.weight[Level.UNASSIGNED]
            # When only packing, covering more credits is a step towards covering more compositions.
            - instance.credits[c] * (Level.POINTS not in levels)
            for c in range(len(instance.compositions))
        ]
        self.teachers = range(len(instance.teachers))
        self._restart({}, evening=True)

    def complete(
        self, start: Owners, goal: Mapping[Level, int], steps: int, keep_start: bool
    ) -> dict[int, int]:
        """Give out what `start` leaves, then rearrange until the goal is met or the steps run out."""
        self._restart(start, evening=True)
        instance, draft = self.instance, self.draft
        hardest_first = sorted(
            draft.unassigned(), key=lambda c: (-instance.credits[c], -instance.busy[c].bit_count())
        )
        for c in hardest_first:
            self._place(c, self._sample()) or self._place(c, self.teachers if self._has_time() else ())
        # Ignoring evenness leaves wide plateaus to walk on.
        self._restart(draft.owners, evening=False, frozen=start if keep_start else None)
        reached = instance.values(self.draft.owners)
        excess = self._folded({level: reached[level] - value for level, value in goal.items()})
        good_enough = min(filter(None, map(self.weight.get, goal))) // 2 - excess
        for step in range(steps if self.movable else 0):
            if self.cost < good_enough or (step % 64 == 0 and not self._has_time()):
                break
            if step % 32 == 0:
                troubled, short = self._trouble()
            c = self.random.choice(troubled if troubled and step % 3 == 0 else self.movable)
            self._push(c, self.random.choice(short if short and step % 3 == 1 else self.teachers))
        return self.draft.owners

    def even_out(self, start: Owners, steps: int) -> dict[int, int]:
        self._restart(start, evening=True)
        for step in range(steps if self.movable else 0):
            if step % 64 == 0 and not self._has_time():
                break
            pair = (self.random.choice(self.teachers), self.random.choice(self.teachers))
            self._push(self.random.choice(self.movable), min(pair, key=self.draft.load.__getitem__))
        return self.draft.owners

    def _restart(self, owners: Owners, evening: bool, frozen: Owners | None = None) -> None:
        instance = self.instance
        self.frozen = instance.pins if frozen is None else frozen
        self.draft = Draft(instance, owners)
        self.evening = evening
        self.cost = 0
        self.journal: list[tuple[int, int | None]] = []
        free = [c for c in range(len(instance.compositions)) if c not in self.frozen]
        unwished = [c for c in free if (owners.get(c), c) not in self.reward]
        # Moving a wished composition seldom pays, so the others are drawn more often.
        self.movable = free + 8 * unwished if self.teachers else []

    def _has_time(self) -> bool:
        return time.monotonic() < self.deadline

    def _folded(self, values: Mapping[Level, int]) -> int:
        return sum(self.weight[level] * value for level, value in values.items())

    def _sample(self) -> Iterable[int]:
        if len(self.teachers) <= _SAMPLED_TEACHERS:
            return self.teachers
        return self.random.choices(self.teachers, k=_SAMPLED_TEACHERS)

    def _trouble(self) -> tuple[list[int], list[int]]:
        """Compositions that are unstaffed or in the wrong shift, and teachers short of credits."""
        instance, draft = self.instance, self.draft
        misplaced = [c for c, t in draft.owners.items() if instance.shift[t] & instance.unsuited[c]]
        troubled = draft.unassigned() + [c for c in misplaced if c not in self.frozen]
        return troubled, [t for t in self.teachers if draft.load[t] < instance.minimum[t]]

    def _price(self, t: int, c: int) -> int:
        """The change in cost from giving c to t."""
        instance, load, credits = self.instance, self.draft.load[t], self.instance.credits[c]
        price = self.base[c] + self.reward.get((t, c), 0)
        if instance.shift[t] & instance.unsuited[c]:
            price += self.weight[Level.SHIFTS]
        if load < instance.minimum[t]:
            price -= self.weight[Level.SHORTFALL] * min(credits, instance.minimum[t] - load)
        return price + credits * (2 * load + credits) if self.evening else price

    def _give(self, t: int, c: int) -> None:
        self.cost += self._price(t, c)
        self.draft.give(t, c)
        self.journal.append((c, None))

    def _take(self, c: int) -> None:
        t = self.draft.owners[c]
        self.draft.take(c)
        self.cost -= self._price(t, c)
        self.journal.append((c, t))

    def _place(self, c: int, teachers: Iterable[int]) -> bool:
        fitting = [t for t in teachers if self.draft.fits(t, c)]
        if fitting:
            self.random.shuffle(fitting)
            self._give(min(fitting, key=lambda t: self._price(t, c)), c)
        return bool(fitting)

    def _push(self, c: int, t: int) -> None:
        """Give c to t, find other places for what it displaces, and undo it all if that is worse."""
        instance, draft = self.instance, self.draft
        former = draft.owners.get(c)
        if former == t or instance.barred[t] >> c & 1:
            return
        displaced = [
            d for d in draft.held[t] if instance.busy[c] & instance.busy[d] or instance.labour_clash(c, d)
        ]
        if len(displaced) > 2 or any(d in self.frozen for d in displaced):
            return
        before, self.journal = self.cost, []
        for d in displaced if former is None else (c, *displaced):
            self._take(d)
        others = [d for d in draft.held[t] if d not in self.frozen]
        others.sort(key=lambda d: self.random.random() - 0.7 * ((t, d) in self.reward))
        wants_swap = not displaced and self.random.random() < 0.4
        while others and (wants_swap or not draft.fits(t, c)):
            displaced.append(others.pop())
            self._take(displaced[-1])
            wants_swap = False
        if draft.fits(t, c):
            self._give(t, c)
            for d in displaced:
                self._place(d, self._sample() if former is None else (former, *self._sample()))
        if self.cost > before:
            for d, owner in reversed(self.journal):
                draft.take(d) if owner is None else draft.give(owner, d)
            self.cost = before
