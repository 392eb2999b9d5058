/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A depth-first search through the media controller's ioctls. */

#include "common/camera/route.h"

#include "common/bus/node.h"

#include <linux/media.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

/* No receiver has this many stages. The limit ends a loop in the graph. */
#define MAX_STAGES 8

typedef struct media_entity_desc Entity;
typedef struct media_link_desc Link;

typedef struct
{
  gint fd;
  dev_t goal;
  GArray *stages;
} Search;

static const AkNodeKind media_node = { "media controller",
  "Check that the receiver's driver is loaded" };

dev_t
ak_device_number (const gchar *path)
{
  struct stat status;

  return stat (path, &status) == 0 && S_ISCHR (status.st_mode) ? status.st_rdev
                                                               : 0;
}

static dev_t
number_of (const Entity *entity)
{
  return makedev (entity->dev.major, entity->dev.minor);
}

static gchar *
node_of (const Entity *entity)
{
  g_autofree gchar *link = g_strdup_printf (
      "/sys/dev/char/%u:%u", entity->dev.major, entity->dev.minor);
  g_autofree gchar *folder = g_file_read_link (link, NULL);

  return folder ? g_strconcat ("/dev", strrchr (folder, '/'), NULL) : NULL;
}

static gboolean
get_entity (gint fd, guint32 id, Entity *entity)
{
  *entity = (Entity){ .id = id };
  return ioctl (fd, MEDIA_IOC_ENUM_ENTITIES, entity) == 0;
}

static gboolean
find_entity (gint fd, dev_t number, Entity *entity)
{
  entity->id = 0;
  while (get_entity (fd, entity->id | MEDIA_ENT_ID_FLAG_NEXT, entity))
    if (number_of (entity) == number)
      return TRUE;
  return FALSE;
}

/* NOLINTBEGIN(*.Malloc): the analyzer does not know g_auto. */
/* Looks for the goal downstream of @entity, which the video enters by
 * @sink_pad. On success, the stages after the first have been prepended. */
static gboolean
search_from ( // NOLINT(misc-no-recursion)
    Search *search, const Entity *entity, guint sink_pad, guint depth)
{
  g_autofree Link *links = g_new0 (Link, entity->links + 1);
  struct media_links_enum request = { .entity = entity->id, .links = links };
  Entity next;

  if (number_of (entity) == search->goal)
    return TRUE;
  if (depth > MAX_STAGES ||
      ioctl (search->fd, MEDIA_IOC_ENUM_LINKS, &request) < 0)
    return FALSE;

  for (const Link *link = links; link < links + entity->links; link++) {
    if (!(link->flags & MEDIA_LNK_FL_ENABLED) ||
        !get_entity (search->fd, link->sink.entity, &next) ||
        !search_from (search, &next, link->sink.index, depth + 1))
      continue;
    if (depth > 0) {
      AkRouteStage stage = { node_of (entity), sink_pad, link->source.index };

      g_array_prepend_val (search->stages, stage);
    }
    return TRUE;
  }
  return FALSE;
}
/* NOLINTEND(*.Malloc) */

static void
clear_stage (gpointer stage)
{
  g_free (((AkRouteStage *) stage)->subdev);
}

GArray *
ak_route_find (
    const gchar *media, const gchar *from, const gchar *to, GError **error)
{
  g_autoptr (GArray) stages = g_array_new (FALSE, FALSE, sizeof (AkRouteStage));
  Search search = { .goal = ak_device_number (to), .stages = stages };
  Entity first;
  gboolean found;

  g_array_set_clear_func (stages, clear_stage);
  if (!media || !from)
    return g_steal_pointer (&stages);
  search.fd = ak_node_open (&media_node, media, O_RDONLY, error);
  if (search.fd < 0)
    return NULL;
  found = find_entity (search.fd, ak_device_number (from), &first) &&
      search_from (&search, &first, 0, 0);
  close (search.fd);

  if (found)
    return g_steal_pointer (&stages);
  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
      "No enabled links lead from the decoder to %s. List them with 'media-ctl "
      "-d %s -p', and enable them with its option -l.",
      to, media);
  return NULL;
}
