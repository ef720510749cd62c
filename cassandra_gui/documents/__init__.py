"""Open texts and their files: saving, changes on disk, recovery and analysis."""
