"""Many cases at once: benchmark suites, the runner, the result store and error measures."""
