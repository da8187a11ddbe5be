"""Runs command lines in a CPRA process that stays warm, and ends with this one."""

import atexit
import json
import os
import subprocess
import threading
from queue import Empty, SimpleQueue
from typing import IO, Any, Callable, NamedTuple, Optional, Sequence, cast

PROTOCOL = 1

# Java has this long to end by itself, once its input has.
PATIENCE_SECONDS = 2

# On some platforms, a wait without a limit would not see Ctrl-C.
POLL_SECONDS = 0.2


class PipeError(RuntimeError):
    """The process has ended, or does not speak the protocol."""


class Reply(NamedTuple):
    """A command's exit status, standard output and standard error."""

    status: int
    out: str
    err: str


class Pipe:
    """One process, which runs one command at a time."""

    def __init__(self, executable: str) -> None:
        # In a session of its own, so that Ctrl-C reaches only Python, which passes it on.
        self.process = subprocess.Popen(
            [executable, "pipe"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
        )
        self._requests = cast(IO[bytes], self.process.stdin)
        self._messages: SimpleQueue[Optional[dict[str, Any]]] = SimpleQueue()
        self._turn = threading.Lock()
        # No Ctrl-C can tear a message that a thread of its own reads.
        threading.Thread(target=self._listen, daemon=True).start()
        try:
            hello = self._next()
            if hello.get("protocol") != PROTOCOL:
                raise PipeError(f"{executable} speaks another protocol than version {PROTOCOL}")
        except BaseException:
            self.close()
            raise
        self.version = str(hello["version"])

    def _listen(self) -> None:
        replies = cast(IO[bytes], self.process.stdout)
        with replies, open(replies.fileno(), "rb", closefd=False) as lines:
            for line in lines:
                # The JVM may print notes of its own.
                if line.startswith(b'{"') and line.endswith(b"\n"):
                    self._messages.put(json.loads(line))
        self._messages.put(None)

    def _next(self) -> dict[str, Any]:
        while True:
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except Empty:
                continue
            if message is None:
                raise PipeError(f"CPRA has ended, with the status {self.process.wait()}")
            return message

    def _send(self, line: str) -> None:
        rest = (line + "\n").encode()
        try:
            while rest:
                rest = rest[self._requests.write(rest):]
        except BrokenPipeError as error:
            raise PipeError(f"CPRA has ended, with the status {self.process.wait()}") from error

    def run(self, words: Sequence[str], log: Callable[[str], object] = len) -> Reply:
        """Ctrl-C asks the command for its answer so far. A second one ends the process."""
        with self._turn:
            try:
                self._send(json.dumps(list(words)))
                return self._await(log)
            except BaseException:
                self.close()
                raise

    def _await(self, log: Callable[[str], object]) -> Reply:
        err: list[str] = []
        is_stopping = False
        while True:
            try:
                message = self._next()
                if "status" in message:
                    return Reply(message["status"], message["out"], "".join(err))
                err.append(message.get("err", ""))
                log(err[-1])
            except KeyboardInterrupt:
                if is_stopping:
                    raise
                is_stopping = True
                self._send("stop")

    def release(self) -> None:
        """Lets go of the process, which ends once nobody holds its input."""
        self._requests.close()

    def close(self) -> None:
        self.release()
        try:
            self.process.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


_pipes: dict[str, Pipe] = {}
_starting = threading.Lock()


def shared(executable: str) -> Pipe:
    """The process of that launcher, which is started if it is not running."""
    with _starting:
        if executable not in _pipes or _pipes[executable].process.poll() is not None:
            _pipes[executable] = Pipe(executable)
        return _pipes[executable]


@atexit.register
def _close_all() -> None:
    while _pipes:
        _pipes.popitem()[1].close()


def _leave_to_parent() -> None:
    """A forked child starts processes of its own."""
    global _starting
    _starting = threading.Lock()
    while _pipes:
        _pipes.popitem()[1].release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
