"""The engines that find schedules and prove that none exists, and the steps that the ladder takes with them."""
