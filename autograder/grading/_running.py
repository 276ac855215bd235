"""A student's process that outlives its cells, and judges that are used again."""

import time
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue

from autograder.grading._sandbox.channel import Message
from autograder.grading._sandbox.processes import Child, ChildLost, Sandbox

_GRACE_SECONDS = 1.0  # between interrupting a cell and killing its process
_PATIENCE = 6  # overruns, after which a submission gets a tenth of the time for each cell
_JUDGE_SLOWNESS = 3  # a test may take this many times as long as a student's cell
_TESTS_PER_JUDGE = 1000  # its caches grow


class StudentRun:
    """When a cell takes the process with it, a new process runs the earlier cells again and carries on."""

    def __init__(self, sandbox: Sandbox, files: dict[Path, Path], seconds: float) -> None:
        self._sandbox, self._files, self._seconds = sandbox, files, seconds
        self._child: Child | None = None
        self._survivors: list[tuple[str, str]] = []
        self._overruns = 0
        self.losses: list[str] = []
        """A sentence for each thing that had to be stopped."""

    @property
    def seconds(self) -> float:
        return self._seconds if self._overruns < _PATIENCE else self._seconds / 10

    def run(self, source: str, label: str) -> tuple[object, str | None]:
        """A cell's outputs, unchecked, and the reason if it was lost."""
        reply = self._ask({"do": "run", "source": source}, label, self.seconds)
        if not reply["lost"]:
            self._survivors.append((source, label))
        return reply.get("outputs"), reply["lost"]

    def fetch(self, names: list[str]) -> Message:
        """Encoded copies of those of `names` that have values."""
        replies = {name: self._ask({"do": "fetch", "name": name}, f"Reading {name}", self.seconds) for name in names}
        if lost := [name for name, reply in replies.items() if reply["lost"]]:
            # Functions fetched so far lived in a process that is gone.
            return self.fetch([name for name in names if name not in lost])
        return {name: reply["value"] for name, reply in replies.items() if "value" in reply}

    def call(self, request: Message, label: str, seconds: float) -> Message:
        return self._ask(request, label, seconds)

    def _ask(self, request: Message, label: str, seconds: float) -> Message:
        try:
            reply = self._alive().ask(request | {"seconds": seconds}, seconds + _GRACE_SECONDS)
            if reply.get("out_of_memory"):  # whatever filled the memory may still be holding it
                raise ChildLost("ran out of memory")
            reply["lost"] = "ran out of time" if reply.get("timed_out") else None
        except ChildLost as loss:
            self._sandbox.check()
            self.close()
            reply = {"lost": str(loss)}
        if reply["lost"]:
            self._overruns += reply["lost"] == "ran out of time"
            self.losses.append(f"{label} {reply['lost']}.")
        return reply

    def _alive(self) -> Child:
        while self._child is None:
            self._child = child = self._sandbox.start("student", self._files)
            for source, label in self._survivors:
                try:
                    child.ask({"do": "run", "source": source, "seconds": self._seconds}, self._seconds + _GRACE_SECONDS)
                except ChildLost as loss:
                    self._sandbox.check()
                    self.close()
                    self._survivors.remove((source, label))
                    self.losses.append(f"{label} {loss}.")
                    break
        return self._child

    def close(self) -> None:
        if self._child:
            self._sandbox.stop(self._child)
            self._child = None


class Judges:
    """A judge holds no student's code, so one can serve many submissions. There is one for each test in progress."""

    def __init__(self, sandbox: Sandbox, files: dict[Path, Path], seconds: float) -> None:
        self._sandbox, self._files, self._seconds = sandbox, files, seconds * _JUDGE_SLOWNESS
        self._idle: SimpleQueue[tuple[Child, int]] = SimpleQueue()

    def test(self, request: Message, student: StudentRun, label: str) -> Message:
        """Run a test, passing its calls on to the student. Together, these get the time of one cell."""
        try:
            judge, uses = self._idle.get_nowait()
        except Empty:
            judge, uses = self._sandbox.start("judge", self._files), 0
        time_left, lost = student.seconds, None
        try:
            message = judge.ask(request | {"do": "test"}, self._seconds)
            while message.get("do") == "call":
                if not lost:
                    started = time.monotonic()
                    reply = student.call(message, f"The function that {label} calls", max(time_left, 0.001))
                    time_left, lost = time_left - (time.monotonic() - started), reply["lost"]
                if not lost and time_left <= 0:
                    lost = "ran out of time"
                    student.losses.append(f"The function that {label} calls {lost}.")
                passed_on = {"error": ["RuntimeError", "RuntimeError", f"it {lost}"]} if lost else reply
                message = judge.ask(passed_on | {"serial": message["serial"], "do": "return"}, self._seconds)
        except ChildLost as loss:
            self._sandbox.check()
            message = {"points": 0.0, "fault": str(loss), "outputs": []}
        except BaseException:
            self._sandbox.stop(judge)
            raise
        if message["fault"] or uses >= _TESTS_PER_JUDGE:
            self._sandbox.stop(judge)
        else:
            self._idle.put((judge, uses + 1))
        return message

    def close(self) -> None:
        with suppress(Empty):
            while True:
                self._sandbox.stop(self._idle.get_nowait()[0])
