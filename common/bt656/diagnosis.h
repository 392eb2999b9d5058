/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Says why a stream gave no frame, and what to do about it. */

#pragma once

#include "common/bt656/acquire.h"

/* What the parser met since its last frame. */
typedef struct
{
  guint64 bytes, blank_bytes;
  guint8 bits_set, bits_clear; /* in any of the first bytes */
  guint surveyed, text, hex; /* of those: all, printable, and in a hex dump */
  guint64 lines;
  gint samples; /* in a line, blanking included */
  guint width;
  guint field_length; /* of a field that fitted no raster */
  guint too_tall, tall_fields; /* rows beyond the limit, and how often seen */
  gboolean unaligned; /* an uncoded stream had no definite start */
  AkLayout layout;
  AkChannelChoice channel;
  AkSurvey survey;
} AkFindings;

/* Notes what kind of bytes the stream starts with. It keeps only so many. */
void ak_findings_add_bytes (
    AkFindings *findings, const guint8 *data, gsize size);

/* Whether to give up on a file that has shown this, rather than read on. */
gboolean ak_findings_are_final (const AkFindings *findings);

/* One or two sentences on the cause, and one on the remedy. */
gchar *ak_diagnose (const AkFindings *findings);
