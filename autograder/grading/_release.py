"""Start a course, release its assignments and set their deadlines."""

import copy
import logging
import shutil
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from nbgrader.converters import GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory

from autograder._packaged import COURSE, course_files
from autograder.grading._course import CONFIG, Course, usable_root
from autograder.grading._keep import put_aside
from lti_tools import LTIError

_PRIVATE = """\
# Students' work, names and marks stay out of version control.
/archive/
/autograded/
/exports/
/feedback/
/reports/
/submitted/
/gradebook.db*
.ipynb_checkpoints/
__pycache__/
"""


def create_course(root: Path) -> Course:
    """Copy the packaged course into a folder that is new or empty."""
    usable_root(root)
    if root.exists() and (not root.is_dir() or course_files(root)):
        raise LTIError(f"{root} already exists and is not an empty folder. Choose a new name; nothing was changed.")
    files = [Path(CONFIG)]
    files += [part / file for part in map(Path, ["source", "lessons", "demos"]) for file in course_files(COURSE / part)]
    for file in files:
        (root / file).parent.mkdir(parents=True, exist_ok=True)
        content = (COURSE / file).read_bytes()
        if file.suffix == ".ipynb":  # Here the assignments are in source/. Publishing turns the links back.
            content = content.replace(b"](../assignments/", b"](../source/")
        (root / file).write_bytes(content)
    if not (root / ".gitignore").exists():
        (root / ".gitignore").write_text(_PRIVATE, encoding="utf-8")
    return Course(root)


class _FirstFailure(logging.Handler):
    """nbgrader logs why a notebook failed, then raises an error that only says to read the log."""

    cause = ""

    def emit(self, record: logging.LogRecord) -> None:
        if not self.cause and record.levelno >= logging.ERROR:
            self.cause = str(sys.exception() or record.getMessage()).strip().partition("\n")[0]


def release(course: Course, assignment: str) -> Path | None:
    """Write the students' version. If a different one was there, it is archived and its place is returned."""
    course.require(assignment)
    target = course.folder("release", assignment)
    with tempfile.TemporaryDirectory(dir=course.root, prefix=".release-") as scratch:
        draft = _generate(course, assignment, Path(scratch).name)
        if target.exists() and _contents(target) == _contents(draft):
            return None
        kept = put_aside(target, course.archive(assignment) / "release") if target.exists() else None
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.move(draft, target)
    return kept


def _generate(course: Course, assignment: str, directory: str) -> Path:
    config = copy.deepcopy(course.config)
    config.CourseDirectory.assignment_id = assignment
    config.CourseDirectory.notebook_id = "*"
    config.CourseDirectory.release_directory = directory
    layout = CourseDirectory(config=config)
    log, failure = logging.Logger("release"), _FirstFailure()
    log.addHandler(failure)
    try:
        GenerateAssignment(coursedir=layout, config=config, log=log).start()
    except NbGraderException as error:
        raise LTIError(f"{assignment} was not released: {(failure.cause or str(error)).rstrip('.')}.") from error
    return Path(layout.format_path(directory, ".", assignment))


def _contents(folder: Path) -> dict[Path, bytes]:
    return {file: (folder / file).read_bytes() for file in course_files(folder)}


def set_due(course: Course, assignment: str, due: datetime) -> None:
    with course.gradebook() as gradebook:
        gradebook.update_or_create_assignment(assignment, duedate=due)


def extend(course: Course, assignment: str, student: str, days: float) -> datetime:
    """Give one student more time, whether or not they have handed in yet. Returns their deadline."""
    course.require_released(assignment)
    with course.gradebook() as gradebook:
        due: datetime | None = gradebook.find_assignment(assignment).duedate
        if due is None:
            raise LTIError(f"{assignment} has no deadline. Set one with `lti-course release {assignment} --due TIME`.")
        extension = timedelta(days=days)
        with gradebook.db.no_autoflush:  # nbgrader's half-built rows would draw warnings
            gradebook.update_or_create_submission(assignment, student, extension=extension or None)
    return due + extension
