"""The scheduling problem and its answers. No I/O."""
