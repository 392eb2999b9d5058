/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What vbidec's files share. */

#pragma once

#include "common/text/decoder.h"
#include "common/text/program.h"
#include "gst/vbidec/gstvbidec.h"
#include "gst/vbidec/gstvbideccontainer.h"

struct _GstVbiDec
{
  GstElement parent;
  GstPad *sinkpad, *srcpad;

  /* Under the object lock. */
  AkTextSettings settings;
  gboolean settings_changed;

  /* The streaming thread's. */
  AkTextFormat format;
  GstVbiDecContainer container;
  AkTextDecoder *decoder; /* NULL until the caps are agreed */
  AkProgramReader *program;
  GstSegment segment; /* upstream's */
  GstClockTime frame_duration; /* by the caps */
  GstClockTime position; /* the end of the last frame, in stream time */
  GstClockTime sent_until; /* the end of the last buffer or gap, likewise */
  gboolean interleaves; /* the setting that the decoder has */
  gboolean has_found_text; /* before the last flush */
  GstFlowReturn flow; /* of the buffers that the present frame has caused */
};

void gst_vbi_dec_install_properties (GObjectClass *klass);
