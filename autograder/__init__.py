"""Judging answers, and running a class."""
