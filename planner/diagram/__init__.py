"""A plan as a picture: Plan -> networkx graph -> Graphviz layout -> drawing -> exports."""
