/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What akdeccontrol does to the v4l2src upstream of it, beyond negotiating. */

#pragma once

#include <gst/gst.h>

/* The v4l2src whose frames reach @sinkpad unchanged, or NULL. */
GstElement *gst_ak_v4l2src_find (GstPad *sinkpad);

/* Makes @source give up waiting for a frame, so that it acts on a reconfigure
 * event. The element with @sinkpad and @srcpad hides this from downstream.
 * Returns FALSE, and does nothing, if that element is busy with a buffer. */
gboolean gst_ak_v4l2src_interrupt (
    GstElement *source, GstPad *sinkpad, GstPad *srcpad);
