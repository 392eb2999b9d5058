/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps the v4l2src upstream of akdeccontrol in step with the chip.
 *
 * The element's answer to a caps query makes v4l2src choose the chip's size and
 * scan. v4l2src then stops streaming, if it was, and emits "prepare-format",
 * which is the moment to set the port up. After a change of norm, a reconfigure
 * event makes all that happen again.
 *
 * All of it holds for a port that has the kernel module. Any other V4L2 device
 * is only asked for the chip's format, and keeps its caps. With no v4l2src
 * upstream, the calls change nothing. */

#pragma once

#include "common/camera/port.h"
#include "gst/chip/gstakchip.h"

#include <gst/base/gstbasetransform.h>

typedef struct
{
  GstBaseTransform *element;
  GstAkChip *chip;

  /* Constant while data flows. */
  GstElement *source; /* v4l2src, or NULL */
  gchar *video; /* its node */
  AkCameraPort *port; /* NULL for any other V4L2 device */
  gulong handler;
  gboolean named_bus; /* i2c-device was taken from the device tree */

  /* Guarded by the element's object lock. */
  AkChipFormat format; /* to be captured; it has no raster while stopped */
  gboolean required; /* @format is that of a @port, not just a wish */

  /* Of the streaming thread. */
  gboolean has_new_caps; /* the element sets this; no buffer has had them yet */
  GstClockTime stretched_until; /* a running time, or 0 */

  /* Atomic. */
  gint failed; /* an error has been posted */
  gint changed; /* no buffer has passed in @format yet */
} GstAkCamera;

/* Call this before v4l2src opens its node, to explain why that will fail. Like
 * the next, it posts an error when it returns FALSE. */
gboolean gst_ak_camera_check (GstAkCamera *camera);

/* Starts the chip. With v4l2src upstream, it then waits until the chip has
 * locked or has had time to, and sets the port up. */
gboolean gst_ak_camera_start (GstAkCamera *camera);
void gst_ak_camera_stop (GstAkCamera *camera);

/* Which of the @allowed caps upstream is to send. */
GstCaps *gst_ak_camera_choose_caps (GstAkCamera *camera, GstCaps *allowed);

/* For GstBaseTransform's function of this name. */
GstCaps *gst_ak_camera_transform_caps (
    GstAkCamera *camera, GstPadDirection direction, GstCaps *caps);

/* Call this for each @buffer, which has the input @caps. It starts to
 * renegotiate when the chip's format has changed. A buffer that was captured in
 * the old format gives GST_BASE_TRANSFORM_FLOW_DROPPED. */
GstFlowReturn gst_ak_camera_follow (GstAkCamera *camera,
    const AkSessionState *state, const GstCaps *caps, GstBuffer *buffer);

/* Call this from any thread when the norm may have changed. It restarts a
 * receiver that delivers no buffer while it is set to the wrong norm. */
void gst_ak_camera_watch_for_stall (GstAkCamera *camera);
