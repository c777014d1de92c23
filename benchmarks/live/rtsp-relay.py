"""rtsp-relay.py PORT URL RATE: GStreamer's RTSP server on loopback, which gives each viewer of /view the H.264 at URL.

There, each frame follows its length in four bytes.
"""
import itertools
import sys
import threading
import urllib.request

import gi

gi.require_versions({"Gst": "1.0", "GstRtspServer": "1.0"})
from gi.repository import GLib, Gst, GstRtspServer

PORT, URL, RATE = sys.argv[1], sys.argv[2], int(sys.argv[3])


def relay(source, ended):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(URL) as stream:
            for number in itertools.count():
                frame = stream.read(int.from_bytes(stream.read(4), "big"))
                if not frame or ended.is_set():
                    break
                buffer = Gst.Buffer.new_wrapped(frame)
                buffer.pts = buffer.dts = number * Gst.SECOND // RATE
                source.emit("push-buffer", buffer)
    except OSError:
        pass
    source.emit("end-of-stream")


def begin(_, media):
    ended = threading.Event()
    media.connect("unprepared", lambda _: ended.set())
    threading.Thread(target=relay, args=(media.get_element().get_by_name("source"), ended), daemon=True).start()


Gst.init(None)
factory = GstRtspServer.RTSPMediaFactory()
factory.set_launch("( appsrc name=source format=time caps=video/x-h264,stream-format=byte-stream,alignment=au"
                   " ! rtph264pay name=pay0 )")
factory.connect("media-configure", begin)
server = GstRtspServer.RTSPServer(address="127.0.0.1", service=PORT)
server.get_mount_points().add_factory("/view", factory)
server.attach(None)
GLib.MainLoop().run()
