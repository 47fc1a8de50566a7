"""The integer program, on CP-SAT. It is the authority: only it, or a count, proves that a tier cannot hold."""
