"""What the Simulate pane says of a scene."""

from cassandra_gui.planning.rehearsal import Scene

ENDINGS = {
    "goal": ("The goal is reached", "check-circle", "green"),
    "gave-up": ("The plan gives up", "flag-outline", "orange"),
    "fault": ("The plan fails", "close-circle", "red"),
}


def advice(scene: Scene) -> str:
    if scene.frame.ending:
        return "Go back, or restart, to try other outcomes."
    if scene.notes:
        return "The next step has only one outcome."
    return "Each step will be listed with the facts that then hold. Before an uncertain one, choose its outcome here."


def summary(scene: Scene) -> str:
    if scene.remark or not scene.notes:
        return scene.remark or "Press Play, or Forward (F10) for one step."
    cost = f"Cost {scene.frame.cost:g}."
    outcomes = ", ".join(f"{source} = {outcome}" for source, outcome in scene.frame.contingency.items())
    if scene.frame.ending:
        return f"{ENDINGS[scene.frame.ending][0]}{' when ' if outcomes else ''}{outcomes}. {cost}"
    return f"So far: {outcomes}. {cost}" if outcomes else cost
