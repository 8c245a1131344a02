"""The `gadid` command. This module imports next to nothing, so that Ctrl-C is handled early."""

import errno
import io
import os
import signal
import sys

INTERRUPTED = 128 + signal.SIGINT


class _Interruption:
    """Remembers a Ctrl-C, which a library that is being imported may hide or turn into an error."""

    def __init__(self) -> None:
        self.has_come = False
        # A job in the background is told to ignore it.
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._stop)
            sys.unraisablehook = self._unraisable

    def _stop(self, *_: object) -> None:
        self.has_come = True
        raise KeyboardInterrupt

    def _unraisable(self, report: "sys.UnraisableHookArgs") -> None:
        """In a destructor, Python would print the traceback and go on."""
        if report.exc_type is not KeyboardInterrupt:
            sys.__unraisablehook__(report)
            return
        self.tell()
        os._exit(INTERRUPTED)

    def tell(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        print("\ngadid was interrupted, and did not finish.", file=sys.stderr, flush=True)


def main() -> None:
    interruption = _Interruption()
    try:
        _run()
    except BaseException:
        if not interruption.has_come:
            raise
        interruption.tell()
        sys.exit(INTERRUPTED)


def _run() -> None:
    # Names come in any script, whatever the locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # The matrices are small, and a pool of threads would only slow them.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    from gadid.cli.commands import app
    from gadid.core.errors import GadidError
    from gadid.runner.job import ERROR_PREFIX

    try:
        try:
            app()
        finally:
            _flush()
    except GadidError as error:
        sys.exit(f"{ERROR_PREFIX}{error}")
    except BrokenPipeError:  # Such as `| head`, which has all that it wants.
        sys.exit(1)
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            problem = f"Cannot write {error.filename or 'the output'}: {error.strerror}"
            sys.exit(f"{ERROR_PREFIX}{problem}. Make room on the disk, and run this again.")
        sys.exit(f"{ERROR_PREFIX}{error}. Check that the path exists and that you may use it.")


def _flush() -> None:
    """A short table is still in the buffer. If that cannot be written, Python must not retry."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
