"""Drives the engines under limits, and lets no plan out unverified."""
