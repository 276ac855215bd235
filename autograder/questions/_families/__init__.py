"""One module for each lesson. Its `__all__` lists its families, whose names seed the numbers and so never change."""
