"""A camera, a webhook, a broker and a subscriber on loopback, each of which can be made to fail."""
import json
import os
import shutil
import socket
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

SHAPEWATCH = Path(__file__).resolve().parents[2] / "shapewatch"
RATE = 10
GROUP = 10


def run(*command):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout


def ffmpeg(*arguments):
    run("ffmpeg", "-nostdin", "-v", "error", "-y", *arguments)


def encode(target, *arguments):
    """As a camera does: no B-frames, and a keyframe every second."""
    ffmpeg(*arguments, "-r", RATE, "-c:v", "libx264", "-preset", "veryfast", "-crf", 18, "-pix_fmt", "yuv420p",
           "-bf", 0, "-g", GROUP, "-sc_threshold", 0, target)


def frames_of(path):
    """An MPEG-TS file's bytes, cut at its frames. A keyframe takes the two tables before it along."""
    listing = run("ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", "packet=pos,flags", "-of", "json",
                  path)
    starts = [int(packet["pos"]) - (376 if "K" in packet["flags"] else 0) for packet in json.loads(listing)["packets"]]
    data = Path(path).read_bytes()
    return [data[start:end] for start, end in zip(starts, [*starts[1:], len(data)])]


def in_background(work):
    threading.Thread(target=work, daemon=True).start()


def serve(answer):
    """Returns the address of a server that hands each request to a function."""
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            try:
                answer(self)
            except OSError:
                pass

        do_POST = do_GET

        def log_message(self, *_):
            pass

    class Server(ThreadingHTTPServer):
        request_queue_size = 64

    server = Server(("127.0.0.1", 0), Handler)
    in_background(server.serve_forever)
    return f"http://127.0.0.1:{server.server_port}/"


def begin_stream(request):
    request.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    request.send_response(200)
    request.send_header("Content-Type", "video/mp2t")
    request.end_headers()


def sleep_until(moment):
    time.sleep(max(0, moment - time.monotonic()))


class Camera:
    """Shows each of some clips once, in real time, to one connection after another."""

    def __init__(self, *clips):
        self.clips, self.sent = clips, []
        self.ended = threading.Event()
        self.url = serve(self.answer)

    def answer(self, request):
        if len(self.sent) == len(self.clips):
            return request.send_error(404)
        frames, start = self.clips[len(self.sent)], time.monotonic()
        self.sent.append(sent := [])
        try:
            begin_stream(request)
            for number, frame in enumerate(frames):
                sleep_until(start + number / RATE)
                sent.append(time.monotonic())
                request.wfile.write(frame)
        finally:
            if len(self.sent) == len(self.clips):
                self.ended.set()

    def showing(self, moment):
        """Which clip it had last begun by then."""
        return sum(sent[0] <= moment for sent in self.sent) - 1


class Webhook:
    def __init__(self):
        self.heard, self.fault = [], None
        self.url = serve(self.answer)

    def answer(self, request):
        body = request.rfile.read(int(request.headers["Content-Length"]))
        if self.fault == "hangs":
            return time.sleep(15)
        if not self.fault:
            self.heard.append(json.loads(body))
        request.send_response(503 if self.fault else 200)
        request.send_header("Content-Length", "0")
        request.end_headers()


class Broker:
    """Mosquitto, and a subscriber whose session it keeps across restarts."""

    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.config, self.heard = folder / "mosquitto.conf", []
        self.config.write_text(f"user {run('id', '-un')}listener {self.port} 127.0.0.1\nallow_anonymous true\n"
                               f"persistence true\npersistence_location {folder}/\n")
        self.start()
        self.subscribed = threading.Event()
        in_background(self.listen)
        self.subscribed.wait()

    def start(self):
        program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin")
        self.process = subprocess.Popen([program, "-c", self.config], stderr=subprocess.DEVNULL)

    def stop(self):
        self.process.terminate()
        self.process.wait()

    def listen(self):
        while True:
            try:
                with socket.create_connection(("127.0.0.1", self.port)) as link:
                    self.converse(link, link.makefile("rb"))
            except (OSError, IndexError):
                time.sleep(0.2)

    def converse(self, link, incoming):
        """MQTT 3.1.1: connect without a clean session, subscribe at QoS 1, and acknowledge each message."""
        topic = b"shapewatch/+/events"
        for kind, body in [(0x10, b"\0\4MQTT\4\0\0\0\0\3rig"), (0x82, bytes([0, 1, 0, len(topic), *topic, 1]))]:
            link.sendall(bytes([kind, len(body)]) + body)
        while True:
            kind, length, shift, more = incoming.read(1)[0] >> 4, 0, 0, True
            while more:
                digit = incoming.read(1)[0]
                length, shift, more = length | (digit & 127) << shift, shift + 7, digit > 127
            body = incoming.read(length)
            if kind == 9:
                self.subscribed.set()
            elif kind == 3:
                after = 2 + int.from_bytes(body[:2], "big")
                self.heard.append(json.loads(body[after + 2:]))
                link.sendall(b"\x40\2" + body[after:after + 2])


class Watch:
    """`shapewatch watch` on some cameras, with all that it says and when."""

    def __init__(self, folder, model, urls, **outputs):
        cameras = [{"name": name, "source": url, "model": str(model)} for name, url in urls.items()]
        config = folder.with_suffix(".yaml")
        config.write_text(json.dumps({"output": str(folder), "cameras": cameras, **outputs}))
        self.process = subprocess.Popen([SHAPEWATCH, "watch", "--config", config], text=True, start_new_session=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.said, self.warnings = [], []
        in_background(lambda: self.said.extend((time.monotonic(), json.loads(line)) for line in self.process.stdout))
        in_background(lambda: self.warnings.extend(self.process.stderr))

    def starts(self):
        return [(when, message) for when, message in self.said if message["type"] == "start"]

    def dropped(self):
        return sum(int(line.split()[-1]) for line in self.warnings if "frames dropped" in line)

    def usage(self):
        """Megabytes resident, and open handles."""
        proc = Path(f"/proc/{self.process.pid}")
        pages = int((proc / "statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGESIZE") / 1e6, len(list((proc / "fd").iterdir()))

    def stop(self):
        """Returns the exit status, and whether any of its processes is left."""
        self.process.terminate()
        status = self.process.wait()
        time.sleep(1)
        try:
            os.killpg(self.process.pid, 0)
            return status, True
        except ProcessLookupError:
            return status, False
