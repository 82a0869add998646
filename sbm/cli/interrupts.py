"""Leave at the first Ctrl-C, whatever the process is doing."""

import signal
import socket
import time
from threading import Thread

from sbm.early_interrupt import leave

GRACE_SECONDS = 0.5


def exit_on_interrupt() -> None:
    """From now on, Ctrl-C removes any unfinished file and ends the process.

    Python would wait for running kernels and solvers, and numba turns a KeyboardInterrupt into
    other errors. The main thread hears no signal inside a kernel, so another one listens too.
    """

    def listen() -> None:
        if bytes([signal.SIGINT]) in iter(lambda: heard.recv(1), b""):
            time.sleep(GRACE_SECONDS)
            leave()

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a background job ignores it
        heard, told = socket.socketpair()
        told.setblocking(False)
        signal.set_wakeup_fd(told.detach())
        signal.signal(signal.SIGINT, leave)
        Thread(target=listen, daemon=True).start()
