"""Work that runs in child processes."""
