"""The ways to repair a flaw (Figures 14 and 15), and to take a repair back."""
