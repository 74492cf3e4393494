"""Exit codes."""

from mcdpp.analysis import Compromise
from mcdpp.model import Result

EXIT_BAD_INPUT = 2
EXIT_NO_ROUTING = 3
EXIT_UNDECIDED = 4
EXIT_AUDIT_FAILED = 5


def exit_code(answer: Result | Compromise) -> int:
    if answer.routes or (isinstance(answer, Result) and answer.status == "optimal"):
        return 0
    proved = answer.status == "infeasible" if isinstance(answer, Result) else answer.proved
    return EXIT_NO_ROUTING if proved else EXIT_UNDECIDED
