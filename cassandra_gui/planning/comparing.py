"""Compares plans in a process of its own, because large ones would hold up the window."""

from cassandra_gui.planning.channel import Channel
from planner.editing.comparing import differences


def serve(channel: Channel) -> None:
    while True:
        number, first, second = channel.latest()
        channel.send((number, differences(first, second)))
