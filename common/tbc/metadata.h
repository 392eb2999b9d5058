/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the .tbc.json file of ld-decode, vhs-decode and their tools, old and
 * new. A field's entry is parsed when it is asked for, so memory stays small.
 * Any member may be missing or of the wrong type. */

#pragma once

#include "common/tbc/system.h"

#include <stdio.h>

/* Numbers are NAN where the file has none. */
typedef struct
{
  gboolean is_present;
  gboolean has_unknown_system;
  const AkTbcSystem *system; /* NULL unless a known one is named */
  gdouble width, height; /* of a field */
  gdouble blanking, black, white;
  gdouble burst_start; /* a column */
  gdouble n_fields;
  gboolean is_subcarrier_locked;
} AkTbcParameters;

typedef struct
{
  gint row; /* from 0 */
  gdouble start, end; /* columns */
} AkTbcDropout;

/* All zeros stands for a field of which nothing is known. */
typedef struct
{
  AkTbcParity parity;
  gboolean is_padding; /* it stands in for a field that was lost */
  GArray *dropouts; /* of AkTbcDropout, or NULL */
} AkTbcFieldInfo;

typedef struct AkTbcMetadata AkTbcMetadata;

/* Takes over @file, which must be seekable. */
AkTbcMetadata *ak_tbc_metadata_new (FILE *file);
void ak_tbc_metadata_free (AkTbcMetadata *metadata);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkTbcMetadata, ak_tbc_metadata_free)

const AkTbcParameters *ak_tbc_metadata_get_parameters (
    const AkTbcMetadata *metadata);

/* How many fields have an entry. */
gint64 ak_tbc_metadata_count_fields (const AkTbcMetadata *metadata);

/* FALSE if the document breaks off. */
gboolean ak_tbc_metadata_is_complete (const AkTbcMetadata *metadata);

/* Fills in @info for the field at @index, from 0, which must have an entry.
 * Returns FALSE if that is damaged; @info then has what could be read. */
gboolean ak_tbc_metadata_read_field (AkTbcMetadata *metadata, gint64 index,
    const AkTbcSystem *system, AkTbcFieldInfo *info);

void ak_tbc_field_info_clear (AkTbcFieldInfo *info);
