"""The compiled search: it finds good schedules fast, and proves nothing but that they exist. See docs/search.md."""

from .search import Found, Search, warm_up

__all__ = ["Found", "Search", "warm_up"]
