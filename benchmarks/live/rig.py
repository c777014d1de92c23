"""What the measurements share: footage, a camera on loopback, and the watch under test."""
import contextlib
import json
import os
import signal
import socket
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHAPEWATCH = os.environ.get("SHAPEWATCH", ROOT / "shapewatch")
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
    """A stream's bytes, cut at its frames. In MPEG-TS, a keyframe takes the two tables before it along."""
    listing = run("ffprobe", "-v", "error", "-select_streams", "v", "-show_entries", "packet=pos,flags", "-of", "json",
                  path)
    tables = 376 if Path(path).suffix == ".ts" else 0
    starts = [int(packet["pos"]) - tables * ("K" in packet["flags"]) for packet in json.loads(listing)["packets"]]
    data = Path(path).read_bytes()
    return [data[start:end] for start, end in zip(starts, [*starts[1:], len(data)])]


def incidents_in(clip, model, work):
    found = json.loads(run(SHAPEWATCH, "detect", clip, "-m", model, "-o", work / clip.stem, "--json"))
    return sorted(incident["start"] for incident in found["incidents"])


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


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


class Watch:
    """`shapewatch watch` on some cameras, with all that it says and when."""

    def __init__(self, folder, model, urls, **outputs):
        cameras = [{"name": name, "source": url, "model": str(model)} for name, url in urls.items()]
        self.config = folder.with_suffix(".yaml")
        self.config.write_text(json.dumps({"output": str(folder), "cameras": cameras, **outputs}))
        self.said, self.warnings, self.reading = [], [], threading.Lock()

        # When it is full, a write fails at once, as it does on a full disk.
        lines, self.output = os.pipe()
        os.set_blocking(self.output, False)
        in_background(lambda: self.read(open(lines)))
        self.start()

    def start(self):
        self.process = subprocess.Popen([SHAPEWATCH, "watch", "--config", self.config], text=True,
                                        start_new_session=True, stdout=self.output, stderr=subprocess.PIPE)
        in_background(lambda: self.warnings.extend(self.process.stderr))

    def read(self, lines):
        for line in lines:
            with self.reading:
                if line.strip():
                    self.said.append((time.monotonic(), json.loads(line)))

    def fill_output(self, seconds):
        with self.reading:
            for _ in range(2):  # The reader takes one more block before it waits.
                with contextlib.suppress(BlockingIOError):
                    while True:
                        os.write(self.output, b"\n")
                time.sleep(0.1)
            time.sleep(seconds)

    def kill(self):
        """With its encoders, so that none can finish its clip."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def until(self, is_so):
        deadline = time.monotonic() + 600
        while not is_so():
            if self.process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The watch has stopped: {self.warnings[-5:]}")
            time.sleep(0.05)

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
