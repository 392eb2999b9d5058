/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What a user asks of a chip: the settings that can change while it runs. */

#pragma once

#include "common/decoder/settings.h"

typedef struct
{
  gchar *field;
  gchar *value; /* a number in any of C's bases, true or false */
} AkAssignment;

typedef struct
{
  AkSettings settings;
  gchar *input; /* NULL for the first that can carry the norm */
  AkSize size;
  GArray *assignments; /* applied last; NULL, or constant once it is here */
} AkChipConfig;

/* An empty array of AkAssignment, which owns their strings. */
GArray *ak_assignments_new (void);

/* @to is zeroed, or holds an earlier copy. */
void ak_chip_config_copy (AkChipConfig *to, const AkChipConfig *from);
void ak_chip_config_clear (AkChipConfig *config);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AkChipConfig, ak_chip_config_clear)
