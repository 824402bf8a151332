"""Serves the page, to this computer alone."""

import logging
import secrets
import socket
import threading
import webbrowser
from pathlib import Path

from waitress.server import create_server

from reportgen.base import limits
from reportgen.base.findings import refusal
from reportgen.base.messages import sentence
from reportgen.base.places import Place
from reportgen.page.app import make_app
from reportgen.page.folder import Folder
from reportgen.page.guards import LOOPBACK
from reportgen.page.session import Session


def serve(path: Path, port: int, with_browser: bool) -> None:
    """Until Ctrl+C. With the port 0, the system picks a free one."""
    try:
        # Not waitress's own socket: on Windows that would share a port which is in use.
        listener = socket.create_server((LOOPBACK, port))
    except OSError as fault:
        raise refusal("port", Place(flag="--port"), port=port, reason=fault.strerror) from None
    with listener:
        session = Session(Folder(path))
        port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
        most = limits.UPLOAD_BYTES * 2  # so that the page can itself refuse most that are too large
        server = create_server(
            make_app(session, key, port),
            sockets=[listener],
            ident="reportgen",
            threads=8,
            max_request_body_size=most,
            # What overflowed would go to a temporary file, outside the folder.
            inbuf_overflow=most,
            outbuf_overflow=most,
        )
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        address = f"http://{LOOPBACK}:{port}/{key}/"
        print(sentence("page-open", folder=Place.of_path(session.folder.path)))
        print(address)
        print(sentence("page-stop"), flush=True)
        threading.Thread(target=session.read_ahead, daemon=True).start()
        if with_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
