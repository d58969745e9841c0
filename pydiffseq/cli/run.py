"""One run of the command: its output, its worker processes and its exit status so far."""

from collections.abc import Callable, Iterable
from functools import partial

from .output.terminal import Terminal
from .output.writer import Output
from .parallel import Parallel
from .status import SAME, TROUBLE


class Run:
    """What every command needs in order to write its output and report trouble."""

    def __init__(self, terminal: Terminal) -> None:
        self.output = Output(terminal, terminal.environment)
        # While it waits for a worker, this shows what is drawn and notices if the reader leaves.
        self.parallel = Parallel(while_waiting=partial(self.output.wait_for_input, None, 0))
        self.status = SAME
        self.current = ""  # This names the files being handled, for a message.

    def fail(self, message: str) -> None:
        """Report trouble on standard error, and make the exit status 2."""
        self.status = TROUBLE
        self.output.complain(message)

    def write(self, pieces: Callable[[], Iterable[str | bytes]], resumes: bool = False) -> bool:
        """Write what `pieces()` yields, and report any trouble. Return False if the reader left.

        With `resumes`, `pieces` is called again after a MemoryError, so that only the file being
        handled is lost.
        """
        try:
            while True:
                try:
                    self.output.write_all(pieces())
                    return True
                except MemoryError:
                    pass  # The memory is free only once the exception is gone.
                self.fail(f"{self.current}: out of memory")
                if not resumes:
                    return True
        except BrokenPipeError:
            return False
        except OSError as error:
            self.fail(f"{error.filename or 'standard output'}: {error.strerror}")
            return True
        except KeyboardInterrupt:
            self.parallel.close()
            self.output.note_interruption()
            raise
        finally:
            # Workers hold the pager's pipe open, so they must end before we wait for the pager.
            self.parallel.close()
            self.output.close()
