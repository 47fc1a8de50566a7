"""The layouts that a tab of availability may have."""
