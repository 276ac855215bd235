"""Getting the course in front of people: a student's working copy, the lecture hall and the student edition."""

__all__: list[str] = []
