"""Plans as documents: a list for each problem, and showing, saving and comparing them."""
