"""The messages that nobody is waiting for at a keyboard: shifts, changes, requests for cover and reminders.

A feature gives pure functions from the record to what people should have been told by now. The sender sends whatever
differs from the Messages tab, so nothing is queued in memory and a restart just carries on.
"""
