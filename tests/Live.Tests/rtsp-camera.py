"""rtsp-camera.py FILE.mp4 [PASSWORD]: plays H.264 to each viewer of /view on loopback, and prints its port."""
import sys

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstRtspServer", "1.0")
from gi.repository import GLib, Gst, GstRtspServer as Rtsp

Gst.init(None)
server = Rtsp.RTSPServer(address="127.0.0.1", service="0")
factory = Rtsp.RTSPMediaFactory()
factory.set_launch(f'( filesrc location="{sys.argv[1]}" ! qtdemux ! rtph264pay name=pay0 pt=96 )')
if len(sys.argv) > 2:
    token, auth, permissions = Rtsp.RTSPToken(), Rtsp.RTSPAuth(), Rtsp.RTSPPermissions()
    token.set_string("media.factory.role", "viewer")
    auth.add_basic(Rtsp.RTSPAuth.make_basic("viewer", sys.argv[2]), token)
    server.set_auth(auth)
    for right in "access", "construct":
        permissions.add_permission_for_role("viewer", f"media.factory.{right}", True)
    factory.set_permissions(permissions)
server.get_mount_points().add_factory("/view", factory)
server.attach(None)
print(f"port {server.get_bound_port()}.", flush=True)
GLib.MainLoop().run()
