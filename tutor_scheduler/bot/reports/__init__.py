"""What a run has to say, as text, JSON and pictures. Pure functions of values."""
