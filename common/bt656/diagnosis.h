/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Says why a stream gave no frame, and what to do about it. */

#pragma once

#include "common/bt656/acquire.h"

typedef struct
{
  guint64 bytes;
  guint8 bits_set, bits_clear; /* in any of the first bytes */
  guint64 lines;
  gint samples; /* in a line, blanking included */
  guint width;
  guint field_length; /* of a field that fitted no raster */
  gboolean unaligned; /* an uncoded stream had no definite start */
  AkLayout layout;
  AkSurvey survey;
} AkFindings;

gchar *ak_diagnose (const AkFindings *findings);
