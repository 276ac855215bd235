"""The real `lti-course present`."""

import contextlib

from tests.support.servers import LTI_COURSE, free_port, serving


@contextlib.contextmanager
def presenting(course):
    """Yield the address of the menu for a course folder's demos."""
    port = free_port()
    command = [LTI_COURSE, "present", "--no-browser", "--port", port]
    with serving(command, port, cwd=course):
        yield f"http://127.0.0.1:{port}"
