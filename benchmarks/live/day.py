"""A day of footage through one `watch`, as fast as it takes it, to see whether its memory grows."""
import os
import shutil
import statistics
import sys
import time

from outputs import Broker, Webhook
from rig import Watch, ffmpeg, run

HOURS = 24

# Half the usual rate, so that the day takes half as long.
RATE = 5


def film(ped2, path):
    """The cyclist, and then the training clips. Returns the seconds."""
    clips = [ped2 / "test/Test002.mp4", *sorted((ped2 / "train").glob("*.mp4"))]
    listing = path.with_suffix(".txt")
    listing.write_text("".join(f"file '{clip}'\n" for clip in clips))
    ffmpeg("-f", "concat", "-safe", 0, "-i", listing, "-vf", f"fps={RATE}", "-preset", "veryfast", "-crf", 18,
           "-tune", "fastdecode", "-pix_fmt", "yuv420p", path)
    return float(run("ffprobe", "-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0", path))


def measure(ped2, model, work):
    """A recorder's folder is read no faster than it is analysed, so its clock can run ahead of the real one."""
    seconds, folder, began = film(ped2, work / "segment.mp4"), work / "recorder", time.time()
    folder.mkdir()
    broker, webhook = Broker(work), Webhook()
    watch = Watch(work / "day", model, {"gate": str(folder)}, max_megabytes=100,
                  mqtt={"url": broker.url}, webhooks=[{"url": webhook.url}])

    def record(number):
        shutil.copyfile(work / "segment.mp4", work / "next")
        os.utime(work / "next", (began + number * seconds,) * 2)
        (work / "next").rename(folder / f"{number + 1:04}.mp4")
        (folder / f"{number - 3:04}.mp4").unlink(missing_ok=True)

    usage = [[] for _ in range(HOURS)]
    try:
        watch.until(lambda: watch.warnings)
        record(0)
        for number in range(int(HOURS * 3600 / seconds) + 1):
            heard = len(watch.starts())
            record(number + 1)
            watch.until(lambda: any(start["streamTime"] >= number * seconds for _, start in watch.starts()[heard:]))
            usage[int(number * seconds / 3600)].append(watch.usage())
            print(f"{number * seconds / 3600:.1f} h: %.0f MB, %d handles" % watch.usage(), file=sys.stderr)
    finally:
        watch.stop()
        broker.stop()
    hours = (1, 6, 12, 18, 24)
    megabytes, handles = zip(*(map(statistics.median, zip(*usage[hour - 1])) for hour in hours))
    print(f"| A simulated day with {len(watch.starts())} incidents: median memory in hours {listed(hours)} | "
          f"{listed(megabytes)} MB | flat |")
    print(f"| Its open handles in those hours | {listed(handles)} | flat |")


def listed(numbers):
    return ", ".join(f"{number:.0f}" for number in numbers)
