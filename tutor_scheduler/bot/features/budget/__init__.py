"""Shows how much coverage each budget would buy."""
