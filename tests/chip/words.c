/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The words in the chips' registers reach the frames that carried them. */

#include "tests/chip/card.h"

/* VBIDEC=0 blanks the waveforms, which leaves only the registers. */
static const gchar *const caption_paths[] = {
  "chip=ak8851 registers=r,VBIDEC=0",
  "chip=ak8858 registers=r,VBIDEC=0 bus-width=24",
  "chip=ak8859 registers=r,VBIDEC=0",
  "chip=ak8859 registers=r,VBIDEC=0 simulate-faults=bus-errors+unstable",
  "chip=ak8859 registers=r,VBIDEC=2",
  "chip=ak8859 brightness=0.9 contrast=0",
  "chip=ak8856",
  "chip=ak8856 simulate-faults=bus-errors+unstable",
  "chip=ak8856 size=vga",
  "chip=ak8856 size=qvga",
  "chip=ak8856 size=cif",
  "chip=ak8856 size=qcif",
};

/* The pairs of one field in the last frame's S334-1A meta. */
static guint
get_pairs (Rig *rig, guint field, gint pairs[8])
{
  GstVideoCaptionMeta *meta = gst_buffer_get_video_caption_meta (rig->frame);
  guint n = 0;

  for (gsize i = 0; meta && i < meta->size; i += 3)
    if (meta->data[i] >> 7 != field)
      pairs[n++] = pair_of_triplet (meta->data + i);
  return n;
}

GST_START_TEST (each_pair_is_on_its_own_frame)
{
  g_autoptr (Rig) rig = rig_new ("%s", caption_paths[__i__]);

  for (guint number = 0; number < CARD_PERIOD; number++) {
    rig_run (rig, 1);
    for (guint field = 0; field < 2; field++) {
      gint pairs[8];

      assert_equals_int (get_pairs (rig, field, pairs), 1);
      assert_equals_int_hex (pairs[0], card_pair (field, number));
    }
    assert_equals_int_hex (rig_word (rig, "vbid"), CARD_VBID);
  }
  assert_log (rig, "[ntsc]");
}
GST_END_TEST

static const gchar *const lossy_paths[] = {
  "chip=ak8856 registers=r,FRMRT=1",
  "chip=ak8856 registers=r,FRMRT=2",
  "chip=ak8856 registers=r,FRMRT=2 size=qcif",
  "chip=ak8856 simulate-faults=overrun",
  "chip=ak8859 simulate-faults=overrun",
};

static guint
skip_padding (guint field, guint number)
{
  while (card_pair (field, number) == PADDING)
    number++;
  return number;
}

/* A frame may bring the pairs of several, but never from far behind. */
GST_START_TEST (no_pair_is_lost_or_doubled_where_frames_are)
{
  g_autoptr (Rig) rig = rig_new ("%s", lossy_paths[__i__]);
  guint next[2] = { 0 };

  do {
    rig_run (rig, 1);
    for (guint field = 0; field < 2; field++) {
      gint pairs[8];
      guint n_pairs = get_pairs (rig, field, pairs);

      for (guint i = 0; i < n_pairs; i++) {
        if (pairs[i] == PADDING)
          continue;
        assert_equals_int_hex (pairs[i], card_pair (field, next[field]));
        next[field] = skip_padding (field, next[field] + 1);
      }
      fail_unless ((gint) next[field] >= card_number (rig));
    }
  } while (card_number (rig) < CARD_PERIOD - 4);
  assert_equals_int (next[0], CARD_PERIOD);
  assert_equals_int (next[1], CARD_PERIOD);
}
GST_END_TEST

static const struct
{
  const gchar *properties, *service;
  gint word;
} signalling[] = {
  { "chip=ak8851 norm=pal registers=r,VBIDEC=0", "wss", CARD_WSS },
  { "chip=ak8856 norm=pal", "wss", CARD_WSS },
  { "chip=ak8856 norm=pal size=qcif", "wss", CARD_WSS },
  { "chip=ak8858 norm=625p registers=r,VBIDEC=0", "wss", CARD_WSS },
  { "chip=ak8858 norm=525p registers=r,VBIDEC=0", "vbid", CARD_VBID },
  { "chip=ak8859 norm=secam registers=r,VBIDEC=0", "wss", CARD_WSS },
};

GST_START_TEST (signalling_is_on_every_frame)
{
  g_autoptr (Rig) rig = rig_new ("%s", signalling[__i__].properties);

  for (guint i = 0; i < 10; i++) {
    rig_run (rig, 1);
    assert_equals_int_hex (
        rig_word (rig, signalling[__i__].service), signalling[__i__].word);
    fail_unless (gst_buffer_get_video_afd_meta (rig->frame));
    fail_if (gst_buffer_get_video_caption_meta (rig->frame));
  }
}
GST_END_TEST

/* The defaults pass the waveforms, whatever the picture controls say. A silent
 * bus keeps the registers out of it. */
GST_START_TEST (waveforms_pass_by_default)
{
  static const gchar *const able[] = { "ak8851", "ak8858", "ak8859" };
  static const gchar *const services[] = { "cc1", "wss" };

  for (guint pal = 0; pal < 2; pal++) {
    g_autoptr (Rig) rig = rig_new (
        "chip=%s contrast=0 norm=%s", able[__i__], pal ? "pal" : "ntsc");

    rig_set (rig, "simulate-faults", "no-answer");
    rig_run (rig, 6);
    assert_equals_int_hex (
        rig_word (rig, services[pal]), pal ? CARD_WSS : card_pair (0, 5));
  }
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, each_pair_is_on_its_own_frame, 0, G_N_ELEMENTS (caption_paths));
  tcase_add_loop_test (tcase, no_pair_is_lost_or_doubled_where_frames_are, 0,
      G_N_ELEMENTS (lossy_paths));
  tcase_add_loop_test (
      tcase, signalling_is_on_every_frame, 0, G_N_ELEMENTS (signalling));
  tcase_add_loop_test (tcase, waveforms_pass_by_default, 0, 3);
}
