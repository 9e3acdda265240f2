"""The value of every top, event tree and end state.

`plan` divides the work into parts, `parts` solves one, and `gather` puts the answers together. The plan depends only on
the model and the options, so the result is the same in one process, on many cores, and on a server's workers.
"""
