"""The record of a search over beliefs, which the window shows as a tree of branches. The command line keeps none."""
