/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Writes one field's caption pairs as a Scenarist (SCC) file.
 *
 * A line of the file is a drop-frame time code and the pairs of the frames from
 * then on. Padding and XDS are left out. Each command that changes the screen
 * starts a line, because some readers time everything by its line. */

#pragma once

#include "common/text/pair.h"

typedef struct
{
  AkTextSink sink;
  guint field;
  AkPairSorter sorter;
  GString *line; /* that is not yet sent */
  gint64 line_time, end_time;
  gint64 next_slot; /* the first frame, at 29.97 a second, without a pair */
  gboolean has_header;
  guint64 n_pairs;
} AkSccWriter;

void ak_scc_writer_init (AkSccWriter *writer, guint field, AkTextSink sink);
void ak_scc_writer_clear (AkSccWriter *writer);
void ak_scc_writer_push (AkSccWriter *writer, const AkTextFrame *frame);

/* Sends the line that is held. */
void ak_scc_writer_drain (AkSccWriter *writer);
