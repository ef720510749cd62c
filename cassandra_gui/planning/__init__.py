"""The planning process: all that runs in it, and its messages. Nothing here imports Qt."""
