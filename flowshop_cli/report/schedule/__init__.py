"""One schedule, for a planner: its measures, its timetable and its Gantt chart."""
