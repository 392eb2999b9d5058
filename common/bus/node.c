/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Opens device nodes. */

#include "common/bus/node.h"

#include <grp.h>
#include <sys/stat.h>

/* The group whose members may use @path, unless that is root's. */
static gchar *
permitted_group (const gchar *path)
{
  struct stat status;
  struct group entry, *found = NULL;
  gchar strings[4096];

  if (stat (path, &status) < 0 || status.st_gid == 0 ||
      !(status.st_mode & S_IRGRP))
    return NULL;
  getgrgid_r (status.st_gid, &entry, strings, sizeof strings, &found);
  return found ? g_strdup (found->gr_name) : NULL;
}

static void
set_forbidden (GError **error, const AkNodeKind *kind, const gchar *path)
{
  g_autofree gchar *group = permitted_group (path);
  g_autofree gchar *remedy = group
      ? g_strdup_printf ("Join the group '%s' and log in again", group)
      : g_strdup ("Give your user access to it, for example with a udev rule");

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_FORBIDDEN,
      "No permission to open the %s %s. %s.", kind->name, path, remedy);
}

void
ak_node_set_error (
    GError **error, const AkNodeKind *kind, const gchar *path, gint code)
{
  switch (code) {
    case ENOENT:
    case ENOTDIR:
    case ENODEV:
    case ENXIO:
      g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
          "The %s %s does not exist. %s.", kind->name, path, kind->if_missing);
      break;
    case EACCES:
    case EPERM:
      set_forbidden (error, kind, path);
      break;
    case EBUSY:
      g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_BUSY,
          "The %s %s is in use. Stop the program that has it open.", kind->name,
          path);
      break;
    case EISDIR:
    case ENOTTY:
      g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_UNSUPPORTED,
          "%s is no %s. %s.", path, kind->name, kind->if_missing);
      break;
    default:
      g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
          "Cannot open the %s %s: %s.", kind->name, path, g_strerror (code));
  }
}

gboolean
ak_node_check_name (const AkNodeKind *kind, const gchar *path, GError **error)
{
  if (path && *path)
    return TRUE;
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS, "No %s is set. %s.",
      kind->name, kind->if_missing);
  return FALSE;
}

gint
ak_node_open (
    const AkNodeKind *kind, const gchar *path, gint flags, GError **error)
{
  gint fd;

  if (!ak_node_check_name (kind, path, error))
    return -1;
  /* A FIFO or a terminal would otherwise wait here for its other end. */
  fd = open (path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
  if (fd < 0)
    ak_node_set_error (error, kind, path, errno);
  return fd;
}
