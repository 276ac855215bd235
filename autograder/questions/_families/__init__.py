"""Each lesson's families, in lessonNN.py, or in lessonNN_topic.py where it has several topics.

A module's `__all__` lists its families, whose names seed the numbers and so never change.
"""
