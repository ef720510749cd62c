"""A valid plan's chance of success and its costs, computed exactly."""
