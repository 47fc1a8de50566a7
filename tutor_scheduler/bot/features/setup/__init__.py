"""Helps with a first set-up: `init` fills a workbook, and `doctor` tests every part."""
