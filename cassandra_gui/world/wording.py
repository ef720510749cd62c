"""What the World view says of its picture."""

from planner.authoring.world.model import World, to_text
from planner.authoring.world.situation import Situation
from planner.diagram.world.pieces import Piece


def hint_for(world: World, drawn: World) -> str:
    if len(drawn.things) < len(world.things):
        return f"This is a part: {len(drawn.things):,} of {len(world.things):,} objects."
    if not world.things:
        facts = " Click a fact to change it." * (0 in world.arities.values())
        return f"Double-click to add objects, or a line, a ring or a grid of places.{facts}"
    return "Click a thing for its facts, or drag it onto another. Double-click to add one."


def explain(piece: Piece, world: World, situation: Situation | None) -> str:
    """A piece's tool tip."""
    if piece.role == "thing":
        return f"{piece.thing} - {world.things[piece.thing]}"
    if not piece.fact:
        return ""
    atom = to_text(piece.fact)
    if piece.role == "goal":
        return f"Goal: {atom}"
    if situation is not None and not situation.at_start:
        if atom not in situation.unknown:
            return atom
        if situation.hidden is None:
            return f"{atom} may be true or false here."
        truth = "true" if atom in situation.hidden else "false"
        return f"{atom} is {truth}, and the agent does not know it. Click to make it otherwise."
    if piece.fact not in world.unknown:
        return atom
    sizes = [len(doubt.alternatives) for doubt in world.doubts if piece.fact in doubt.facts]
    picks = " Click to make it true." if situation is not None and situation.hidden is not None else ""
    return f"{atom} is unknown{f': exactly one of {sizes[0]} alternatives holds' if sizes else ''}.{picks}"
