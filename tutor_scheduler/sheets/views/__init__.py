"""The tabs that are drawn for people to read, as pure functions of a schedule."""
