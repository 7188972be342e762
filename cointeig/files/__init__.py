"""Reading the files that people really have.

A file (``source``) becomes a page of cells (``delimited``, ``sheet``). ``shape`` then
decides how the page is laid out, and only after that do columns become a time axis
(``roles``, ``timeaxis``) and series (``choice``, ``numerals``). Each step appends what
it decided, or left out, to a list of notes.
"""
