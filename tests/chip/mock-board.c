/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The test bed and its log. */

#include "tests/chip/mock-board.h"

#include "common/bus/bus.h"

#include <sys/fsuid.h>
#include <sys/stat.h>
#include <unistd.h>

#define NOBODY 65534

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
static gint64 time_waited;

/* A mock ioctl takes longer than most delays, so real time would prove none. */
static void
delay (AkBus *bus, gulong microseconds)
{
  MOCK_LOCKED;

  time_waited += microseconds;
}

void
mock_set_up (void)
{
  /* After mock_forbid(), the other nodes and umockdev's sockets stay open. */
  umask (0);
  testbed = umockdev_testbed_new ();
  fail_unless (umockdev_in_mock_environment (), "run under umockdev-wrapper");
  events = g_array_new (FALSE, FALSE, sizeof (Event));
  ak_bus_kernel ()->delay = delay;
  mock_i2c_add ();
  mock_gpio_add ();
  mock_spi_add ();
}

void
mock_tear_down (void)
{
  setfsuid (geteuid ());
  fail_unless_equals_int (mock_gpio_count_requested (), 0);
  g_clear_object (&testbed);
  g_clear_pointer (&events, g_array_unref);
}

void
mock_log (const gchar *format, ...)
{
  MOCK_LOCKED;
  Event event = { time_waited };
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

static const Event *
find_event (const gchar *pattern, const Event *first)
{
  const Event *end = &g_array_index (events, Event, events->len);

  while (first < end && !g_pattern_match_simple (pattern, first->text))
    first++;
  fail_if (first == end, "no '%s' in the log", pattern);
  return first;
}

void
mock_assert_wait (const gchar *earlier, const gchar *later, gdouble least)
{
  MOCK_LOCKED;
  const Event *start = find_event (earlier, &g_array_index (events, Event, 0));
  gdouble wait = find_event (later, start + 1)->time - start->time;

  fail_if (
      wait < least, "%g us from %s to %s, not %g", wait, earlier, later, least);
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
      real, contents, -1, G_FILE_SET_CONTENTS_NONE, 0666, NULL));
}

void
mock_add_link (const gchar *path, const gchar *target)
{
  g_autofree gchar *real = prepare (path);

  fail_if (symlink (target, real));
}

void
mock_forbid (const gchar *path)
{
  g_autofree gchar *root = umockdev_testbed_get_root_dir (testbed);
  g_autofree gchar *real = prepare (path);

  fail_if (chmod (root, 0755) || chmod (real, 0));
  /* Root would be let in. */
  setfsuid (NOBODY);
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
