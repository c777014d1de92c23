"""A webhook, a broker and its subscribers on loopback, each of which can be made to fail."""
import json
import os
import shutil
import signal
import socket
import subprocess
import threading
import time

from rig import free_port, in_background, run, serve


class Webhook:
    STATUSES = {"refuses": 503, "vanishes": 404, "throttles": 429, "redirects": 307}
    RETRY_AFTER = 12

    def __init__(self):
        self.heard, self.fault, self.rests_until, self.too_soon = [], None, 0, 0
        self.url = serve(self.answer)

    def answer(self, request):
        body, fault = request.rfile.read(int(request.headers["Content-Length"])), self.fault
        self.too_soon += time.monotonic() < self.rests_until
        if fault == "hangs":
            return time.sleep(45)
        status = 200 if request.path == "/moved" else self.STATUSES.get(fault, 200)
        if status == 200:
            self.heard.append(json.loads(body))
            time.sleep(9 if fault == "dawdles" else 0)
        elif status == 429:
            self.rests_until = time.monotonic() + self.RETRY_AFTER
        request.send_response(status)
        if header := {429: ("Retry-After", self.RETRY_AFTER), 307: ("Location", "/moved")}.get(status):
            request.send_header(*header)
        request.send_header("Content-Length", "0")
        request.end_headers()


class Broker:
    """Mosquitto, with a limit on packets that every snapshot is over."""

    def __init__(self, folder):
        self.port, self.config, self.acl = free_port(), folder / "mosquitto.conf", folder / "acl"
        self.acl.write_text("topic #\n")
        self.config.write_text(f"user {run('id', '-un')}listener {self.port} 127.0.0.1\nallow_anonymous true\n"
                               f"persistence true\npersistence_location {folder}/\n"
                               f"acl_file {self.acl}\nmax_packet_size 8000\n")
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.start()

    def start(self):
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        self.process = subprocess.Popen([program, "-c", self.config], stderr=subprocess.DEVNULL)

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def allow(self, *topics):
        """Everything may still be read."""
        self.acl.write_text("topic read #\n" + "".join(f"topic {topic}\n" for topic in topics))
        self.process.send_signal(signal.SIGHUP)


def field(text):
    return len(text).to_bytes(2, "big") + text.encode()


class Subscriber:
    """Speaks MQTT 3.1.1, at QoS 1. The broker keeps its session across restarts."""

    # The flags of CONNECT, and what follows the client's id.
    FLAGS, WILL, RECONNECT = 0, b"", 0.2

    def __init__(self, broker):
        self.port, self.heard, self.snapshots, self.is_stopped = broker.port, [], 0, False
        self.subscribed = threading.Event()
        in_background(self.listen)
        self.subscribed.wait()

    def listen(self):
        while True:
            try:
                if not self.is_stopped:
                    with socket.create_connection(("127.0.0.1", self.port)) as self.link:
                        self.converse(self.link.makefile("rb"))
            except (OSError, IndexError):
                pass
            time.sleep(self.RECONNECT)

    def send(self, kind, body):
        self.link.sendall(bytes([kind, len(body)]) + body)

    def converse(self, incoming):
        self.send(0x10, field("MQTT") + bytes([4, self.FLAGS, 0, 0]) + field(type(self).__name__) + self.WILL)
        self.send(0x82, b"\0\1" + b"".join(field(f"shapewatch/+/{name}") + b"\1" for name in ("events", "snapshot")))
        while True:
            kind, length, shift, more = incoming.read(1)[0] >> 4, 0, 0, True
            while more:
                digit = incoming.read(1)[0]
                length, shift, more = length | (digit & 127) << shift, shift + 7, digit > 127
            body = incoming.read(length)
            if kind == 9:
                self.on_subscribed()
            elif kind == 3:
                after = 2 + int.from_bytes(body[:2], "big")
                if body[:after].endswith(b"events"):
                    self.heard.append(json.loads(body[after + 2:]))
                else:
                    self.snapshots += body[after + 2:].startswith(b"\xff\xd8")
                self.send(0x40, body[after:after + 2])

    def on_subscribed(self):
        self.subscribed.set()


class Hub(Subscriber):
    """Acts as Home Assistant does: a clean session, a will, a try every 10 s, and its birth 5 s after subscribing."""

    STATUS = "homeassistant/status"
    FLAGS, WILL, RECONNECT = 0b110, field(STATUS) + field("offline"), 10

    def on_subscribed(self):
        super().on_subscribed()
        in_background(self.announce)

    def announce(self):
        time.sleep(5)
        try:
            self.send(0x30, field(self.STATUS) + b"online")
        except OSError:
            pass

    def stop(self):
        self.is_stopped = True
        try:
            self.link.shutdown(socket.SHUT_RDWR)
        except OSError:
            pass

    def start(self):
        self.is_stopped = False
