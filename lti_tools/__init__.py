"""Exact transform analysis of discrete-time LTI systems."""
