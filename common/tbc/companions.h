/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds and opens the files that go with a .tbc file: its metadata, and a
 * tape's chroma. */

#pragma once

#include <glib.h>
#include <stdio.h>

typedef enum
{
  AK_TBC_METADATA_FILE,
  AK_TBC_CHROMA_FILE,
  AK_TBC_N_COMPANIONS
} AkTbcCompanion;

/* The path of the @companion that is beside the file at @path, or NULL. */
gchar *ak_tbc_companion_find (const gchar *path, AkTbcCompanion companion);

/* Fails for anything but a regular file, since companions are read out of
 * order, and opening a pipe could wait for ever. */
FILE *ak_tbc_companion_open (const gchar *path, GError **error);
