"""How a run's best cost fell over time."""

# Improvements this close in time count as one, which keeps a long run's trace short.
_SAME_MOMENT = 1.05


class Trace:
    def __init__(self) -> None:
        self.points: list[tuple[float, int]] = []  # seconds and cost
        self._moment = 0.0

    def add(self, seconds: float, cost: int) -> None:
        """Keeps only an improvement."""
        if self.points and cost >= self.points[-1][1]:
            return
        if len(self.points) > 1 and seconds <= _SAME_MOMENT * self._moment:
            self.points.pop()
        else:
            self._moment = seconds
        self.points.append((seconds, cost))

    def end(self, seconds: float, cost: int) -> None:
        """With the order that the method returned. A better one that it threw away is dropped."""
        self.points = [point for point in self.points if point[1] >= cost]
        self.add(seconds, cost)
