/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frames with captions and teletext in their metas. */

#include "tests/vbi/text-tape.h"

#include <gst/video/video.h>
#include <libzvbi.h>

/* The frames are 16 by 16, in GRAY8. */
#define FRAME_SIZE 256

Tape *
tape_new (guint lines, guint length)
{
  Tape *tape = g_new0 (Tape, 1);

  tape->fps_n = lines == 525 ? 30000 : 25;
  tape->fps_d = lines == 525 ? 1001 : 1;
  tape->length = length;
  return tape;
}

void
tape_free (Tape *tape)
{
  for (guint i = 0; i < TAPE_FRAMES; i++)
    g_clear_pointer (&tape->packets[i], g_byte_array_unref);
  g_free (tape);
}

void
tape_add_captions (Tape *tape, guint frame, guint channel, const gchar *bytes)
{
  guint field = channel > 2;

  for (const guint8 *at = (const guint8 *) bytes; *at; frame++) {
    guint first = *at++, second = first < ' ' || *at >= ' ' ? *at++ : 0;

    if (first == 0x14 && second < 0x30)
      first += field;
    if (first >= 0x10 && first < ' ' && channel % 2 == 0)
      first += 8;
    tape->pairs[frame][field] = vbi_par8 (first) | vbi_par8 (second) << 8;
  }
}

guint8 *
tape_add_packet (
    Tape *tape, guint frame, guint magazine, guint number, const gchar *text)
{
  guint8 packet[PACKET_SIZE] = { vbi_ham8 (magazine % 8 | number << 3),
    vbi_ham8 (number >> 1) };

  for (guint i = 2; i < PACKET_SIZE; i++)
    packet[i] = vbi_par8 (*text ? *text++ : ' ');
  if (!tape->packets[frame])
    tape->packets[frame] = g_byte_array_new ();
  g_byte_array_append (tape->packets[frame], packet, PACKET_SIZE);
  return tape->packets[frame]->data + tape->packets[frame]->len - PACKET_SIZE;
}

guint8 *
tape_add_header (Tape *tape, guint frame, guint page, guint control)
{
  guint8 *packet =
      tape_add_packet (tape, frame, page >> 8, 0, "        HEADER 12:00");
  const guint nibbles[] = { page, page >> 4, 0, (control >> 4 & 1) << 3, 0,
    (control >> 5 & 3) << 2, control >> 7, control >> 11 };

  for (guint i = 0; i < G_N_ELEMENTS (nibbles); i++)
    packet[2 + i] = vbi_ham8 (nibbles[i]);
  return packet;
}

void
tape_add_subtitle (Tape *tape, guint frame, guint page, const gchar *text)
{
  g_autofree gchar *row = g_strconcat ("\r\v\v", text, "\n\n", NULL);

  tape_add_header (tape, frame, page, C4_ERASE | C6_SUBTITLE);
  if (text)
    tape_add_packet (tape, frame, page >> 8, 22, row);
  tape_add_header (tape, frame, page | 0xFF, 0);
}

GstClockTime
tape_time (const Tape *tape, guint frame)
{
  return gst_util_uint64_scale (frame, tape->fps_d * GST_SECOND, tape->fps_n);
}

static void
set_bytes (
    GstStructure *fields, const gchar *name, const guint8 *data, gsize size)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);

  gst_structure_set (fields, name, G_TYPE_BYTES, bytes, NULL);
}

GstBuffer *
tape_frame (const Tape *tape, guint frame)
{
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, FRAME_SIZE, NULL);
  const GByteArray *packets = tape->packets[frame];
  GstStructure *fields = gst_custom_meta_get_structure (
      gst_buffer_add_custom_meta (buffer, "AkVbiMeta"));

  gst_buffer_memset (buffer, 0, 0, FRAME_SIZE);
  GST_BUFFER_PTS (buffer) = tape_time (tape, frame);
  GST_BUFFER_DURATION (buffer) =
      tape_time (tape, frame + 1) - tape_time (tape, frame);
  for (guint field = 0; field < 2; field++) {
    if (tape->pairs[frame][field])
      gst_structure_set (fields, field ? "cc2" : "cc1", G_TYPE_UINT,
          (guint) tape->pairs[frame][field], NULL);
  }
  if (packets)
    set_bytes (fields, "teletext", packets->data, packets->len);
  if (tape->vps)
    set_bytes (fields, "vps", tape->vps, 13);
  return buffer;
}

gchar *
tape_caps (const Tape *tape)
{
  return g_strdup_printf (
      "video/x-raw,format=GRAY8,width=16,height=16,framerate=%d/%d",
      tape->fps_n, tape->fps_d);
}

Player
player_new (const Tape *tape, const gchar *line)
{
  g_autofree gchar *launch = g_strconcat ("vbidec ", line, NULL);
  g_autofree gchar *caps = tape_caps (tape);
  Player player = { gst_harness_new_parse (launch), gst_bus_new (), tape };

  gst_element_set_bus (player.harness->element, player.bus);
  gst_harness_set_src_caps_str (player.harness, caps);
  return player;
}

void
player_clear (Player *player)
{
  gst_bus_set_flushing (player->bus, TRUE);
  gst_object_unref (player->bus);
  gst_harness_teardown (player->harness);
}

void
player_push (Player *player, guint start, guint end)
{
  for (guint frame = start; frame < end; frame++)
    assert_equals_int (
        gst_harness_push (player->harness, tape_frame (player->tape, frame)),
        GST_FLOW_OK);
}

Player
player_run (const Tape *tape, const gchar *line)
{
  Player player = player_new (tape, line);

  player_push (&player, 0, tape->length);
  fail_unless (gst_harness_push_event (player.harness, gst_event_new_eos ()));
  return player;
}

static void
append_buffer (GString *text, GstBuffer *buffer)
{
  gsize length = text->len, size = gst_buffer_get_size (buffer);

  g_string_set_size (text, length + size);
  gst_buffer_extract (buffer, 0, text->str + length, size);
  gst_buffer_unref (buffer);
}

/* It is an error if @time lies between two frames. */
static guint
frame_at (const Tape *tape, GstClockTime time)
{
  guint frame =
      gst_util_uint64_scale_round (time, tape->fps_n, tape->fps_d * GST_SECOND);

  fail_unless (ABS (GST_CLOCK_DIFF (time, tape_time (tape, frame))) < 1000);
  return frame;
}

gchar *
player_take_cues (Player *player)
{
  GString *cues = g_string_new (NULL);
  GstBuffer *buffer;

  while ((buffer = gst_harness_try_pull (player->harness))) {
    g_string_append_printf (cues, "%u-%u ",
        frame_at (player->tape, buffer->pts),
        frame_at (player->tape, buffer->pts + buffer->duration));
    append_buffer (cues, buffer);
    g_string_append_c (cues, '|');
  }
  return g_string_free (cues, FALSE);
}

GString *
player_take_bytes (Player *player)
{
  GString *bytes = g_string_new (NULL);
  GstBuffer *buffer;

  while ((buffer = gst_harness_try_pull (player->harness)))
    append_buffer (bytes, buffer);
  return bytes;
}

gchar *
player_take_warning (Player *player)
{
  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (player->bus, GST_MESSAGE_WARNING);
  g_autoptr (GError) error = NULL;

  if (message)
    gst_message_parse_warning (message, &error, NULL);
  return g_strdup (error ? error->message : "");
}

void
assert_cues (const Tape *tape, const gchar *line, const gchar *expected)
{
  g_auto (Player) player = player_run (tape, line);
  g_autofree gchar *cues = player_take_cues (&player);
  g_autofree gchar *warning = player_take_warning (&player);

  assert_equals_string (cues, expected);
  assert_equals_int (*warning != 0, *expected == 0);
}
