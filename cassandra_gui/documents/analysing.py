"""Analyses long texts in a child process, where they cannot slow typing. No Qt here."""

from cassandra_gui.planning.channel import Channel
from planner.authoring.analysis import Analyst


def serve(channel: Channel) -> None:
    analyst = Analyst()
    while True:
        number, texts = channel.latest()
        channel.send((number, analyst.analyse(texts)))
