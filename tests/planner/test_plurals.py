import pytest

from planner.plurals import counted


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (1, "1 contingency"),
        (170_859_375, "170,859,375 contingencies"),
        (790_000_000_000_000_001, "about 7.9e17 contingencies"),
        (9.99e17, "about 1.0e18 contingencies"),
        (2**15_000, "about 2.8e4515 contingencies"),
    ],
    ids=range(5),
)
def test_counts_are_worded_for_people(number, text):
    assert counted(number, "contingency", "contingencies") == text
