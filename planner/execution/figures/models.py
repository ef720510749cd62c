"""Initial atoms that constraints tie together, as unknowns: every model of the constraints is equally likely."""

from oxidd.bdd import BDDFunction

from planner.execution.explicit import Budget, bits_of
from planner.execution.figures.unknowns import Draw
from planner.execution.states import States, value_bits
from planner.plan.order import members
from planner.task.bdd import node_limit

# Work on so many BDD nodes takes about as long as one unit of the budget.
_NODES_PER_UNIT = 40


class Constraints:
    """What all the `Models` of one task share."""

    def __init__(self, states: States, budget: Budget) -> None:
        self._states = states
        self.budget = budget
        self.order = sorted(states.task.constrained, key=lambda atom: states.variable(2 * atom))
        self.place = {atom: place for place, atom in enumerate(self.order)}
        self._made: dict[tuple[BDDFunction, int], Models] = {}
        self._halves: dict[tuple[BDDFunction, int], list[tuple[bool, float, BDDFunction]]] = {}
        self._counts: dict[BDDFunction, int] = {}
        self._inner: dict[int, int] = {}
        self._bits = value_bits(self.order)
        self.whole = self.models(states.before_start(self._bits), bits_of(self.order))

    def models(self, function: BDDFunction, atoms: int) -> "Models":
        if (function, atoms) not in self._made:
            self._made[function, atoms] = Models(self, function, atoms)
        return self._made[function, atoms]

    def halves(self, function: BDDFunction, atom: int) -> list[tuple[bool, float, BDDFunction]]:
        """Each value that the atom can have, its chance, and what then holds of the other atoms."""
        if (function, atom) not in self._halves:
            states, bit = self._states, self._states.bit(2 * atom)
            with node_limit("working out the plan's figures"):
                cases = [(v, states.forget(function & (bit if v else ~bit), 1 << 2 * atom)) for v in (True, False)]
            counts = [self._count(rest) for _, rest in cases]
            self._halves[function, atom] = [
                (value, count / sum(counts), rest) for (value, rest), count in zip(cases, counts, strict=True) if count
            ]
        return self._halves[function, atom]

    def between(self, atoms: int) -> int:
        """These atoms, and all that the order has between two of them."""
        if atoms not in self._inner:
            places = [self.place[atom] for atom in members(atoms)]
            self._inner[atoms] = bits_of(self.order[min(places) : max(places) + 1])
        return self._inner[atoms]

    def _count(self, function: BDDFunction) -> int:
        if function not in self._counts:
            self.budget.spend(1 + function.node_count() // _NODES_PER_UNIT)
            self._counts[function] = self._states.count(function, self._bits)
        return self._counts[function]


class Models:
    """The constraints, given the atoms that have been settled."""

    def __init__(self, constraints: Constraints, function: BDDFunction, atoms: int) -> None:
        self._constraints = constraints
        self._function = function
        self._draws: dict[tuple[int, int], list[Draw]] = {}
        self.atoms = atoms

    def draws(self, asked: int, pending: int) -> list[Draw]:
        """It also sums out the atoms at either end of the order that nothing will read, so that runs can meet again.

        That leaves no more cases than the BDD is wide.
        """
        constraints = self._constraints
        left = self.atoms & ~asked & constraints.between(pending & self.atoms)
        if (asked, left) not in self._draws:
            cases = {(0, self._function): 1.0}
            for atom in sorted(members(self.atoms & ~left), key=constraints.place.__getitem__):
                constraints.budget.spend(len(cases) // 2)
                before, cases = cases, {}
                for (true, function), chance in before.items():
                    for value, share, rest in constraints.halves(function, atom):
                        case = (true | value << atom & asked, rest)
                        cases[case] = cases.get(case, 0.0) + chance * share
            draws = [Draw(chance, true, constraints.models(rest, left)) for (true, rest), chance in cases.items()]
            self._draws[asked, left] = draws
        return self._draws[asked, left]
