"""The History tab: past students, as some other system exported them."""
