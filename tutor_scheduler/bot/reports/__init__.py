"""The reports, JSON and pictures that several features share. They are pure functions of values."""
