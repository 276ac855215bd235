"""Where the course that comes with the package is, in a checkout and in an installed wheel alike."""

from pathlib import Path

# The packages lie side by side in both. Importing `course` instead could find a user's own folder of that name.
PACKAGES = Path(__file__).resolve().parent.parent
COURSE = PACKAGES / "course"
# The folder that has pyproject.toml and binder/.
REPOSITORY = COURSE / "repository" if (COURSE / "repository").is_dir() else PACKAGES


def course_files(folder: Path) -> list[Path]:
    """The files under a folder, relative to it, without hidden files, checkpoints and bytecode."""
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return sorted(
        file for file in files if not any(part.startswith(".") or part == "__pycache__" for part in file.parts)
    )
