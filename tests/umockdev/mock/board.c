/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The test bed and its log. */

#include "tests/umockdev/mock/board.h"

#include <unistd.h>

typedef struct
{
  gint64 time;
  gchar text[24];
} Event;

typedef struct
{
  MockHandler handler;
  gpointer user_data;
} Node;

GRecMutex mock_lock;
static UMockdevTestbed *testbed;
static GArray *events;

void
mock_set_up (void)
{
  testbed = umockdev_testbed_new ();
  fail_unless (umockdev_in_mock_environment (), "run under umockdev-wrapper");
  events = g_array_new (FALSE, FALSE, sizeof (Event));
  mock_i2c_add ();
  mock_gpio_add ();
  mock_spi_add ();
}

void
mock_tear_down (void)
{
  fail_unless_equals_int (mock_gpio_count_requested (), 0);
  g_clear_object (&testbed);
  g_clear_pointer (&events, g_array_unref);
}

void
mock_log (const gchar *format, ...)
{
  MOCK_LOCKED;
  Event event = { g_get_monotonic_time () };
  va_list args;

  va_start (args, format);
  g_vsnprintf (event.text, sizeof event.text, format, args);
  va_end (args);
  g_array_append_val (events, event);
}

gchar *
mock_events (const gchar *pattern)
{
  MOCK_LOCKED;
  GString *list = g_string_new (NULL);

  for (guint i = 0; i < events->len; i++) {
    const gchar *text = g_array_index (events, Event, i).text;

    if (g_pattern_match_simple (pattern, text))
      g_string_append_printf (list, "%s%s", list->len ? " " : "", text);
  }
  return g_string_free (list, FALSE);
}

gint64
mock_time_of (const gchar *pattern, gint64 since)
{
  MOCK_LOCKED;

  for (guint i = 0; i < events->len; i++) {
    const Event *event = &g_array_index (events, Event, i);

    if (event->time >= since && g_pattern_match_simple (pattern, event->text))
      return event->time;
  }
  fail ("no '%s' in the log", pattern);
  return 0;
}

void
mock_clear_log (void)
{
  MOCK_LOCKED;

  g_array_set_size (events, 0);
}

void
mock_assert_log (const gchar *pattern)
{
  MOCK_LOCKED;
  g_autofree gchar *log = mock_events ("*");

  fail_unless (g_pattern_match_simple (pattern, log),
      "the log is '%.1500s', not '%s'", log, pattern);
  mock_clear_log ();
}

/* Where @path lies in the test bed, with its folder made. */
static gchar *
prepare (const gchar *path)
{
  g_autofree gchar *root = umockdev_testbed_get_root_dir (testbed);
  gchar *real = g_build_filename (root, path, NULL);
  g_autofree gchar *folder = g_path_get_dirname (real);

  fail_if (g_mkdir_with_parents (folder, 0755));
  return real;
}

void
mock_add_file (const gchar *path, const gchar *contents)
{
  g_autofree gchar *real = prepare (path);

  fail_unless (g_file_set_contents_full (
      real, contents, -1, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

void
mock_add_link (const gchar *path, const gchar *target)
{
  g_autofree gchar *real = prepare (path);

  fail_if (symlink (target, real));
}

UMockdevIoctlData *
mock_follow (UMockdevIoctlData *data, gsize offset, gsize size)
{
  UMockdevIoctlData *child =
      umockdev_ioctl_data_resolve (data, offset, size, NULL);

  g_assert_nonnull (child);
  g_object_unref (child);
  return child;
}

static gboolean
on_ioctl (UMockdevIoctlBase *base, UMockdevIoctlClient *client, Node *node)
{
  gint result;

  g_rec_mutex_lock (&mock_lock);
  result = node->handler (
      client, umockdev_ioctl_client_get_arg (client), node->user_data);
  g_rec_mutex_unlock (&mock_lock);
  umockdev_ioctl_client_complete (client, MAX (result, -1), MAX (-result, 0));
  return TRUE;
}

UMockdevIoctlBase *
mock_add_node (const gchar *name, guint major, guint minor, MockHandler handler,
    gpointer user_data)
{
  g_autofree gchar *path = g_strconcat ("/dev/", name, NULL);
  g_autofree gchar *link = g_strconcat ("/dev/.node/", name, NULL);
  g_autofree gchar *number = g_strdup_printf ("%u:%u", major, minor);
  UMockdevIoctlBase *base = umockdev_ioctl_base_new ();
  Node *node = g_new (Node, 1);

  *node = (Node){ handler, user_data };
  mock_add_file (path, "");
  mock_add_link (link, number);
  g_object_set_data_full (G_OBJECT (base), "node", node, g_free);
  if (handler)
    g_signal_connect (base, "handle-ioctl", G_CALLBACK (on_ioctl), node);
  fail_unless (umockdev_testbed_attach_ioctl (testbed, path, base, NULL));
  g_object_unref (base);
  return base;
}
