/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Teletext, VPS and VITC through vbiextract: on worn lines, on lines that only
 * look like data, and back out through bt656enc. */

#include "tests/support/cvbs-image.h"
#include "tests/vbi/frames.h"

#define N_PACKETS 20
/* The frames in which a channel is learnt. */
#define TRAINING 4

typedef guint8 Packet[AK_TELETEXT_SIZE];

static guint
line_of_packet (guint index)
{
  return index < 10 ? 6 + index : 316 + index;
}

static void
draw_packets (Rig *rig, const Wear *wear, Packet packets[N_PACKETS])
{
  for (guint i = 0; i < N_PACKETS; i++) {
    guint8 *line = rig->luma[line_of_packet (i)];

    random_packet (rig->rand, packets[i]);
    draw_packet (packets[i], line);
    wear_line (wear, rig->rand, line);
  }
}

GST_START_TEST (test_worn_teletext)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);
  guint n_read = 0;

  for (guint frame = 0; frame < TRAINING + 25; frame++) {
    Packet sent[N_PACKETS];
    const guint8 *packets;
    gsize size;

    draw_packets (rig, &teletext_wears[__i__], sent);
    rig_step (rig);
    packets = rig_bytes (rig, "teletext", &size);
    for (guint i = 0; i < N_PACKETS && frame >= TRAINING && size; i++)
      n_read += memmem (packets, size, sent[i], sizeof sent[i]) != NULL;
  }
  fail_unless (
      n_read >= 495, "%s: %u of 500", teletext_wears[__i__].name, n_read);
}
GST_END_TEST;

/* Rows are of the two fields in turn, and a wrong parity bit is kept. */
GST_START_TEST (test_packets_are_as_received_and_in_line_order)
{
  static const guint rows[] = { 14, 30, 13, 29 };
  g_autoptr (Rig) rig =
      rig_new_rows ("UYVY", 720, 625, "interlace-mode=interleaved");
  Packet sent[G_N_ELEMENTS (rows)];
  const guint8 *packets;
  gsize size;

  for (guint i = 0; i < G_N_ELEMENTS (rows); i++) {
    random_packet (rig->rand, sent[i]);
    sent[i][10] ^= (i == 1) << 7;
    draw_packet (sent[i], rig->luma[rows[i]]);
  }
  rig_step (rig);
  packets = rig_bytes (rig, "teletext", &size);
  assert_equals_int (size, sizeof sent);
  fail_if (memcmp (packets, sent, size));
}
GST_END_TEST;

static void
draw_false_line (Rig *rig, guint kind, const Image *photo, guint8 *line)
{
  Wear wear = { .black = 60, .cutoff = g_rand_double_range (rig->rand, 2, 5) };

  if (kind == 2) {
    memcpy (line,
        photo->planes[IMAGE_Y][g_rand_int_range (rig->rand, 0, IMAGE_ROWS)],
        AK_WIDTH);
    return;
  }
  for (guint x = 0; x < AK_WIDTH; x++)
    line[x] = g_rand_int_range (rig->rand, 0, 160);
  if (kind == 1)
    wear_line (&wear, rig->rand, line);
}

/* 34,000 lines each of noise, filtered noise and photographs. Now and then
 * comes a frame of a tape's teletext, so that the reader has a channel to try.
 */
GST_START_TEST (test_nothing_is_invented)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);
  g_autofree Image *photo = NULL;
  Packet sent[N_PACKETS];

  for (guint frame = 0; frame < 1000; frame++) {
    if (frame % 200 == 0 && __i__ == 2) {
      g_free (photo);
      photo = image_new_named (image_names[frame / 200]);
    }
    for (guint i = 0; i < TRAINING && frame % 250 == 100; i++) {
      draw_packets (rig, &teletext_wears[n_teletext_wears - 1], sent);
      rig_step (rig);
    }
    for (guint i = 0; i < 34; i++)
      draw_false_line (rig, __i__, photo, rig->luma[i < 17 ? 6 + i : 302 + i]);
    rig_step (rig);
    fail_if (rig_fields (rig), "frame %u has data", frame);
  }
}
GST_END_TEST;

static const Wear *
find_wear (guint index)
{
  static const gchar *const names[] = { "clean", "noise σ 22", "worn tape",
    "clock -1.5 %" };
  const Wear *wear = wears;

  while (!g_str_equal (wear->name, names[index]))
    wear++;
  return wear;
}

/* A label lasts for a programme, and a worn one is read from several frames. */
GST_START_TEST (test_worn_vps)
{
  static const guint8 label[AK_VPS_SIZE] = { 0x3C, 0x11, 0x80, 0xE7, 0x05, 0x5A,
    0xF0, 0x42, 0xD9, 0x27, 0x63, 0x9D, 0xC1 };
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);
  guint n_read = 0;

  for (guint frame = 0; frame < 400; frame++) {
    const guint8 *bytes;
    gsize size;

    draw_vps (label, rig->luma[16]);
    wear_line (find_wear (__i__), rig->rand, rig->luma[16]);
    rig_step (rig);
    bytes = rig_bytes (rig, "vps", &size);
    fail_if (bytes && memcmp (bytes, label, sizeof label) != 0,
        "frame %u is false", frame);
    n_read += bytes && frame >= 100;
  }
  fail_unless (n_read >= 297, "%u of 300", n_read);
}
GST_END_TEST;

/* One bit of the label changes every 20 frames. The mean of the last lines then
 * still has the old label, which must not be given out. */
GST_START_TEST (test_new_vps_label_is_not_hidden)
{
  guint8 label[AK_VPS_SIZE] = { 0x3C, 0x11, 0x80, 0xE7, 0x05, 0x5A, 0xF0, 0x42,
    0xD9, 0x27, 0x63, 0x9D, 0xC1 };
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);
  guint n_stale = 0, n_read = 0;

  for (guint frame = 0; frame < 800; frame++) {
    const guint8 *bytes;
    gsize size;

    if (frame % 20 == 0)
      label[frame / 20 % AK_VPS_SIZE] ^= 1 << frame / 20 % 8;
    draw_vps (label, rig->luma[16]);
    wear_line (&(Wear){ .cutoff = 2, .noise = 22 }, rig->rand, rig->luma[16]);
    rig_step (rig);
    bytes = rig_bytes (rig, "vps", &size);
    n_read += bytes != NULL;
    n_stale += bytes && memcmp (bytes, label, sizeof label) != 0;
  }
  fail_unless (n_stale <= 4, "%u stale labels after 39 changes", n_stale);
  fail_unless (n_read >= 760, "%u of 800", n_read);
}
GST_END_TEST;

static gboolean
has_time_code (Rig *rig, guint time, gboolean drop_frame)
{
  const GstVideoTimeCodeMeta *meta =
      gst_buffer_get_video_time_code_meta (rig->out);
  g_autofree gchar *sent = g_strdup_printf ("%02u:%02u:%02u%c%02u",
      time / 1000000, time / 10000 % 100, time / 100 % 100,
      drop_frame ? ';' : ':', time % 100);
  g_autofree gchar *stored =
      meta ? gst_video_time_code_to_string (&meta->tc) : NULL;

  if (!meta)
    return FALSE;
  assert_equals_string (
      gst_structure_get_string (rig_fields (rig), "vitc"), sent);
  /* GStreamer has other separators for an interlaced stream's first field. */
  assert_equals_string (
      g_strdelimit (stored, ".,", drop_frame ? ';' : ':'), sent);
  return TRUE;
}

GST_START_TEST (test_worn_vitc)
{
  gboolean is_525 = __i__ % 2;
  g_autoptr (Rig) rig = rig_new_lines (is_525 ? AK_SCAN_525I : AK_SCAN_625I);
  guint n_read = 0;

  for (guint frame = 0; frame < 500; frame++) {
    guint time = 17383500 + frame / 25 * 100 + frame % 25;

    draw_vitc (rig->scan, time, is_525, rig->luma[14]);
    wear_line (find_wear (__i__ / 2), rig->rand, rig->luma[14]);
    rig_step (rig);
    n_read += has_time_code (rig, time, is_525);
  }
  fail_unless (n_read >= 495, "%u of 500", n_read);
}
GST_END_TEST;

/* The pixels of the lines are lost on the way, so bt656enc has to draw them. */
GST_START_TEST (test_encoder_draws_them)
{
  static const guint8 label[AK_VPS_SIZE] = { 1, 2, 3, 5, 8, 13, 21, 34, 55, 89,
    144, 233, 121 };
  g_autoptr (Rig) rig = rig_new_rows ("UYVY", 720, 576, "");
  GstHarness *chain =
      gst_harness_new_parse ("bt656enc ! bt656parse ! vbiextract");
  g_autoptr (GBytes) vps = g_bytes_new_static (label, sizeof label);
  g_autoptr (GBytes) teletext = NULL;
  Packet sent[N_PACKETS];
  GstBuffer *frame = rig_take_frame (rig);
  const guint8 *bytes;
  gsize size;

  for (guint i = 0; i < N_PACKETS; i++)
    random_packet (rig->rand, sent[i]);
  teletext = g_bytes_new_static (sent, sizeof sent);
  gst_structure_set (gst_custom_meta_get_structure (
                         gst_buffer_add_custom_meta (frame, "AkVbiMeta")),
      "teletext", G_TYPE_BYTES, teletext, "vps", G_TYPE_BYTES, vps, "vitc",
      G_TYPE_STRING, "23:59:58:24", NULL);
  gst_harness_set_src_caps (chain, gst_video_info_to_caps (&rig->info));
  gst_harness_push (chain, frame);
  gst_harness_push_event (chain, gst_event_new_eos ());
  rig->out = gst_harness_pull (chain);
  gst_harness_teardown (chain);

  bytes = rig_bytes (rig, "teletext", &size);
  fail_unless (size == sizeof sent && memcmp (bytes, sent, size) == 0);
  bytes = rig_bytes (rig, "vps", &size);
  fail_unless (size == sizeof label && memcmp (bytes, label, size) == 0);
  fail_unless (has_time_code (rig, 23595824, FALSE));
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_worn_teletext, 0, n_teletext_wears);
  tcase_add_test (tcase, test_packets_are_as_received_and_in_line_order);
  tcase_add_loop_test (tcase, test_nothing_is_invented, 0, 3);
  tcase_add_test (tcase, test_new_vps_label_is_not_hidden);
  tcase_add_loop_test (tcase, test_worn_vps, 0, 4);
  tcase_add_loop_test (tcase, test_worn_vitc, 0, 8);
  tcase_add_test (tcase, test_encoder_draws_them);
}
