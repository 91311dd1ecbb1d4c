"""Reading labelled points from the files that people have.

A reader in `formats` turns bytes into raw columns, with the help of `text` where the format is
written by people. `table` then decides which cells are numbers, and what each column is for.
"""
