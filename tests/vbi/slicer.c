/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The slicer and the waveforms, one line at a time. */

#include "common/vbi/draw.h"
#include "common/vbi/slicer.h"
#include "tests/support/check.h"
#include "tests/vbi/lines.h"

#define N_LINES 200

static const struct
{
  AkScan scan;
  guint line;
  AkVbiService service;
} places[] = {
  { AK_SCAN_525I, 20, AK_VBI_VBID },
  { AK_SCAN_525I, 21, AK_VBI_CC1 },
  { AK_SCAN_525I, 283, AK_VBI_VBID },
  { AK_SCAN_525I, 284, AK_VBI_CC2 },
  { AK_SCAN_625I, 20, AK_VBI_VBID },
  { AK_SCAN_625I, 22, AK_VBI_CC1 },
  { AK_SCAN_625I, 23, AK_VBI_WSS },
  { AK_SCAN_625I, 333, AK_VBI_VBID },
  { AK_SCAN_625I, 335, AK_VBI_CC2 },
  { AK_SCAN_525P, 41, AK_VBI_VBID },
  { AK_SCAN_625P, 43, AK_VBI_WSS },
};

/* The word, or -1. */
static gint
slice (AkScan scan, guint number, AkVbiService service, const guint8 *line)
{
  AkVbiWords words = { 0 };

  if (!ak_vbi_slice_line (scan, number, line, &words))
    return -1;
  assert_equals_int (words.present, 1 << service);
  return words.word[service];
}

static gint
slice_place (guint i, const guint8 *line)
{
  return slice (places[i].scan, places[i].line, places[i].service, line);
}

static AkVbiReading
slice_caption (const guint8 *line)
{
  return ak_vbi_slice (ak_vbi_slot_of_line (AK_SCAN_525I, 21), line);
}

GST_START_TEST (test_worn_lines)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);
  guint8 line[AK_WIDTH];

  for (guint p = 0; p < G_N_ELEMENTS (places); p++) {
    guint right = 0;

    for (guint i = 0; i < N_LINES; i++) {
      gint word = random_word (rand, places[p].service), read;

      draw_word (places[p].scan, places[p].service, word, line);
      wear_line (&wears[__i__], rand, line);
      read = slice_place (p, line);
      fail_unless (read == word || read < 0, "%#x read as %#x", word, read);
      right += read == word;
    }
    fail_unless (right * 100 >=
            N_LINES * (ak_vbi_service_is_caption (places[p].service) ? 99 : 98),
        "%s, line %u: %u right", wears[__i__].name, places[p].line, right);
  }
}
GST_END_TEST;

GST_START_TEST (test_impostors)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);
  guint8 line[AK_WIDTH];

  for (guint i = 0; i < 1000; i++) {
    impostors[__i__].draw (rand, line);
    for (guint p = 0; p < G_N_ELEMENTS (places); p++)
      fail_unless (slice_place (p, line) < 0, "%s %u read on line %u",
          impostors[__i__].name, i, places[p].line);
  }
}
GST_END_TEST;

GST_START_TEST (test_one_service_is_not_another)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);
  const AkVbiSlot *drawn =
      ak_vbi_slot_of_line (places[__i__].scan, places[__i__].line);
  guint8 line[AK_WIDTH];

  for (guint i = 0; i < N_LINES; i++) {
    draw_word (places[__i__].scan, drawn->service,
        random_word (rand, drawn->service), line);
    for (guint p = 0; p < G_N_ELEMENTS (places); p++)
      if (ak_vbi_slot_of_line (places[p].scan, places[p].line)->coding !=
          drawn->coding)
        assert_equals_int (slice_place (p, line), -1);
  }
}
GST_END_TEST;

/* The edges differ in shape, so this compares the area between the two. */
GST_START_TEST (test_drawing_matches_libzvbi)
{
  AkVbiService service = places[__i__].service;
  guint8 ours[AK_WIDTH], theirs[AK_WIDTH];
  AkVbiWords words = { 0 };
  guint width, distance = 0;

  assert_equals_int (
      ak_vbi_draw_line (places[__i__].scan, places[__i__].line, &words, ours),
      0);
  ak_vbi_words_set (&words, service,
      service == AK_VBI_VBID      ? 0x141
          : service == AK_VBI_WSS ? 0x2A57
                                  : pair_of ('a', 'k'));
  assert_equals_int (
      ak_vbi_draw_line (places[__i__].scan, 100, &words, ours), 0);
  memset (ours, 200, sizeof ours);
  width =
      ak_vbi_draw_line (places[__i__].scan, places[__i__].line, &words, ours);
  assert_equals_int (width, places[__i__].line == 23 ? 441 : 720);
  assert_equals_int (ours[719], width == 720 ? 16 : 200);
  draw_word (places[__i__].scan, service, words.word[service], theirs);
  for (guint x = 0; x < width; x++)
    distance += ABS (ours[x] - theirs[x]);
  fail_unless (
      distance < 8 * width, "off by %u codes a sample", distance / width);
  assert_equals_int (slice_place (__i__, ours), words.word[service]);
}
GST_END_TEST;

/* Broadcom's vectors. */
GST_START_TEST (test_vbid_crc)
{
  static const guint32 vectors[] = { 0x24 << 14 | 0x0C1, 0x3D << 14 | 0x141,
    0x0B << 14 | 0x1C0 };
  guint8 line[AK_WIDTH];

  for (guint i = 0; i < G_N_ELEMENTS (vectors); i++) {
    draw_vbid_bits (AK_SCAN_525I, vectors[i], line);
    assert_equals_int (
        slice (AK_SCAN_525I, 20, AK_VBI_VBID, line), vectors[i] & 0x3FFF);
    for (guint bit = 0; bit < 20; bit++) {
      draw_vbid_bits (AK_SCAN_525I, vectors[i] ^ 1u << bit, line);
      assert_equals_int (slice (AK_SCAN_525I, 20, AK_VBI_VBID, line), -1);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_short_run_in)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint8 line[AK_WIDTH];

  for (guint i = 0; i < N_LINES; i++) {
    guint16 pair = random_word (rand, AK_VBI_CC1);

    draw_word (AK_SCAN_525I, AK_VBI_CC1, pair, line);
    memset (line, 16, 13 + 27 * (1 + i % 4));
    wear_line (&(Wear){ .noise = 15 }, rand, line);
    assert_equals_int (slice (AK_SCAN_525I, 21, AK_VBI_CC1, line), pair);
  }
}
GST_END_TEST;

GST_START_TEST (test_wss_beside_picture)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint8 line[AK_WIDTH], picture[AK_WIDTH];

  for (guint i = 0; i < N_LINES; i++) {
    guint16 word = random_word (rand, AK_VBI_WSS);

    draw_word (AK_SCAN_625I, AK_VBI_WSS, word, line);
    draw_picture (rand, picture);
    memcpy (line + 441, picture, AK_WIDTH - 441);
    wear_line (&wears[i % n_wears], rand, line);
    assert_equals_int (slice (AK_SCAN_625I, 23, AK_VBI_WSS, line), word);
  }
}
GST_END_TEST;

static void
draw_blend (guint16 first, guint16 second, gdouble share, guint8 *line)
{
  guint8 other[AK_WIDTH];

  draw_word (AK_SCAN_525I, AK_VBI_CC1, first, line);
  draw_word (AK_SCAN_525I, AK_VBI_CC1, second, other);
  for (guint x = 0; x < AK_WIDTH; x++)
    line[x] = (guint8) (share * line[x] + (1 - share) * other[x] + 0.5);
}

/* Never a mixture of the two, which could be any command. */
GST_START_TEST (test_blend_reads_as_the_stronger)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  guint8 line[AK_WIDTH];

  for (guint i = 0; i < N_LINES; i++) {
    guint16 pair = random_word (rand, AK_VBI_CC1);

    draw_blend (
        pair, random_word (rand, AK_VBI_CC1), 0.53 + 0.04 * (i % 10), line);
    wear_line (&(Wear){ .blur = 2, .loss = 0.08 }, rand, line);
    assert_equals_int (slice (AK_SCAN_525I, 21, AK_VBI_CC1, line), pair);
  }
}
GST_END_TEST;

GST_START_TEST (test_parity_decides_only_open_bits)
{
  guint16 pair = pair_of ('O', 'K');
  guint8 line[AK_WIDTH];
  AkVbiReading reading;

  for (guint bit = 0; bit < 16; bit++) {
    guint16 wrong = pair ^ 1u << bit;

    draw_blend (wrong, pair, 0.55, line);
    reading = slice_caption (line);
    fail_unless (ak_vbi_word_of_bytes (reading.bytes) == pair &&
        reading.valid && reading.corrected);

    draw_blend (wrong, pair, 0.8, line);
    reading = slice_caption (line);
    fail_unless (ak_vbi_word_of_bytes (reading.bytes) == wrong &&
        !reading.valid && !reading.corrected);
    assert_equals_int (reading.verdict, AK_VBI_CLEAR);
  }
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_worn_lines, 0, n_wears);
  tcase_add_loop_test (tcase, test_impostors, 0, n_impostors);
  tcase_add_loop_test (
      tcase, test_one_service_is_not_another, 0, G_N_ELEMENTS (places));
  tcase_add_loop_test (
      tcase, test_drawing_matches_libzvbi, 0, G_N_ELEMENTS (places));
  tcase_add_test (tcase, test_vbid_crc);
  tcase_add_test (tcase, test_short_run_in);
  tcase_add_test (tcase, test_wss_beside_picture);
  tcase_add_test (tcase, test_blend_reads_as_the_stronger);
  tcase_add_test (tcase, test_parity_decides_only_open_bits);
}
