"""Edits an .xlsx file's own XML, so that whatever a change does not touch is saved byte for byte.

Loading a workbook into openpyxl and saving it keeps only what openpyxl understands.
"""
