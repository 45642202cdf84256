"""Stand-ins on loopback for what surrounds the gateway."""

import contextlib
import socket
import socketserver
import struct
import threading
from collections.abc import Iterator, Mapping
from http.server import BaseHTTPRequestHandler, HTTPServer


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def _serving(server: socketserver.BaseServer) -> Iterator[None]:
    with server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield
        finally:
            server.shutdown()


def echo_service(name: str, address: str, port: int) -> contextlib.AbstractContextManager[None]:
    """Answers every GET with its own name and the path that it was asked for."""

    class Echo(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.send_response(200)
            self.end_headers()
            self.wfile.write(f"{name} {self.path}".encode())

    return _serving(HTTPServer((address, port), Echo))


@contextlib.contextmanager
def name_server(addresses: Mapping[str, str]) -> Iterator[int]:
    """Answers queries for an IPv4 address (RFC 1035) from a mapping that may change, and yields its port."""

    class Answer(socketserver.DatagramRequestHandler):
        def handle(self) -> None:
            query = self.rfile.read()
            identifier, question = query[:2], query[12:]
            first_label = question[1 : 1 + question[0]].decode()
            header = identifier + struct.pack("!5H", 0x8180, 1, 1, 0, 0)
            # The name is a pointer to the question's. Like Docker's answers, it may be cached for ten minutes.
            record = struct.pack("!3HIH", 0xC00C, 1, 1, 600, 4) + socket.inet_aton(addresses[first_label])
            self.wfile.write(header + question + record)

    server = socketserver.UDPServer(("127.0.0.1", 0), Answer)
    with _serving(server):
        yield server.server_address[1]
