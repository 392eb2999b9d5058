/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The names of a .tbc file's companions. */

#include "common/tbc/companions.h"

#include <errno.h>
#include <stdlib.h>

/* A name is the file's own with @infix before its extension and @suffix after.
 */
typedef struct
{
  AkTbcCompanion companion;
  const gchar *infix;
  gboolean keeps_extension;
  const gchar *suffix;
} Naming;

static const Naming namings[] = {
  { AK_TBC_METADATA_FILE, "", TRUE, ".json" },
  { AK_TBC_METADATA_FILE, "", FALSE, ".tbc.json" },
  { AK_TBC_CHROMA_FILE, "_chroma", TRUE, "" },
};

static gchar *
find_beside (const gchar *path, AkTbcCompanion companion)
{
  const gchar *dot = strrchr (path, '.');
  const gchar *extension = dot && !strchr (dot, G_DIR_SEPARATOR) ? dot : "";
  g_autofree gchar *stem = g_strndup (path, strlen (path) - strlen (extension));

  for (guint i = 0; i < G_N_ELEMENTS (namings); i++) {
    const Naming *naming = &namings[i];
    g_autofree gchar *name = g_strconcat (stem, naming->infix,
        naming->keeps_extension ? extension : "", naming->suffix, NULL);

    if (naming->companion == companion &&
        g_file_test (name, G_FILE_TEST_EXISTS))
      return g_steal_pointer (&name);
  }
  return NULL;
}

gchar *
ak_tbc_companion_find (const gchar *path, AkTbcCompanion companion)
{
  gchar *found = find_beside (path, companion), *target;

  if (found)
    return found;
  /* A link's companions may be beside its target. */
  target = realpath (path, NULL);
  if (target)
    found = find_beside (target, companion);
  free (target);
  return found;
}

FILE *
ak_tbc_companion_open (const gchar *path, GError **error)
{
  FILE *file;

  if (g_file_test (path, G_FILE_TEST_EXISTS) &&
      !g_file_test (path, G_FILE_TEST_IS_REGULAR)) {
    g_set_error_literal (
        error, G_FILE_ERROR, G_FILE_ERROR_INVAL, "It is not a regular file");
    return NULL;
  }
  file = fopen (path, "rbe");
  if (!file) {
    gint code = errno;

    g_set_error_literal (
        error, G_FILE_ERROR, g_file_error_from_errno (code), g_strerror (code));
  }
  return file;
}
