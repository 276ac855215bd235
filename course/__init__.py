"""The lessons, demos and assignments, carried as package data."""
