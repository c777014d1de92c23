"""A cyclist passes two cameras every 30 s, while they, the outputs and the watch itself fail in turn."""
import json
import random
import statistics
import subprocess
import sys
import time
from datetime import datetime
from pathlib import Path

from outputs import Broker, Hub, Subscriber, Webhook
from rig import (GROUP, RATE, Watch, begin_stream, encode, ffmpeg, frames_of, free_port, incidents_in, run, serve,
                 sleep_until)

CYCLE = 30
FAULTS = ["rtsp drops", "rtsp stalls", "rtsp resizes", "relay restarts", "http drops", "http stalls", "http jumps",
          "broker restarts", "broker restarts", "broker denies", "hub restarts", "webhook refuses", "webhook hangs",
          "webhook dawdles", "webhook throttles", "webhook vanishes", "webhook redirects", "stdout fills"]
KILLS = 3


class FaultyCamera:
    """Its clock runs whether or not anyone watches. Its second form holds the same frames at another size or time."""

    def __init__(self, forms):
        self.forms, self.form, self.fault, self.shown = forms, 0, None, set()
        self.start, self.started = time.monotonic(), time.time()
        self.url = serve(self.answer)

    def answer(self, request):
        if self.fault == "drops":
            return request.send_error(503)
        begin_stream(request)
        first = (int((time.monotonic() - self.start) * RATE) // GROUP + 1) * GROUP
        for number in range(first, len(self.forms[0])):
            sleep_until(self.start + number / RATE)
            if self.fault:
                return time.sleep(12 if self.fault == "stalls" else 0)
            if number % GROUP == 0:
                frames = self.forms[self.form]
            request.wfile.write(frames[number])
            self.shown.add(number)

    def passes(self, alarm):
        """The clock time of each that was shown unbroken from 3 s before its alarm in the file until 3 s after."""
        times = (k * CYCLE + alarm for k in range(len(self.forms[0]) // (RATE * CYCLE)))
        return [self.started + at for at in times
                if self.shown.issuperset(range(int(RATE * (at - 3)), int(RATE * (at + 3))))]


class Relay:
    """A real RTSP server in front of a camera."""

    def __init__(self, camera):
        self.port, self.camera = free_port(), camera
        self.url = f"rtsp://127.0.0.1:{self.port}/view"
        self.start()

    def start(self):
        script = Path(__file__).with_name("rtsp-relay.py")
        self.process = subprocess.Popen(["/usr/bin/python3", script, str(self.port), self.camera.url, str(RATE)])

    def stop(self):
        self.process.kill()
        self.process.wait()


def film(ped2, work, cycles):
    """The two forms of the RTSP camera, and the two of the HTTP one."""
    clips = ["-i", ped2 / "train/Train004.mp4", "-i", ped2 / "test/Test002.mp4"]
    bare, wrapped = [], []
    for size in ("540:360", "360:240"):
        encode(work / "cycle.mp4", *clips, "-filter_complex", f"[0]trim=duration=12[a];[a][1]concat,scale={size}",
               "-t", CYCLE)
        ffmpeg("-i", work / "cycle.mp4", "-c", "copy", work / "cycle.h264")
        bare.insert(0, [len(frame).to_bytes(4, "big") + frame for frame in frames_of(work / "cycle.h264")] * cycles)
    for offset in (0, 500):
        ffmpeg("-stream_loop", cycles - 1, "-i", work / "cycle.mp4", "-c", "copy", "-output_ts_offset", offset,
               work / "long.ts")
        wrapped.append(frames_of(work / "long.ts"))
    return bare, wrapped


def inject(fault, seconds, parts):
    name, what = fault.split()
    part = parts[name]
    if what in ("resizes", "jumps"):
        part.form = 1 - part.form
    elif what == "restarts":
        part.stop()
        time.sleep(seconds)
        part.start()
    elif what == "denies":
        part.allow("homeassistant/#", "shapewatch/availability", "shapewatch/http/#")
        time.sleep(seconds)
        part.allow("#")
    elif what == "fills":
        part.fill_output(seconds)
    else:
        part.fault = what
        time.sleep(seconds)
        part.fault = None


def kill_in_an_incident(watch):
    heard = len(watch.starts())
    watch.until(lambda: len(watch.starts()) > heard)
    time.sleep(3.5)
    watch.kill()
    watch.start()


def measure(ped2, model, work, minutes=30):
    cycles = 60 * minutes // CYCLE
    forms = film(ped2, work, cycles)
    alarm = next(at for at in incidents_in(work / "cycle.mp4", model, work) if at > 15)  # After the cut.
    broker, webhook = Broker(work), Webhook()
    listeners = {"an MQTT subscriber with a lasting session": Subscriber(broker),
                 "one that acts as Home Assistant does": (hub := Hub(broker)), "the webhook": webhook}
    cameras = {name: FaultyCamera(own) for name, own in zip(("rtsp", "http"), forms)}
    relay, start = Relay(cameras["rtsp"]), cameras["rtsp"].start
    watch = Watch(work / "faults", model, {"rtsp": relay.url, "http": cameras["http"].url},
                  mqtt={"url": broker.url}, webhooks=[{"url": webhook.url}])
    parts = {**cameras, "relay": relay, "broker": broker, "hub": hub, "webhook": webhook, "stdout": watch}
    dice, usage, plan = random.Random(0), [], []
    while len(plan) < cycles - KILLS - 3:
        plan += dice.sample(FAULTS, len(FAULTS))
    plan = plan[:cycles - KILLS - 3]
    try:
        # First, so that memory is measured in one process.
        for _ in range(KILLS):
            kill_in_an_incident(watch)
        for i, fault in enumerate(plan):
            sleep_until(start + (KILLS + 1 + i + dice.uniform(0, 0.7)) * CYCLE)
            usage.append(watch.usage())
            inject(fault, dice.uniform(8, 22), parts)
        sleep_until(start + cycles * CYCLE + 30)
    finally:
        status, has_strays = watch.stop()
        broker.stop()
        relay.stop()
        print("".join(watch.warnings), file=sys.stderr)

    report_passes(f"{minutes} minutes with {len(plan) + KILLS} faults", watch, cameras, alarm)
    report_messages({"standard output": [message for _, message in watch.said],
                     **{name: listener.heard for name, listener in listeners.items()}})
    print(f"| Requests to the webhook before its `Retry-After` | {webhook.too_soon} | none |")
    report_incidents(work / "faults", listeners["an MQTT subscriber with a lasting session"].snapshots)
    fifth = max(1, len(usage) // 5)
    early, late = (list(map(statistics.median, zip(*part))) for part in (usage[fifth:2 * fifth], usage[-fifth:]))
    print(f"| Memory and handles, in the second fifth and the last | {early[0]:.0f} and {late[0]:.0f} MB; "
          f"{early[1]:.0f} and {late[1]:.0f} | flat |")
    print(f"| Exit status, and processes left | {status}; {'some' if has_strays else 'none'} | 0; none |")


def report_passes(title, watch, cameras, alarm):
    heard = [(start["camera"], datetime.fromisoformat(start["time"][:19] + "+00:00").timestamp())
             for _, start in watch.starts()]
    cells = []
    for name, camera in cameras.items():
        passes = camera.passes(alarm)
        told = sum(any(who == name and -3 < when - at < 8 for who, when in heard) for at in passes)
        cells.append(f"{told} of {len(passes)}")
    print(f"| {title}: passes told, of those shown over RTSP and over HTTP | {' and '.join(cells)} | all |")


def report_messages(outputs):
    """Order counts within a camera, by each message's first arrival."""
    lines = {name: [(message["camera"], json.dumps(message)) for message in heard] for name, heard in outputs.items()}
    said = list(dict.fromkeys(line for own in lines.values() for line in own))
    for name, own in lines.items():
        places = [said.index(line) for line in dict.fromkeys(own)]
        late = sum(any(before > place and said[before][0] == said[place][0] for before in places[:i])
                   for i, place in enumerate(places))
        print(f"| Messages that reached {name} | {len(places)} of {len(said)}; {len(own) - len(places)} repeats, "
              f"{late} out of order | all |")


def report_incidents(output, snapshots):
    ends = {path.parent: json.loads(path.read_text()) for path in output.glob("incidents/*/incident.json")}
    whole = {folder for folder, end in ends.items() if "duration" in end and (folder / "clip.mp4").exists()
             and float(run("ffprobe", "-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0",
                           folder / "clip.mp4")) > end["clipLead"] - 0.2}
    killed = {folder for folder, end in ends.items() if end.get("interrupted")}
    print(f"| Incidents with a duration and a clip that reaches the alarm, of all and of those cut short by a kill | "
          f"{len(whole)} of {len(ends)} and {len(whole & killed)} of {len(killed)} | all |")
    print(f"| Snapshots that passed the broker's limit of 8,000 bytes, with repeats after its restarts | {snapshots} | "
          f"{len(ends)} or more |")
