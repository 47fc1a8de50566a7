"""Time as the servers see it, and the rate limits measured in it."""

import math
import time
from collections import defaultdict, deque


class Clock:
    """Seconds that pass by themselves, and that a test can skip instead of sleeping."""

    def __init__(self):
        self._skipped = 0.0

    def __call__(self):
        return time.monotonic() + self._skipped

    def advance(self, seconds):
        self._skipped += seconds


class RateLimiter:
    """Sliding windows, one for each key."""

    def __init__(self, clock):
        self._clock = clock
        self._admitted = defaultdict(deque)

    def retry_after(self, key, calls, seconds):
        """Admit a call and return 0, or return the whole seconds until one would be admitted."""
        now, admitted = self._clock(), self._admitted[key]
        while admitted and admitted[0] + seconds <= now:
            admitted.popleft()
        if len(admitted) >= calls:
            return math.ceil(admitted[0] + seconds - now)
        admitted.append(now)
        return 0
