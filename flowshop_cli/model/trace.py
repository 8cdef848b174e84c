"""How a run's best cost fell over time."""

# Improvements whose times are within this factor count as one, which keeps traces short.
_SAME_MOMENT = 1.05


class Trace:
    """The improvements of a run, as pairs of the seconds elapsed and the cost reached."""

    def __init__(self) -> None:
        self.points: list[tuple[float, int]] = []
        self._moment = 0.0

    def add(self, seconds: float, cost: int) -> None:
        """Records the cost if it improves on the last."""
        if self.points and cost >= self.points[-1][1]:
            return
        if len(self.points) > 1 and seconds <= _SAME_MOMENT * self._moment:
            self.points.pop()
        else:
            self._moment = seconds
        self.points.append((seconds, cost))

    def end(self, seconds: float, cost: int) -> None:
        """Records the final cost, and drops any better ones that the method did not return."""
        self.points = [point for point in self.points if point[1] >= cost]
        self.add(seconds, cost)
