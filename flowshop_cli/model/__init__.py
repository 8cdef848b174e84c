"""The problem and its exact arithmetic: instances, objectives, schedules and results."""
