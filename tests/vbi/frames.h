/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds frames for vbiextract, and reads what it attaches. */

#pragma once

#include "tests/support/check.h"
#include "tests/vbi/lines.h"

#include <gst/video/video.h>

#define NONE (-1)

typedef struct
{
  GstHarness *harness;
  GstBus *bus;
  GstVideoInfo info;
  GRand *rand;
  /* The next frame's lines, or its rows. Black again after each frame. */
  guint8 luma[AK_MAX_LINES + 1][AK_WIDTH];
  /* With a raster, the lines ride in a meta, as from bt656parse. */
  const AkRaster *raster;
  AkScan scan;
  guint crop; /* samples left out at each side of a row */
  GstBuffer *out; /* the last frame that came out */
} Rig;

/* Frames of rows, with @fields in their caps. */
Rig *rig_new_rows (
    const gchar *format, guint width, guint height, const gchar *fields);
Rig *rig_new_lines (AkScan scan);
void rig_free (Rig *rig);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Rig, rig_free)

/* Returns the samples, for further wear. */
guint8 *rig_draw (Rig *rig, guint place, AkVbiService service, guint16 word);
GstBuffer *rig_take_frame (Rig *rig);
void rig_push (Rig *rig, GstBuffer *frame);
void rig_step (Rig *rig);

/* Of the last frame: the fields of its AkVbiMeta or NULL, one of its words or
 * NONE, and its caption metas in hexadecimal. */
const GstStructure *rig_fields (Rig *rig);
gint rig_word (Rig *rig, const gchar *name);
gchar *rig_captions (Rig *rig);

/* A field of bytes in that meta. @size is 0 if it is absent. */
const guint8 *rig_bytes (Rig *rig, const gchar *name, gsize *size);

/* A field of the `stats` property, or NONE. */
gdouble rig_stat (Rig *rig, const gchar *name);

#define assert_captions(rig, expected) \
  G_STMT_START \
  { \
    g_autofree gchar *captions = rig_captions (rig); \
    assert_equals_string (captions, expected); \
  } \
  G_STMT_END

#define assert_pairs(rig, first, second) \
  G_STMT_START \
  { \
    assert_equals_int (rig_word (rig, "cc1"), first); \
    assert_equals_int (rig_word (rig, "cc2"), second); \
  } \
  G_STMT_END
