"""The real `lti-course present`."""

import contextlib
import tempfile

from tests.support.servers import LTI_COURSE, free_port, serving


@contextlib.contextmanager
def presenting(course=None):
    """Yield the address of the menu for a course folder's demos, or for the packaged ones."""
    port = free_port()
    command = [LTI_COURSE, "present", "--no-browser", "--port", port]
    with tempfile.TemporaryDirectory() as elsewhere, serving(command, port, cwd=course or elsewhere):
        yield f"http://127.0.0.1:{port}"
