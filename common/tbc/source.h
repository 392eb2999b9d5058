/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The part of the reader that deals with a file's companions. It checks the
 * metadata against the samples and keeps what can be trusted, reads the chroma
 * file, and collects the warnings. */

#pragma once

#include "common/tbc/layout.h"

/* Each of these is reported once. */
typedef enum
{
  AK_TBC_FAULT_METADATA,
  AK_TBC_FAULT_LEVELS,
  AK_TBC_FAULT_ENTRY,
  AK_TBC_FAULT_FIELD_ORDER,
  AK_TBC_FAULT_LONE_FIELD,
  AK_TBC_FAULT_CHROMA,
  AK_TBC_FAULT_START,
  AK_TBC_FAULT_LEADER,
  AK_TBC_FAULT_SLIP,
  AK_TBC_FAULT_FIELD_SYNC,
  AK_TBC_FAULT_END,
} AkTbcFault;

typedef struct
{
  AkTbcMetadata *metadata; /* or NULL */
  FILE *chroma; /* or NULL */
  guint reported; /* a bit for each AkTbcFault */
  GQueue warnings;
} AkTbcSource;

void ak_tbc_source_clear (AkTbcSource *source);

void ak_tbc_source_warn (AkTbcSource *source, AkTbcFault fault,
    const gchar *format, ...) G_GNUC_PRINTF (3, 4);

/* The system that the metadata alone gives, or NULL. */
const AkTbcSystem *ak_tbc_source_get_system (const AkTbcSource *source);

/* Settles the layout, and drops metadata that is another file's. @probe may be
 * NULL if the source has a system. */
AkTbcLayout ak_tbc_source_make_layout (
    AkTbcSource *source, const AkTbcProbe *probe);

/* How many fields have an entry in the metadata. */
gint64 ak_tbc_source_count_fields (const AkTbcSource *source);

/* What the metadata says of the field at @offset. Its entries are for fields at
 * multiples of their size, so nothing is known of any other. */
AkTbcFieldInfo ak_tbc_source_read_field (
    AkTbcSource *source, const AkTbcSystem *system, gint64 offset);

/* Reads from the chroma file. What it lacks is filled with no colour. */
void ak_tbc_source_read_chroma (
    AkTbcSource *source, gint64 offset, guint16 *samples, gsize count);

/* Whether there is a chroma file, and it has just @size bytes. */
gboolean ak_tbc_source_chroma_has_size (AkTbcSource *source, gint64 size);

/* Checks that a file of @size bytes, with fields from @origin on, is whole. */
void ak_tbc_source_check_end (
    AkTbcSource *source, const AkTbcSystem *system, gint64 origin, gint64 size);
