"""The process that works out live values, so that the web process keeps its interpreter for saving.

It reads the models from the database itself. Questions and answers are pickled over its standard input and output.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from dataclasses import dataclass
from typing import Any

import pydantic_core
import sqlalchemy as sa
from cachetools import LRUCache

from app.analysis.live.queries import LiveQuery
from app.database import Database
from app.errors import TreefallError
from app.library.schemas import LiveAnswer
from app.library.store import load_model
from app.library.tables import ModelRow
from app.settings import Settings
from app.web.engine_status import loading_failure
from app.web.errors import UnavailableError

MOST_ELEMENTS_STREAMED = 2000
_MODELS_REMEMBERED = 100
_BY_ID = ("gates", "events")


@dataclass(frozen=True)
class Question:
    model_id: str
    revision: int
    query: LiveQuery


@dataclass(frozen=True)
class Answer:
    revision: int
    whole: bytes
    """A `LiveAnswer`, as JSON."""
    complete: bool
    """Nothing was left out for lack of time."""
    since: int | None = None
    changes: bytes = b""
    """What differs from the answer for the revision `since`, as JSON."""


class ProcessEndedError(Exception):
    pass


class LiveProcess:
    """The web process's handle on the live process. Its methods block, and several threads may call them at once."""

    def __init__(self, settings: Settings) -> None:
        environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self._settings = settings
        self._sending, self._receiving = threading.Lock(), threading.Lock()

    def load(self) -> str | None:
        """Waits until it is ready. Returns why the engine did not load, if it did not."""
        try:
            failure: str | None = self._exchange(self._settings)
        except ProcessEndedError as error:
            return loading_failure(error)
        return failure

    def ask(self, question: Question) -> Answer:
        answer: Answer | Exception = self._exchange(question)
        if isinstance(answer, Exception):
            raise answer
        return answer

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def _exchange(self, message: object) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            with self._sending:
                pickle.dump(message, self._process.stdin)
                self._process.stdin.flush()
                self._receiving.acquire()  # before the next can send, so that answers are taken in order
            try:
                return pickle.load(self._process.stdout)
            finally:
                self._receiving.release()
        except (EOFError, OSError, pickle.UnpicklingError):
            raise ProcessEndedError("its process ended") from None


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the server
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a stray print cannot pass for an answer
    messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_read_until_the_server_ends, args=(messages,), daemon=True).start()

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    try:
        solver = _Solver(messages.get())
    except Exception as error:
        traceback.print_exc()
        reply(loading_failure(error))
        os._exit(1)
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)
    reply(None)
    while True:
        reply(solver.attempt(messages.get()))


def _read_until_the_server_ends(messages: queue.SimpleQueue[Any]) -> None:
    try:
        while True:
            messages.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


class _Solver:
    def __init__(self, settings: Settings) -> None:
        from app.analysis.live.values import live_values
        from app.examples import load_example

        self._live_values = live_values
        self._database = Database(settings)
        self._last: LRUCache[str, dict[str, Any]] = LRUCache(_MODELS_REMEMBERED)
        live_values(load_example("pressure-tank"), LiveQuery())  # loads the kernels that most models need

    def attempt(self, question: Question) -> Answer | Exception:
        try:
            return self._answer(question)
        except TreefallError as error:
            return error
        except sa.exc.OperationalError:
            return UnavailableError("The database is not answering. Try again shortly.")
        except MemoryError:
            return UnavailableError("The server has too little memory for this model's live values.")
        except Exception:
            return RuntimeError(f"Working out live values failed:\n{traceback.format_exc()}")

    def _answer(self, question: Question) -> Answer:
        model = self._database.call(load_model, ModelRow(id=question.model_id, revision=question.revision))
        values = LiveAnswer.model_construct(
            **dict(self._live_values(model, question.query)), revision=question.revision
        )
        complete = not values.out_of_budget
        if question.query != LiveQuery() or len(model.gates) + len(model.events) > MOST_ELEMENTS_STREAMED:
            return Answer(question.revision, values.model_dump_json().encode(), complete)
        old, new = self._last.get(question.model_id), values.model_dump(mode="json")
        self._last[question.model_id] = new
        if old is None:
            return Answer(question.revision, _encode(new), complete)
        return Answer(question.revision, _encode(new), complete, old["revision"], _encode(_changes(old, new)))


def _changes(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """The fields that differ. Of gates and events, only those that differ, with null for one that has gone."""
    changes = {field: value for field, value in new.items() if field not in _BY_ID and value != old[field]}
    for field in _BY_ID:
        changes[field] = {key: value for key, value in new[field].items() if value != old[field].get(key)}
        changes[field] |= dict.fromkeys(old[field].keys() - new[field].keys())
    return changes


def _encode(fields: dict[str, Any]) -> bytes:
    return pydantic_core.to_json(fields, inf_nan_mode="null")
