from PySide6.QtTest import QAbstractItemModelTester

CONTINGENCIES = {("h",): 0, ("t",): 1, ("e", "h"): 0, ("e", "t"): 1}
"""The outcomes of the toss and of the tip, and how often the coin must then be turned over."""


def move(user, keys):
    simulator = user.window.simulator
    before = simulator.scene
    user.press(keys)
    user.until(lambda: simulator.scene is not before)
    return simulator.scene


def begin(user, name):
    user.open(name)
    user.run()
    user.click_tab("Simulate")
    user.until(lambda: user.window.simulator.scene)
    return user.window.simulator


def test_each_contingency_of_the_coin_reaches_the_goal(user):
    simulator = begin(user, "coin-heads")
    for outcomes, turns in CONTINGENCIES.items():
        left = list(outcomes)
        while not simulator.scene.frame.ending:
            for box in simulator.outcomes.boxes.values():
                user.choose(box, left.pop(0))
            scene = move(user, "F10")
        assert scene.frame.ending == "goal"
        assert tuple(scene.frame.contingency.values()) == outcomes
        assert sum("turn-over" in note for note in scene.notes) == turns
        assert sum("Rule fired" in note for note in scene.notes) == len(outcomes)
        assert simulator.history.count() == len(scene.notes)
        assert not simulator.forward.isEnabled()
        assert move(user, "F9").notes == scene.notes[:-1]
        assert move(user, "Ctrl+F9").notes == ()
    assert move(user, "Ctrl+F10").frame.ending == "goal"


def test_the_world_stands_beside_what_the_agent_knows(user):
    simulator = begin(user, "bomb")
    table = simulator.facts.table
    QAbstractItemModelTester(table, table)

    def row(atom):
        rows = [[table.index(r, c).data() for c in range(3)] for r in range(table.rowCount())]
        return next(cells[1:] for cells in rows if cells[0] == atom)

    user.choose(simulator.outcomes.boxes["bomb-place"], "o1")
    move(user, "F10")
    assert row("(contains package-1 bomb)") == ["true", "not known"]
    move(user, "Ctrl+F10")
    assert row("(contains package-1 bomb)") == ["true", "true"]
