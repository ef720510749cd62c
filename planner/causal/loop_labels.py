"""The labels of a plan with loops, in which a source stands for its latest outcome.

A step has a label only if some outcome can keep control from ever getting there. So the step after a grasp that is
tried until it works has none, and the steps that pick up a dropped cup have the label of the drop.
"""

from planner.causal.flow import Place, Way, dependences, inevitable_in_the_end
from planner.causal.labels import Labelling, Outcomes, meet, source_names
from planner.causal.links import Cause
from planner.causal.outcome_sets import UNTRACED, Tie, negated


class LoopLabelling(Labelling):
    def _label(self) -> None:
        """A branch further on can lead back to a step, so labels are widened pass by pass until they all hold."""
        places = self._places
        self._inevitable = inevitable_in_the_end(places)
        self._dependences = dependences(places, self._inevitable)
        self._arises_at = {name: place for place in places[1:] for name in source_names(place)}
        self._changing = {atom: UNTRACED for place in places[1:] for atom in self._written(place.action)}
        self._from_later: dict[Place, Outcomes] = {}
        while True:
            self._at_loop_heads: dict[int, Tie] | None = None
            super()._label()
            widened = False
            for place, label in zip(places, self.of_step, strict=True):
                later = [way for way in self._dependences[place.number] if way[0].number >= place.number]
                if label and (wider := self._merged([label, *(self._by(way, place) for way in later)])) != label:
                    self._from_later[place], widened = wider, True
            if not widened:
                return

    def _leading_to(self, place: Place) -> Outcomes:
        if self._inevitable[0] >> place.number & 1:
            return {}
        ways = [self._by(way, place) for way in self._dependences[place.number] if way[0].number < place.number]
        return self._merged([*ways, self._from_later[place]] if place in self._from_later else ways)

    def _by(self, way: Way, place: Place) -> Outcomes:
        """The outcomes of a branch, without the sources that may arise anew between it and the place."""
        return {
            source: bits
            for source, bits in self._along(*way).items()
            if source not in self._arises_at or not self._inevitable[self._arises_at[source].number] >> place.number & 1
        }

    def _joined(self, place: Place, after: list[dict[int, Tie]]) -> dict[int, Tie]:
        if not place.returning:
            return super()._joined(place, after)
        if self._at_loop_heads is None:
            self._at_loop_heads = after[0] | self._changing
        return self._at_loop_heads

    def _selected(self, place: Place, test: int, ties: dict[int, Tie]) -> Outcomes:
        selected = super()._selected(place, test, ties)
        # An atom that stands as a source of its own arises where it is tested.
        self._arises_at.update((source, place) for source in selected if source.endswith(f"@{place.id}"))
        return selected

    def of_link(self, cause: Cause) -> Outcomes:
        """Where its consumer is performed, and the producer's latest outcome has left the condition true."""
        first, last, condition, _ = cause
        outcomes, producer = self.of_step[last], self._places[first]
        if isinstance(condition, int) and (effects := self._written(producer.action).get(condition >> 1)):
            if (first, condition) not in self._supplies:
                ties = self._before[first]
                tie = self._after(producer, effects, self._tie(condition & ~1, producer, ties), ties)
                source, true, _ = negated(tie) if condition & 1 else tie
                own = source in source_names(producer) or source not in self._arises_at
                self._supplies[first, condition] = self._narrowed(source, true) if own else {}
            outcomes = meet(outcomes, self._supplies[first, condition])
        return outcomes
