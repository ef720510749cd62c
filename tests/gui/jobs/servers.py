"""Work for the children of test_child, kept apart so that they need not import Qt."""

import os


def echo(channel, greeting):
    channel.send(greeting)
    while True:
        channel.send(channel.receive())


def spin(channel):
    channel.send(os.getpid())
    # One call that holds the GIL, as a layout does.
    sum(range(10**13))


def fail(channel):
    raise ValueError("out of luck")


def finish(channel):
    channel.send("last word")
