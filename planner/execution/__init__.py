"""Running a Plan: the verifier, the simulator, and why there is no plan."""
