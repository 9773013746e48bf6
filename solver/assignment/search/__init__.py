"""The search: bound with a small model, fill in the rest, and widen only when that falls short."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from random import Random
from time import monotonic

from solver.assignment.search import neighbourhoods
from solver.assignment.search.draft import Draft
from solver.assignment.search.instance import Instance, Level, Owners
from solver.assignment.search.local_search import LocalSearch
from solver.assignment.search.model import Labour, Model, Outcome
from solver.assignment.search.relaxation import CountingModel, WishModel, counted_bounds, plain_bounds

# Sizes are in teacher-composition pairs.
_SMALL_MODEL = 6_000
_LARGEST_FILL = 20_000
_LARGEST_MODEL = 200_000
_LARGEST_COUNTED = 10_000_000  # Counting labour violations takes a teacher and two compositions.
# Efforts are in CP-SAT's deterministic seconds.
_BRIEF_EFFORT = 0.3
_FIRST_EFFORT = 3.0


class Search:
    """Keeps the best assignment found and a bound: a score, level by level, that none can beat.

    The levels on which the two agree, from the first on, are proven. The clock only ever ends the
    search and never steers it, so a search that ends in time always ends the same way.
    """

    def __init__(self, instance: Instance, deadline: float) -> None:
        self.instance = instance
        self.levels = instance.levels
        self.deadline = deadline
        self.local = LocalSearch(instance, (*self.levels, Level.RANK), deadline)
        self.packer = LocalSearch(instance, self.levels[:2], deadline)
        self.random = Random(0)
        self.size = len(instance.teachers) * len(instance.compositions)
        self.floor = plain_bounds(instance) | counted_bounds(instance)
        self.bound = {level: self.floor[level] for level in self.levels}
        self.best: dict[int, int] = dict(instance.pins)
        self.values = instance.values(self.best)

    @property
    def open_levels(self) -> tuple[Level, ...]:
        """The first level that is not proven, and all that follow it."""
        unmet = (index for index, level in enumerate(self.levels) if self.values[level] > self.bound[level])
        return self.levels[next(unmet, len(self.levels)) :]

    def run(self) -> None:
        self._first_answer()
        with suppress(TimeoutError):
            self._prove()
        self._offer(self.local.even_out(self.best, steps=min(8 * len(self.best) + 400, 30_000)))

    def _prove(self) -> None:
        if self._searching():
            self._relax(
                WishModel(self.instance, self.deadline),
                {level: self.bound[level] for level in self.levels[:3]},
            )
        effort, relaxed_from = _FIRST_EFFORT, None
        while self._searching():
            # A small department usually yields to the first exact solves, sooner than to neighbourhoods.
            is_stubborn = effort > _FIRST_EFFORT or self.size > _SMALL_MODEL
            if (self.open_levels, self.bound) != relaxed_from:
                model = CountingModel(self.instance, self.deadline)
                for level, value in self._proven().items():
                    model.at_most(level, value)
                self._relax(model, self._proven())
                relaxed_from = (self.open_levels, self.bound)
            self._pack(steps=round(effort * (10_000 if is_stubborn else 3_000)))
            if is_stubborn:
                self._search_neighbourhoods(patience=round(4 * effort))
            if self.size > _LARGEST_MODEL or not self._settle(effort):
                effort *= 2

    @property
    def _labour(self) -> Labour:
        """The simplest model of the labour rules that can still reach the bound."""
        return Labour.FORBIDDEN if self.bound[Level.LABOUR] == self.floor[Level.LABOUR] else Labour.COUNTED

    def _searching(self) -> bool:
        return bool(self.open_levels) and monotonic() < self.deadline

    def _proven(self) -> dict[Level, int]:
        return {level: self.bound[level] for level in self.levels if level not in self.open_levels}

    def _first_answer(self) -> None:
        """Something sensible to return even if time runs out at once."""
        draft = Draft(self.instance, self.best)
        for t, c in sorted(self.local.reward, key=self.local.reward.__getitem__):
            if c not in draft.owners and draft.fits(t, c):
                draft.give(t, c)
        self._offer(self.local.complete(draft.owners, self.bound, steps=0, keep_start=True))

    def _offer(self, owners: Owners | None) -> bool:
        """Keep these owners unless they are worse, and say whether they are better."""
        if owners is None:
            return False
        values = self.instance.values(owners)
        new, old = ([found[level] for level in (*self.levels, Level.RANK)] for found in (values, self.values))
        if new <= old:
            self.best, self.values = dict(owners), values
        return new < old

    def _raise_bound(self, found: Mapping[Level, int]) -> None:
        """A level's bound holds only given those above it, so bounds are replaced whole."""
        bound = {level: self.floor[level] for level in self.levels}
        for level in self.levels:
            if level not in found or found[level] < self.floor[level]:
                break
            bound[level] = found[level]
        self.bound = max(self.bound, bound, key=lambda candidate: list(candidate.values()))

    def _relax(self, model: Model, given: Mapping[Level, int]) -> None:
        """Optimise a relaxation below the given levels, then try to complete its answer."""
        found, partial = dict(given), self.instance.pins
        for level in (*self.levels[len(given) :], Level.RANK):
            if not model.terms[level]:
                found[level] = model.constant[level]
                continue
            effort = _BRIEF_EFFORT if level == Level.RANK else 1 + len(self.instance.teachers) / 50
            outcome = model.minimise([level], effort)
            found, partial = found | outcome.bounds, outcome.owners or partial
            if outcome.owners is None or not outcome.proven:
                break
            model.at_most(level, found[level])
        self._raise_bound(found)
        self._fill(partial)

    def _fill(self, partial: Owners) -> None:
        """Give out the rest around these pairs; failing that, move anything."""
        steps = 20 * len(self.instance.compositions)
        self._offer(self.local.complete(partial, self.bound, steps, keep_start=True))
        rest = [c for c in range(len(self.instance.compositions)) if c not in partial]
        if self._searching() and len(rest) * len(self.instance.teachers) <= _LARGEST_FILL:
            model = self._model(partial, rest, self.bound, self._labour)
            self._offer(model.minimise([Level.LABOUR], _BRIEF_EFFORT).owners)
        if self._searching():
            self._offer(self.local.complete(self.best, self.bound, steps, keep_start=False))

    def _pack(self, steps: int) -> None:
        """Forget the wishes so as to cover more, then win back what can be."""
        if self._searching() and self.open_levels[0] in self.levels[:2]:
            packed = self.packer.complete(self.best, self.bound, steps, keep_start=False)
            self._offer(self.local.complete(packed, self.bound, steps // 4, keep_start=False))

    def _search_neighbourhoods(self, patience: int) -> None:
        failures = 0
        while self._searching() and failures < patience:
            is_clean = self.values[Level.LABOUR] == self.floor[Level.LABOUR]
            # Breaking a labour rule to cover more is a last resort: it is hard to take back.
            may_trade = failures >= 30 and failures % 4 == 0 and self.open_levels[0] in self.levels[:2]
            labour = Labour.FORBIDDEN if is_clean and not may_trade else Labour.COUNTED
            owners = neighbourhoods.improve(
                self.instance, self.best, self.open_levels, labour, self.random, self.deadline
            )
            failures = 0 if self._offer(owners) else failures + 1

    def _settle(self, effort: float) -> bool:
        """Solve over all pairs. Returns whether that proved anything within the effort."""
        before, labour = (self.open_levels, self.bound), self._labour
        if not self._searching():
            return False
        if labour is Labour.COUNTED and self.size * len(self.instance.compositions) > _LARGEST_COUNTED:
            return False
        level = self.open_levels[0]
        if labour is Labour.COUNTED and level == Level.LABOUR:
            self._solve_all_pairs([level], labour, effort)
            return before != (self.open_levels, self.bound)
        # Usually every bound but the last can be met; failing that, the first three can.
        for hoped in sorted({len(self.levels) - 1, max(3, len(self._proven()))}, reverse=True):
            outcome = self._solve_all_pairs(self.levels[hoped:], labour, effort)
            if outcome.owners is not None:
                return before != (self.open_levels, self.bound)
        if level == Level.LABOUR and outcome.proven:
            self._raise_bound(self._proven() | {level: self.floor[level] + 1})
        elif level in self.levels[:2]:
            self._solve_all_pairs([level], Labour.FORBIDDEN, effort, proves=False)
            if self.open_levels[:1] == (level,):
                self._solve_all_pairs([level], Labour.IGNORED, effort)
        return before != (self.open_levels, self.bound)

    def _solve_all_pairs(
        self, levels: Sequence[Level], labour: Labour, effort: float, proves: bool = True
    ) -> Outcome:
        """Minimise these levels, with every level above them held to its bound."""
        if not self._searching():
            return Outcome(None, {}, proven=False)
        above = {level: self.bound[level] for level in self.levels[: self.levels.index(levels[0])]}
        model = self._model(self.instance.pins, range(len(self.instance.compositions)), above, labour)
        model.at_least(levels[0], self.bound[levels[0]])
        model.start_from(self.best)
        outcome = model.minimise(levels, effort)
        self._offer(outcome.owners)
        if proves and outcome.bounds:
            self._raise_bound(above | outcome.bounds)
        return outcome

    def _model(
        self, fixed: Owners, free: Iterable[int], ceilings: Mapping[Level, int], labour: Labour
    ) -> Model:
        everyone = dict.fromkeys(range(len(self.instance.teachers)), free)
        model = Model(self.instance, fixed, everyone, labour, self.deadline)
        for level, value in ceilings.items():
            model.at_most(level, value)
        return model
