"""Running a class on nbgrader: grading, and the paperwork around it.

Import from the modules. Students' processes import this package, and must not load nbgrader with it.
"""
