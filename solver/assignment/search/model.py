"""The CP-SAT model: some pairs are fixed, and the rest are chosen among given candidates."""

import math
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import IntVar, LinearExpr

from solver.assignment.search.draft import Draft
from solver.assignment.search.instance import Instance, Level, Owners, bits

# Past this, the LP loses the precision that tells the last level's steps apart.
_LARGEST_WEIGHT = 10**10

Choices = dict[int, IntVar]
"""One teacher's candidate compositions, each with its variable."""


class Labour(Enum):
    FORBIDDEN = auto()
    """No violation beyond those among fixed pairs."""
    COUNTED = auto()
    IGNORED = auto()


@dataclass(frozen=True)
class Outcome:
    owners: dict[int, int] | None
    bounds: dict[Level, int]
    """What the model cannot beat, on as many of the levels as the solve could tell."""
    proven: bool
    """The owners reach those bounds or, without owners, there is no solution."""


class Model:
    """Building one raises TimeoutError once the deadline has passed."""

    def __init__(
        self,
        instance: Instance,
        fixed: Owners,
        candidates: Mapping[int, Iterable[int]],
        labour: Labour,
        deadline: float,
    ) -> None:
        self.deadline = deadline
        self.instance = instance
        self.fixed = Draft(instance, fixed)
        self.labour = labour
        self.cp = cp_model.CpModel()
        self.constant = instance.values(fixed)
        self.terms: dict[Level, list[tuple[IntVar, int]]] = {level: [] for level in Level}
        self.choices: dict[int, Choices] = {}
        self.takers: dict[int, list[IntVar]] = defaultdict(list)
        for t, compositions in candidates.items():
            if time.monotonic() > deadline:
                raise TimeoutError
            self.choices[t] = choices = self._add_choices(t, compositions)
            for add_rule in (self._no_overlap, self._credit_limits, self._course_limit, self._labour_rules):
                add_rule(t, choices)
        self._one_teacher_each()

    def _add_choices(self, t: int, compositions: Iterable[int]) -> Choices:
        choices = {}
        for c in compositions:
            if c not in self.fixed.owners and self.fixed.fits(t, c, self.labour is Labour.FORBIDDEN):
                choices[c] = chosen = self.cp.new_bool_var("")
                self.takers[c].append(chosen)
                for level, cost in self.instance.costs(t, c).items():
                    self.terms[level].append((chosen, cost))
        return choices

    def _one_teacher_each(self) -> None:
        for takers in self.takers.values():
            if len(takers) > 1:
                self.cp.add_at_most_one(takers)

    def _simultaneous(self, compositions: Iterable[int]) -> list[list[int]]:
        """The largest sets of these compositions that share an instant; a lone one is a set too."""
        under_way: dict[int, set[int]] = defaultdict(set)
        for c in compositions:
            for instant in bits(self.instance.busy[c]):
                under_way[instant].add(c)
        largest: list[set[int]] = []
        for _, together in sorted(under_way.items()):
            if largest and largest[-1] <= together:
                largest.pop()
            if not largest or not together <= largest[-1]:
                largest.append(together)
        return [sorted(together) for together in largest]

    def _no_overlap(self, t: int, choices: Choices) -> None:
        for together in self._simultaneous(choices):
            if len(together) > 1:
                self.cp.add_at_most_one(choices[c] for c in together)

    def _added_load(self, t: int, choices: Choices) -> LinearExpr:
        return LinearExpr.weighted_sum(list(choices.values()), [self.instance.credits[c] for c in choices])

    def _credit_limits(self, t: int, choices: Choices) -> None:
        added = self._added_load(t, choices)
        self.cp.add(added <= self.instance.maximum[t] - self.fixed.load[t])
        self._count_shortfall(t, added)

    def _count_shortfall(self, t: int, added: LinearExpr) -> None:
        missing = self.instance.minimum[t] - self.fixed.load[t]
        if missing > 0:
            shortfall = self.cp.new_int_var(0, missing, "")
            self.cp.add(added + shortfall >= missing)
            self.terms[Level.SHORTFALL].append((shortfall, 1))
            self.constant[Level.SHORTFALL] -= missing

    def _course_limit(self, t: int, choices: Choices) -> None:
        course, limit = self.instance.course, self.instance.max_courses
        if limit is None:
            return
        taught = {course[c] for c in self.fixed.held[t]}
        teaches = {name: self.cp.new_bool_var("") for name in sorted({course[c] for c in choices} - taught)}
        for c, chosen in choices.items():
            if course[c] in teaches:
                self.cp.add_implication(chosen, teaches[course[c]])
        self.cp.add(LinearExpr.sum(list(teaches.values())) <= limit - len(taught))

    def _labour_rules(self, t: int, choices: Choices) -> None:
        if self.labour is Labour.FORBIDDEN:
            for rivals in self._labour_rivals(choices):
                self.cp.add_at_most_one(rivals)
        elif self.labour is Labour.COUNTED:
            self._count_labour_clashes(t, choices)

    def _labour_rivals(self, choices: Choices) -> Iterator[list[IntVar]]:
        """For each day and each night, indicators of which any two make a violation."""
        earlier: dict[int, set[int]] = defaultdict(set)
        later: dict[int, set[int]] = defaultdict(set)
        for c in choices:
            for masks, members in ((self.instance.earlier, earlier), (self.instance.later, later)):
                for side in bits(masks[c]):
                    members[side].add(c)
        for side in sorted(earlier.keys() & later.keys()):
            # A composition on both sides is allowed, but only alone.
            both = earlier[side] & later[side]
            rivals = [choices[c] for c in sorted(both)]
            for members_of_side in (earlier[side] - both, later[side] - both):
                rivals.append(used := self.cp.new_bool_var(""))
                for together in self._simultaneous(members_of_side):
                    self.cp.add_at_most_one([~used, *(choices[c] for c in together)])
            yield rivals

    def _count_labour_clashes(self, t: int, choices: Choices) -> None:
        """For each composition, a count of the later ones that it clashes with."""
        instance, terms, counts = self.instance, self.terms[Level.LABOUR], []
        for c, chosen in choices.items():
            if with_fixed := sum(instance.labour_clash(c, d) for d in self.fixed.held[t]):
                terms.append((chosen, with_fixed))
            clashing = (d for d in choices if d > c and instance.labour_clash(c, d))
            if others := [choices[d] for d in clashing if not instance.busy[c] & instance.busy[d]]:
                counts.append(count := self.cp.new_int_var(0, len(others), ""))
                self.cp.add(count >= LinearExpr.sum(others)).only_enforce_if(chosen)
        if counts:
            # The counts say little to the LP. That a teacher with none must keep the rules says much.
            has_any = self.cp.new_bool_var("")
            self.cp.add(LinearExpr.sum(counts) >= has_any)
            for rivals in self._labour_rivals(choices):
                self.cp.add(LinearExpr.sum(rivals) <= 1 + (len(rivals) - 1) * has_any)
            terms += ((count, 1) for count in counts)

    def total(self, level: Level) -> LinearExpr:
        """The level, less its constant."""
        terms = self.terms[level]
        return LinearExpr.weighted_sum([variable for variable, _ in terms], [cost for _, cost in terms])

    def at_most(self, level: Level, value: int) -> None:
        if level == Level.UNASSIGNED and value == self.constant[level] - len(self.takers):
            # Said one composition at a time, "cover everything" propagates far better.
            for takers in self.takers.values():
                self.cp.add_exactly_one(takers)
        else:
            self.cp.add(self.total(level) <= value - self.constant[level])

    def at_least(self, level: Level, value: int) -> None:
        self.cp.add(self.total(level) >= value - self.constant[level])

    def start_from(self, owners: Owners) -> None:
        self.cp.proto.clear_solution_hint()
        for t, choices in self.choices.items():
            for c, chosen in choices.items():
                self.cp.add_hint(chosen, owners.get(c) == t)

    def hint(self, solution: list[int]) -> None:
        self.cp.proto.clear_solution_hint()
        self.cp.proto.solution_hint.vars.extend(range(len(solution)))
        self.cp.proto.solution_hint.values.extend(solution)

    def minimise(self, levels: Sequence[Level], effort: float) -> Outcome:
        """Minimise the first level and, in order, as many of the others as fit in one objective.

        `effort` is CP-SAT's deterministic time, which does not depend on the machine's load.
        """
        weights = self._weights(levels)
        self.cp.minimize(
            LinearExpr.weighted_sum([self.total(level) for level in weights], list(weights.values()))
        )
        solver = _new_solver(self.deadline, effort)
        status = solver.solve(self.cp)
        if status == cp_model.MODEL_INVALID:
            raise RuntimeError(self.cp.validate())
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Outcome(None, {}, proven=status == cp_model.INFEASIBLE)
        solution = list(solver.response_proto.solution)
        self.hint(solution)
        chosen = {
            c: t for t, choices in self.choices.items() for c, x in choices.items() if solution[x.index]
        }
        bounds = {}
        if status == cp_model.OPTIMAL:
            bounds = {level: self.constant[level] + solver.value(self.total(level)) for level in weights}
        elif len(weights) == 1:
            bounds = {levels[0]: self.constant[levels[0]] + math.ceil(solver.best_objective_bound - 1e-6)}
        return Outcome(self.fixed.owners | chosen, bounds, proven=status == cp_model.OPTIMAL)

    def _weights(self, levels: Sequence[Level]) -> dict[Level, int]:
        """One step of a level outweighs the whole range of those after it."""
        weights = {levels[0]: 1}
        for level in levels[1:]:
            if level in (Level.SHORTFALL, Level.LABOUR) and self.terms[level]:
                break
            costs = [0, *(cost for _, cost in self.terms[level])]
            span = 1 + len(self.takers) * (max(costs) - min(costs))
            if weights[levels[0]] * span > _LARGEST_WEIGHT:
                break
            weights = {higher: weight * span for higher, weight in weights.items()} | {level: 1}
        return weights


def _new_solver(deadline: float, effort: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    parameters.max_deterministic_time = effort
    parameters.catch_sigint_signal = False
    # A single worker is what makes the answer repeatable.
    parameters.num_workers = 1
    # With every constraint in the LP from the start, its bound is nearly always exact...
    parameters.linearization_level = 2
    parameters.add_lp_constraints_lazily = False
    # ...and heavier presolve then costs more than it saves.
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.max_presolve_iterations = 1
    return solver
