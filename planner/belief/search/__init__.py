"""The search itself: finding paths, solving their branches, and learning dead ends."""
