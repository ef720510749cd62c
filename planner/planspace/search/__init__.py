"""The search through partial plans (Figure 13), and its strategies."""
