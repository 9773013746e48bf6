"""An assignment under construction, which can say at once whether one more pair fits."""

from solver.assignment.search.instance import Instance, Owners


class Draft:
    def __init__(self, instance: Instance, owners: Owners) -> None:
        count = len(instance.teachers)
        self.instance = instance
        self.owners: dict[int, int] = {}
        self.held: list[list[int]] = [[] for _ in range(count)]
        self.load = [0] * count
        self.busy = [0] * count
        self.earlier = [0] * count
        self.later = [0] * count
        for c, t in owners.items():
            self.give(t, c)

    def give(self, t: int, c: int) -> None:
        instance = self.instance
        self.owners[c] = t
        self.held[t].append(c)
        self.load[t] += instance.credits[c]
        self.busy[t] |= instance.busy[c]
        self.earlier[t] |= instance.earlier[c]
        self.later[t] |= instance.later[c]

    def take(self, c: int) -> None:
        instance, t = self.instance, self.owners.pop(c)
        self.held[t].remove(c)
        self.load[t] -= instance.credits[c]
        self.busy[t] ^= instance.busy[c]
        earlier = later = 0
        for other in self.held[t]:
            earlier |= instance.earlier[other]
            later |= instance.later[other]
        self.earlier[t], self.later[t] = earlier, later

    def fits(self, t: int, c: int, keep_labour: bool = True) -> bool:
        instance = self.instance
        if (
            self.load[t] + instance.credits[c] > instance.maximum[t]
            or self.busy[t] & instance.busy[c]
            or (keep_labour and (self.earlier[t] & instance.later[c] or self.later[t] & instance.earlier[c]))
            or instance.barred[t] >> c & 1
        ):
            return False
        return instance.max_courses is None or (
            len({instance.course[other] for other in (c, *self.held[t])}) <= instance.max_courses
        )

    def unassigned(self) -> list[int]:
        return [c for c in range(len(self.instance.compositions)) if c not in self.owners]
