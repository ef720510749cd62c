"""Works out the causal links, orderings and labels of any control flow, and so makes a `Plan` of it."""
