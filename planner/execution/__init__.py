"""Running a Plan: the verifier, its chance and costs, and the simulator."""
