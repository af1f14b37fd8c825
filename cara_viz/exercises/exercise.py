"""An exercise, and the outcome of trying an answer on it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cara_viz.exercises.judging import Unanswered, Wrong
from cara_viz.problems import checks
from cara_viz.run import Run
from cara_viz.showing import show


@dataclass(frozen=True, repr=False)
class Note:
    """Text that a notebook shows as Markdown."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


@dataclass(frozen=True, repr=False)
class Outcome:
    """Whether an answer `passed`, why, and maybe `runs` that set it beside the right one."""

    passed: bool
    message: str
    runs: tuple[Run, ...] = ()

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self.message

    def _ipython_display_(self) -> None:
        from IPython.display import display

        print(self.message)
        if self.runs:
            display(show(*self.runs))  # type: ignore[no-untyped-call]


@dataclass(frozen=True, repr=False, eq=False)
class Exercise:
    """A question with its check. Showing it gives away nothing but the question.

    Attributes:
        hints: From a nudge to nearly the answer.
        solution: An answer that passes.
        explanation: Why it is right.
    """

    name: str
    question: str
    hints: tuple[str, ...]
    solution: Any
    explanation: str
    judge: Callable[[Any], None]
    """Raises `Wrong` for a wrong answer."""

    def hint(self, number: int = 1) -> Note:
        """One hint; the first is number 1."""
        checks.count(number, "The hint's number", least=1, most=len(self.hints))
        return Note(f"**Hint {number} of {len(self.hints)}.** {self.hints[number - 1]}")

    def worked(self) -> Note:
        """The solution, with the reasoning."""
        solution = self.solution
        code = inspect.getsource(solution) if inspect.isfunction(solution) else f"{solution!r}\n"
        return Note(f"{self.explanation}\n\n```python\n{code}```")

    def check(self, answer: object) -> Outcome:
        """Judge `answer`. No answer, however broken, raises an error."""
        ask = f'cv.EXERCISES["{self.name}"]'
        try:
            if answer is None or answer is Ellipsis:
                raise Unanswered
            self.judge(answer)
        except Unanswered:
            return Outcome(False, f"Not answered yet. If you are stuck, try {ask}.hint(1).")
        except Wrong as wrong:
            return Outcome(False, f"✗ {wrong}\nFor help, try {ask}.hint(1).", wrong.runs)
        return Outcome(True, f"✓ Right. To compare with ours, see {ask}.worked().")

    def __repr__(self) -> str:
        return f"{self.name}: {self.question}"

    def _repr_markdown_(self) -> str:
        return self.question
