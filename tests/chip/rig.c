/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The rig for the chip elements. */

#include "tests/chip/rig.h"

const gchar *const chips[N_CHIPS] = { "ak8851", "ak8856", "ak8858", "ak8859" };

static Rig *
new_stopped (const gchar *element, const gchar *properties, const gchar *tail)
{
  g_autofree gchar *description =
      g_strdup_printf ("%s name=chip %s ! %s", element, properties, tail);
  Rig *rig = g_new0 (Rig, 1);

  rig->harness = gst_harness_new_parse (description);
  rig->element = gst_bin_get_by_name (GST_BIN (rig->harness->element), "chip");
  rig->bus = gst_bus_new ();
  rig->log = g_string_new (NULL);
  gst_element_set_bus (rig->harness->element, rig->bus);
  return rig;
}

Rig *
rig_new_live (const gchar *device, const gchar *tail)
{
  g_autofree gchar *properties =
      g_strdup_printf ("i2c-device=board device=\"%s\"", device);
  g_autoptr (GstClock) clock = gst_system_clock_obtain ();
  Rig *rig = new_stopped ("akdecsrc", properties, tail);

  gst_harness_use_systemclock (rig->harness);
  gst_harness_set_blocking_push_mode (rig->harness);
  gst_element_set_base_time (rig->harness->element, gst_clock_get_time (clock));
  gst_harness_play (rig->harness);
  return rig;
}

G_GNUC_PRINTF (3, 0)
static Rig *
new_simulated (const gchar *element, const gchar *tail, const gchar *format,
    va_list arguments)
{
  g_autofree gchar *given = g_strdup_vprintf (format, arguments);
  g_autofree gchar *properties = g_strconcat ("simulate=true ", given, NULL);
  Rig *rig = new_stopped (element, properties, tail);

  rig->stepped = TRUE;
  gst_harness_play (rig->harness);
  return rig;
}

Rig *
rig_new (const gchar *format, ...)
{
  va_list arguments;
  Rig *rig;

  va_start (arguments, format);
  rig =
      new_simulated ("akdecsrc", "bt656parse ! vbiextract", format, arguments);
  va_end (arguments);
  return rig;
}

Rig *
rig_new_control (guint height, const gchar *format, ...)
{
  va_list arguments;
  Rig *rig;

  va_start (arguments, format);
  rig = new_simulated ("akdeccontrol", "vbiextract", format, arguments);
  va_end (arguments);
  gst_video_info_set_format (&rig->info, GST_VIDEO_FORMAT_UYVY, 720, height);
  gst_harness_set_src_caps (rig->harness, gst_video_info_to_caps (&rig->info));
  return rig;
}

void
rig_free (Rig *rig)
{
  gst_clear_buffer (&rig->frame);
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_object_unref (rig->element);
  gst_harness_teardown (rig->harness);
  gst_object_unref (rig->bus);
  g_string_free (rig->log, TRUE);
  g_free (rig);
}

static void
log_message (Rig *rig, GstMessage *message)
{
  const GstStructure *fields = gst_message_get_structure (message);
  g_autoptr (GError) error = NULL;

  if (gst_message_has_name (message, "status"))
    g_string_append_printf (
        rig->log, "[%s]", gst_structure_get_string (fields, "norm"));
  else if (fields &&
      gst_structure_get (fields, "gerror", G_TYPE_ERROR, &error, NULL))
    g_string_append_printf (rig->log, "[%c %s]",
        g_ascii_toupper (*GST_MESSAGE_TYPE_NAME (message)), error->message);
}

static void
read_messages (Rig *rig)
{
  GstMessage *message;
  GstEvent *event;

  while ((message = gst_bus_pop (rig->bus))) {
    if (GST_MESSAGE_SRC (message) == GST_OBJECT (rig->element))
      log_message (rig, message);
    gst_message_unref (message);
  }
  while ((event = gst_harness_try_pull_event (rig->harness))) {
    rig->ended |= GST_EVENT_TYPE (event) == GST_EVENT_EOS;
    gst_event_unref (event);
  }
}

/* Until there is a frame and the source waits, or it has ended. */
static void
run_source (Rig *rig)
{
  g_autoptr (GstTestClock) clock = gst_harness_get_testclock (rig->harness);

  for (read_messages (rig); !rig->ended; read_messages (rig)) {
    gboolean waits = gst_test_clock_peek_next_pending_id (clock, NULL);

    if ((waits || !rig->stepped) && gst_harness_buffers_in_queue (rig->harness))
      break;
    if (waits)
      gst_test_clock_crank (clock);
    else
      g_usleep (200);
  }
}

static void
push_black (Rig *rig)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, rig->info.size, NULL);

  gst_buffer_memset (buffer, 0, 16, rig->info.size);
  GST_BUFFER_PTS (buffer) =
      gst_harness_buffers_received (rig->harness) * 40 * GST_MSECOND;
  gst_harness_push (rig->harness, buffer);
}

gboolean
rig_next (Rig *rig)
{
  g_autoptr (GstCaps) caps = NULL;
  GstBuffer *frame;

  if (rig->harness->srcpad)
    push_black (rig);
  else
    run_source (rig);
  frame = gst_harness_try_pull (rig->harness);
  if (!frame)
    return FALSE;
  gst_clear_buffer (&rig->frame);
  rig->frame = frame;
  caps = gst_pad_get_current_caps (rig->harness->sinkpad);
  if (gst_structure_has_name (gst_caps_get_structure (caps, 0), "video/x-raw"))
    gst_video_info_from_caps (&rig->info, caps);
  return TRUE;
}

void
rig_run (Rig *rig, guint n_frames)
{
  while (n_frames--)
    fail_unless (rig_next (rig), "no frame after %s", rig->log->str);
}

void
rig_set (Rig *rig, const gchar *property, const gchar *value)
{
  gst_util_set_object_arg (G_OBJECT (rig->element), property, value);
}

gint
rig_word (Rig *rig, const gchar *name)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (rig->frame, "AkVbiMeta");
  guint word;

  return meta &&
          gst_structure_get_uint (
              gst_custom_meta_get_structure (meta), name, &word)
      ? (gint) word
      : NONE;
}

gint
rig_register (Rig *rig, const gchar *name)
{
  g_autoptr (GstStructure) values = NULL;
  gint value = NONE;

  g_object_get (rig->element, "register-values", &values, NULL);
  gst_structure_get_int (values, name, &value);
  return value;
}

void
assert_status (Rig *rig, const gchar *fields)
{
  g_autofree gchar *text = g_strconcat ("status,", fields, NULL);
  g_autoptr (GstStructure) wanted = gst_structure_new_from_string (text);
  g_autoptr (GstStructure) status = NULL;
  g_autofree gchar *found = NULL;

  g_object_get (rig->element, "status", &status, NULL);
  found = gst_structure_to_string (status);
  fail_unless (
      gst_structure_is_subset (status, wanted), "%s lacks %s", found, fields);
}

void
assert_log (Rig *rig, const gchar *pattern)
{
  read_messages (rig);
  fail_unless (g_pattern_match_simple (pattern, rig->log->str),
      "the messages '%s' are not '%s'", rig->log->str, pattern);
  g_string_truncate (rig->log, 0);
}
