# SPDX-License-Identifier: LGPL-2.1-or-later
"""The parts of scripts/demo. Importing the package selects GStreamer's bindings."""

import gi

gi.require_version("Gst", "1.0")
gi.require_version("GstVideo", "1.0")
