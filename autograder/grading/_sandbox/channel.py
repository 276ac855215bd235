"""Messages between processes, as one line of JSON each."""

import json
from contextlib import suppress
from typing import IO, Any

Message = dict[str, Any]

MAX_MESSAGE_BYTES = 64 * 2**20


class Channel:
    """One end of a conversation. Any failure of the other end, nonsense included, is an EOFError."""

    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._reader = reader
        self._writer = writer

    def send(self, message: Message) -> None:
        try:
            self._writer.write(json.dumps(message).encode() + b"\n")
            self._writer.flush()
        except (OSError, ValueError, RecursionError) as error:
            raise EOFError from error

    def receive(self) -> Message:
        try:
            message = json.loads(self._reader.readline(MAX_MESSAGE_BYTES))
        except (OSError, ValueError, RecursionError) as error:
            raise EOFError from error
        if not isinstance(message, dict):
            raise EOFError
        return message

    def close(self) -> None:
        for stream in (self._writer, self._reader):
            with suppress(OSError):
                stream.close()
