"""A lock that is given in the order in which it was asked for."""

import threading
from collections import deque


class Turns:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._line: deque[object] = deque()

    def take(self, holder: object, timeout: float) -> bool:
        with self._changed:
            self._line.append(holder)
            first = False
            try:
                first = self._changed.wait_for(lambda: self._line[0] is holder, timeout)
            finally:
                if not first:
                    self.leave(holder)
            return first

    def leave(self, holder: object) -> None:
        """Take the holder out of the line, if it is in it."""
        with self._changed:
            if holder in self._line:
                self._line.remove(holder)
                self._changed.notify_all()
