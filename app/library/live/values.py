"""Live values, worked out once for a revision and shared by all who ask the same."""

import asyncio
import contextlib
import logging
from dataclasses import dataclass, replace

from cachetools import LRUCache

from app.analysis.live.queries import LiveQuery
from app.library.live.process import Answer, LiveProcess, ProcessEndedError, Question
from app.settings import Settings
from app.web.engine_status import EngineStatus
from app.web.errors import UnavailableError

log = logging.getLogger(__name__)

_KEPT_BYTES = 16 << 20
_RETRY_SECONDS = 30
_LOOK_SECONDS = 1
_ASKED_AT_ONCE = 2
"""The process has its next question at hand, and so is not idle while a busy web process takes an answer."""

Key = tuple[str, str, int | None]  # the model, the query, and the revision if no later one will do


@dataclass
class _Task:
    question: Question
    answer: asyncio.Future[Answer | Exception]


class LiveValuesService:
    """Questions wait in a line. One that is still waiting when its model is edited moves on to the new revision."""

    def __init__(self, settings: Settings, status: EngineStatus) -> None:
        self._settings, self.status = settings, status
        self._kept: LRUCache[Key, Answer] = LRUCache(_KEPT_BYTES, getsizeof=_charged_bytes)
        self._waiting: dict[Key, _Task] = {}
        self._under_way: dict[Key, _Task] = {}
        self._asked = asyncio.Event()

    async def answer(self, question: Question, *, or_later: bool) -> Answer:
        key = (question.model_id, question.query.model_dump_json(), None if or_later else question.revision)
        if (kept := self._kept.get(key)) and kept.revision >= question.revision:
            return kept
        task = self._under_way.get(key)
        if task is None or task.question.revision < question.revision:
            task = self._waiting.setdefault(key, _Task(question, asyncio.get_running_loop().create_future()))
            task.question = replace(question, revision=max(question.revision, task.question.revision))
            self._asked.set()
        answer = await asyncio.shield(task.answer)  # one who leaves does not take it from the others
        if isinstance(answer, Exception):
            raise answer
        return answer

    async def of_whole_model(self, model_id: str, revision: int) -> Answer:
        return await self.answer(Question(model_id, revision, LiveQuery()), or_later=True)

    async def run(self) -> None:
        """Keeps a process going, until it is cancelled."""
        while True:
            process = LiveProcess(self._settings)
            try:
                failure = await asyncio.to_thread(process.load)
                self.status.report("live values", failure)
                if failure is None:
                    await asyncio.gather(*(self._serve(process) for _ in range(_ASKED_AT_ONCE)))
                    log.warning("The process for live values ended. Another takes its place")
            finally:
                process.kill()
            if failure:
                for task in self._waiting.values():
                    task.answer.set_result(UnavailableError(failure))
                self._waiting.clear()
                await asyncio.sleep(_RETRY_SECONDS)

    async def _serve(self, process: LiveProcess) -> None:
        while process.is_alive():
            key = next((each for each in self._waiting if each not in self._under_way), None)
            if key is None:
                self._asked.clear()
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(_LOOK_SECONDS):
                        await self._asked.wait()
                continue
            task = self._under_way[key] = self._waiting.pop(key)
            try:
                self._kept[key] = await asyncio.to_thread(process.ask, task.question)
                task.answer.set_result(self._kept[key])
            except ProcessEndedError:
                task.answer.set_result(UnavailableError("Working out the values was interrupted. Try again."))
                process.kill()
                self._asked.set()  # so that the other asker sees it too
                return
            except Exception as error:
                task.answer.set_result(error)
            finally:
                del self._under_way[key]


def _charged_bytes(answer: Answer) -> int:
    """An answer that is larger than the whole cache is kept too, but alone."""
    return min(len(answer.whole) + len(answer.changes) + 4096, _KEPT_BYTES)
