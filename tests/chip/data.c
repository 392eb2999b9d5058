/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The card's teletext, VPS and time code pass through the chips' vertical
 * blanking. libzvbi says what the packets mean. */

#include "tests/chip/card.h"

#include <libzvbi.h>

#define PACKET_SIZE 42
/* Nothing would be left of a line that these acted on. */
#define DARK "contrast=0 brightness=-0.5"

static const gchar *const passing_chips[] = { "ak8851", "ak8858", "ak8859" };

static const GstStructure *
data_of (Rig *rig)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (rig->frame, "AkVbiMeta");

  fail_unless (meta);
  return gst_custom_meta_get_structure (meta);
}

static GBytes *
bytes_of (Rig *rig, const gchar *name)
{
  const GValue *value = gst_structure_get_value (data_of (rig), name);

  fail_unless (value, "no %s", name);
  return g_value_get_boxed (value);
}

static void
ignore_event (vbi_event *event, void *data)
{
}

static void
decode_teletext (vbi_decoder *decoder, Rig *rig, guint n_frames)
{
  while (n_frames--) {
    const guint8 *packets;
    gsize size;

    rig_run (rig, 1);
    packets = g_bytes_get_data (bytes_of (rig, "teletext"), &size);
    for (gsize at = 0; at < size; at += PACKET_SIZE) {
      vbi_sliced line = { VBI_SLICED_TELETEXT_B };

      memcpy (line.data, packets + at, PACKET_SIZE);
      vbi_decode (decoder, &line, 1, 0);
    }
  }
}

/* Whether the page has @text anywhere. */
static gboolean
shows (vbi_decoder *decoder, gint number, const gchar *text)
{
  gchar table[4096] = "";
  vbi_page page;

  fail_unless (vbi_fetch_vt_page (
      decoder, &page, number, VBI_ANY_SUBNO, VBI_WST_LEVEL_1, 25, FALSE));
  vbi_print_page (&page, table, sizeof table - 1, "UTF-8", TRUE, TRUE);
  vbi_unref_page (&page);
  return strstr (table, text) != NULL;
}

GST_START_TEST (teletext_has_an_index_and_subtitles)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s norm=pal " DARK, passing_chips[__i__]);
  vbi_decoder *decoder = vbi_decoder_new ();

  vbi_event_handler_register (decoder, VBI_EVENT_TTX_PAGE, ignore_event, NULL);
  decode_teletext (decoder, rig, 5);
  fail_unless (shows (decoder, 0x100, "Subtitles are on page 888"));
  fail_unless (shows (decoder, 0x888, "AKDEC TEST CARD."));
  decode_teletext (decoder, rig, 35);
  fail_if (shows (decoder, 0x888, "TEST CARD"));
  decode_teletext (decoder, rig, 5);
  fail_unless (shows (decoder, 0x888, "SUBTITLES ON PAGE 888."));
  vbi_decoder_delete (decoder);
}
GST_END_TEST

GST_START_TEST (vps_labels_the_programme)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s norm=pal " DARK, passing_chips[__i__]);
  vbi_program_id label;

  rig_run (rig, 3);
  fail_unless (vbi_decode_vps_pdc (
      &label, g_bytes_get_data (bytes_of (rig, "vps"), NULL)));
  assert_equals_int_hex (label.cni, 0xFFF);
  assert_equals_int_hex (label.pil, VBI_PIL (12, 24, 20, 15));
  assert_equals_int (label.pcs_audio, VBI_PCS_AUDIO_STEREO);
}
GST_END_TEST

GST_START_TEST (time_code_counts_the_frames)
{
  gboolean pal = __i__ % 2;
  g_autoptr (Rig) rig = rig_new (
      "chip=%s norm=%s " DARK, passing_chips[__i__ / 2], pal ? "pal" : "ntsc");

  rig_run (rig, 32);
  fail_unless_equals_string (gst_structure_get_string (data_of (rig), "vitc"),
      pal ? "10:00:01:06" : "10:00:01:01");
}
GST_END_TEST

/* WSS is in the first half of the top row. Black lies before its run-in. */
GST_START_TEST (picture_controls_spare_the_wss_line)
{
  g_autoptr (Rig) rig =
      rig_new ("chip=%s norm=pal brightness=0.5", passing_chips[__i__]);

  rig_run (rig, 1);
  assert_equals_int (card_sample (rig, 0, 0.002, 0), 16);
}
GST_END_TEST

GST_START_TEST (ak8856_blanks_the_lines)
{
  g_autoptr (Rig) rig = rig_new ("chip=ak8856 norm=pal");

  rig_run (rig, 5);
  assert_equals_int (rig_word (rig, "wss"), CARD_WSS);
  fail_if (gst_structure_has_field (data_of (rig), "teletext"));
  fail_if (gst_structure_has_field (data_of (rig), "vitc"));
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  const gint n = G_N_ELEMENTS (passing_chips);

  tcase_add_loop_test (tcase, teletext_has_an_index_and_subtitles, 0, n);
  tcase_add_loop_test (tcase, vps_labels_the_programme, 0, n);
  tcase_add_loop_test (tcase, time_code_counts_the_frames, 0, 2 * n);
  tcase_add_loop_test (tcase, picture_controls_spare_the_wss_line, 0, n);
  tcase_add_test (tcase, ak8856_blanks_the_lines);
}
