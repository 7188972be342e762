"""The course's problem sets: `python -m homework build`, then `grade`."""
