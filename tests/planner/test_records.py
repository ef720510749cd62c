import pickle
from dataclasses import field, replace

from planner.records import record


@record
class Door:
    name: str
    line: int = field(default=0, compare=False, repr=False)


@record
class Key:
    name: str


def test_records_are_equal_by_class_and_compared_fields():
    assert len({Door("a", 1), Door("a", 2), Door("b"), Key("a")}) == 3
    assert Door("a") != "a"


def test_a_record_is_shown_copied_and_sent_as_a_dataclass_is():
    door = Door("a", 7)
    assert repr(door) == "Door(name='a')"
    assert replace(door, name="b").line == pickle.loads(pickle.dumps(door)).line == 7
