"""Records a live member from a thread, so that no disk can hold up or stop the robot."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from time import monotonic, sleep, time
from typing import Any

from attrs import evolve

from teamrt.record import folder
from teamrt.record.entries import Event, Member, Run
from teamrt.record.writer import FLUSH_PERIOD, RecordingWriter

__all__ = ["Recorder", "recording"]

_log = logging.getLogger(__name__)

_QUEUE_LENGTH = 500
_PARTS_IN_CAP = 8
_FLUSHES_PER_PRUNING = 4
_CLOSING_PATIENCE = 2.0
_GATHERING = 0.1  # s; entries written in a row cost less than one at each wake-up


@contextmanager
def recording(member: Member, now: float) -> Iterator["Recorder"]:
    """A recorder as the member's settings ask; `now` is on the member's clock."""
    recorder = Recorder(Run((member,), member.settings, origin=now, started=time()))
    try:
        yield recorder
    finally:
        recorder.close()


class Recorder:
    """Call it with each cycle's, or each plan's, inputs and output. That only queues them."""

    def __init__(self, run: Run) -> None:
        self._run = run
        (self._member,) = run.members
        self._settings = self._member.settings.record
        self._queue: SimpleQueue[tuple[int, Any, Any] | None] = SimpleQueue()
        self._offered = self._written = 0
        self._warned = False
        #: False once recording has stopped, for whatever reason.
        self.active = self._settings.enabled
        self._thread = Thread(target=self._work, name="recorder", daemon=True)
        if self.active:
            self._thread.start()

    def __call__(self, given: object, output: object) -> None:
        if self.active and self._queue.qsize() < _QUEUE_LENGTH:
            self._queue.put((self._offered, given, output))
        self._offered += 1

    def close(self) -> None:
        """Writes what is queued, but does not wait for a disk that hangs."""
        if self._thread.is_alive():
            self._queue.put(None)
            self._thread.join(_CLOSING_PATIENCE)

    def _work(self) -> None:
        try:
            self._settings.path.mkdir(parents=True, exist_ok=True)
            path, run = folder.first_path(self._settings.path, self._run), self._run
            while self._write_part(folder.part_path(path, run.part), run):
                run = evolve(run, part=run.part + 1)
        except OSError as error:
            where = error.filename or self._settings.path
            _log.error("recording has stopped, play goes on: %s: %s", where, error.strerror)
        finally:
            self.active = False

    def _write_part(self, path: Path, run: Run) -> bool:
        """Until the file is large enough, and another must follow, or the recorder is closed."""
        folder.prune(self._settings)
        folder.check_free_space(self._settings)
        with folder.create(path) as file:
            _log.info("recording to %s", path)
            writer = RecordingWriter(file, run)
            try:
                return self._fill(writer)
            finally:
                with suppress(OSError):  # the file opens without its index too
                    writer.finish()
                    os.fsync(file.fileno())

    def _fill(self, writer: RecordingWriter) -> bool:
        while True:
            for _ in range(_FLUSHES_PER_PRUNING):
                if not self._write_until(writer, monotonic() + FLUSH_PERIOD):
                    return False
                writer.sync()
                folder.check_free_space(self._settings)
                if writer.size > self._settings.max_size * folder.MB / _PARTS_IN_CAP:
                    return True
            if not folder.prune(self._settings):
                return True  # once closed, this file can go too

    def _write_until(self, writer: RecordingWriter, deadline: float) -> bool:
        while (left := deadline - monotonic()) > 0:
            try:
                entry = self._queue.get(timeout=left)
            except Empty:
                break
            if entry is None:
                return False
            self._write(writer, *entry)
            # Even a sleep of 0 hands over the interpreter: the wheels wait for one entry at most.
            sleep(min(left, _GATHERING) if self._queue.empty() else 0)
        return True

    def _write(self, writer: RecordingWriter, sequence: int, given: Any, output: Any) -> None:
        write = writer.orders if self._member.is_coach else writer.cycle
        try:
            write(self._member, sequence, given, output)
        except (TypeError, ValueError, AttributeError) as error:
            self._warn(f"a value cannot be recorded: {error.__cause__ or error}")
            return
        if lost := sequence - self._written:
            writer.note(
                Event(given.now, "fault", f"The recording lacks {lost} entries before this")
            )
            self._warn("the disk is too slow, so the recording has gaps")
        self._written = sequence + 1

    def _warn(self, problem: str) -> None:
        if not self._warned:
            self._warned = True
            _log.warning("%s", problem)
