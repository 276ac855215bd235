"""A student's copy of the course: lessons, demos, and assignments that are ready to try."""

import shutil
import tempfile
from pathlib import Path

from autograder._packaged import COURSE, course_files
from lti_tools import LTIError

FIRST_PAGE = "lessons/index.ipynb"
_CONFIG = "nbgrader_config.py"


def course_in(folder: Path) -> Path | None:
    """The folder itself if it is a course or a copy of one, or its `course/` if it is a repository."""
    return next((place for place in (folder, folder / "course") if (place / FIRST_PAGE).is_file()), None)


def course_around(folder: Path) -> Path | None:
    """The nearest course or copy of one, at or above a folder. An instructor's need not have kept the lessons."""
    for place in (folder.resolve(), *folder.resolve().parents):
        if found := place if is_instructors(place) else course_in(place):
            return found
    return None


def is_instructors(folder: Path) -> bool:
    """Whether a folder is a course that someone teaches from, rather than a copy to learn in."""
    return (folder / _CONFIG).is_file() and not _in_repository(folder)


def _in_repository(folder: Path) -> bool:
    return (folder / "__init__.py").is_file() and (folder / FIRST_PAGE).is_file()


def own_or_packaged(course: Path | None, part: str) -> Path:
    """A course's own "lessons" or "demos", or the package's where it has none."""
    return course / part if course and (course / part).is_dir() else COURSE / part


def fill(folder: Path) -> list[Path]:
    """Add what a working copy lacks, never touching a file that is there. Returns the files added."""
    if folder.exists() and not folder.is_dir():
        raise LTIError(f"{folder} is a file. Name a folder for your copy of the course.")
    if is_instructors(folder):
        return []  # An instructor's course holds what they chose to keep in it.
    origin = folder if _in_repository(folder) else COURSE
    added = [file for part in ("lessons", "demos") for file in _add_missing(origin / part, folder / part)]
    if (origin / "source").is_dir():
        return added + _add_released(origin, folder / "assignments")
    return added + _add_missing(origin / "assignments", folder / "assignments")  # a student edition


def _add_released(origin: Path, assignments: Path) -> list[Path]:
    names = sorted(
        notebook.parent.name for notebook in origin.glob("source/*/*.ipynb") if notebook.stem == notebook.parent.name
    )
    missing = [name for name in names if not (assignments / name / f"{name}.ipynb").exists()]
    if not missing:
        return []
    # nbgrader is slow to import, and only the first start needs it.
    from autograder.grading._course import Course
    from autograder.grading._release import release

    with tempfile.TemporaryDirectory() as scratch:
        shutil.copyfile(origin / _CONFIG, Path(scratch, _CONFIG))
        course = Course(Path(scratch))
        # As `nbgrader generate_assignment --no-db`: making a gradebook would take longer than all the rest.
        course.config.GenerateAssignment.no_database = True
        course.config.SaveCells.enabled = False
        added = []
        for name in missing:
            _add_missing(origin / "source" / name, course.folder("source", name))
            release(course, name)
            added += _add_missing(course.folder("release", name), assignments / name)
    return added


def _add_missing(origin: Path, destination: Path) -> list[Path]:
    added = []
    for file in course_files(origin):
        target = destination / file
        if not (target.exists() or target.is_symlink()):
            target.parent.mkdir(parents=True, exist_ok=True)
            # Half a file, left by an interruption, would never be replaced.
            draft = target.with_name(f".{target.name}.part")
            shutil.copyfile(origin / file, draft)
            added.append(draft.rename(target))
    return added
