"""A stock folder's files, from what the user already has: a report, a workbook, or frasyr's files and objects."""
