/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbidec reports the programme's name, network and date. */

#include "tests/vbi/text-tape.h"

#include <libzvbi.h>

/* @packet is the class, the type and the content. Returns the next frame. */
static guint
add_xds (Tape *tape, guint frame, const gchar *packet)
{
  guint sum = 0x0F, end = frame + (strlen (packet) + 1) / 2;

  for (const gchar *at = packet; *at; at++)
    sum += *at;
  tape_add_captions (tape, frame, 3, packet);
  tape->pairs[end][1] = vbi_par8 (0x0F) | vbi_par8 (-sum & 0x7F) << 8;
  return end + 1;
}

static gchar *
describe_date (const GValue *value)
{
  return gst_date_time_to_iso8601_string (g_value_get_boxed (value));
}

/* The last message has @fields and @date, and is one of @n_messages. */
static void
assert_program (
    Player *player, guint n_messages, const gchar *fields, const gchar *date)
{
  g_autoptr (GstStructure) expected = gst_structure_from_string (fields, NULL);
  g_autoptr (GstStructure) last = NULL;
  g_autofree gchar *last_date = NULL, *text = NULL;
  GstMessage *message;
  guint count = 0;

  for (; (message = gst_bus_pop_filtered (player->bus, GST_MESSAGE_ELEMENT));
       gst_message_unref (message), count++) {
    gst_clear_structure (&last);
    last = gst_structure_copy (gst_message_get_structure (message));
  }
  assert_equals_int (count, n_messages);
  if (gst_structure_has_field (last, "date-time"))
    last_date = describe_date (gst_structure_get_value (last, "date-time"));
  assert_equals_string (last_date, date);
  gst_structure_remove_fields (last, "timestamp", "date-time", NULL);
  text = gst_structure_to_string (last);
  fail_unless (gst_structure_is_equal (last, expected), "got %s", text);
}

static void
assert_tag (Player *player, const gchar *tag, const gchar *expected)
{
  g_autoptr (GstEvent) event =
      gst_pad_get_sticky_event (player->harness->sinkpad, GST_EVENT_TAG, 0);
  const gchar *value = NULL;
  GstTagList *tags;

  gst_event_parse_tag (event, &tags);
  gst_tag_list_peek_string_index (tags, tag, 0, &value);
  assert_equals_string (value, expected);
}

GST_START_TEST (test_xds)
{
  /* The clock is 01:30 UTC on 4 July 1997, five hours west, in summer. */
  static const gchar *const packets[] = { "\001\003EVENING NEWS",
    "\001\003EVENING NEWS", "\005\001Public TV", "\005\002WXYZ07",
    "\001\005\x48\x44", "\001\001\x5e\x41\x44\x47", "\007\004\x65",
    "\007\001\x5e\x61\x44\x47\x46\x47" };
  g_autoptr (Tape) tape = tape_new (525, 100);
  g_auto (Player) player = { 0 };
  guint frame = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (packets); i++)
    frame = add_xds (tape, frame, packets[i]);
  add_xds (tape, frame, "\001\003WRONG SUM");
  tape->pairs[frame + 1][1] ^= 0x03;
  player = player_run (tape, "");
  assert_program (&player, 6,
      "program, title=\"EVENING NEWS\", network=\"Public TV\", "
      "call-letters=WXYZ, rating=TV-PG, label=\"07-04 01:30\"",
      "1997-07-03T21:30:00-0400");
  assert_tag (&player, GST_TAG_TITLE, "EVENING NEWS");
  assert_tag (&player, GST_TAG_ORGANIZATION, "Public TV");
}
GST_END_TEST;

/* Padding belongs at the end of a packet only. */
GST_START_TEST (test_malformed_xds_is_passed_over)
{
  g_autoptr (Tape) tape = tape_new (525, 100);
  g_auto (Player) player = { 0 };

  add_xds (tape, 0, "\001\003A-zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz");
  tape->pairs[1][1] = vbi_par8 ('A') | 0x8000;
  add_xds (tape, 30, "\007\030TYPE");
  add_xds (tape, 40, "\001\003FILM");
  player = player_run (tape, "");
  assert_program (&player, 1, "program, title=FILM", NULL);
}
GST_END_TEST;

GST_START_TEST (test_vps)
{
  g_autoptr (Tape) tape = tape_new (625, 10);
  g_auto (Player) player = { 0 };
  vbi_program_id id = { .cni = 0xDC2, .pil = VBI_PIL (12, 24, 20, 15) };
  guint8 vps[13] = { 0 };

  fail_unless (vbi_encode_vps_pdc (vps, &id));
  tape->vps = vps;
  player = player_run (tape, "");
  assert_program (&player, 1,
      "program, network=ZDF, cni=(uint)0xDC2, label=\"12-24 20:15\"", NULL);
}
GST_END_TEST;

/* Format 1 for BBC1, an hour east, at 18:05 UTC on day 50000, 10 October 1995.
 * Each digit of the date and time is sent plus one. */
static guint8 *
add_service_data (Tape *tape, guint second)
{
  const guint8 fields[] = { vbi_rev8 (0x44), vbi_rev8 (0x7F), 0x85, 0x06, 0x11,
    0x11, 0x29, 0x16, 0x11 + second };
  guint8 *packet = tape_add_packet (
      tape, 25 * second, 8, 30, "                    Six O'Clock News");

  memset (packet + 2, vbi_ham8 (0), 7);
  memcpy (packet + 9, fields, sizeof fields);
  return packet;
}

GST_START_TEST (test_packet_8_30)
{
  g_autoptr (Tape) tape = tape_new (625, 200);
  g_auto (Player) player = { 0 };

  for (guint second = 0; second < 8; second++) {
    guint8 *packet = add_service_data (tape, second);

    /* Errors that no check can see. */
    if (second == 4) {
      packet[13] ^= 0x02;
      packet[25] ^= 0x03;
    }
  }
  player = player_run (tape, "");
  assert_program (&player, 2,
      "program, title=\"Six O'Clock News\", network=BBC1, cni=(uint)0x447F",
      "1995-10-10T19:05:01+0100");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_test (tcase, test_xds);
  tcase_add_test (tcase, test_malformed_xds_is_passed_over);
  tcase_add_test (tcase, test_vps);
  tcase_add_test (tcase, test_packet_8_30);
}
