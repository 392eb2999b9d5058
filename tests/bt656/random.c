/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Seeded property tests of bt656parse. A loop's index is its seed; setting
 * AKDEC_TEST_ROUNDS runs more of them. */

#include "tests/bt656/run.h"

#define N_FRAMES 5
#define DAMAGED 2

static Spec
random_spec (GRand *random, guint seed, guint n_rasters)
{
  Spec spec = { g_rand_int_range (random, 0, n_rasters), .seed = seed };

  spec.form = g_rand_int_range (
      random, 0, spec.raster < N_UNSCALED_RASTERS ? N_FORMS : N_8_BIT_FORMS);
  spec.jitter = g_rand_boolean (random) ? g_rand_int_range (random, 1, 6) : 0;
  spec.ancillary = g_rand_boolean (random);
  spec.lead = g_rand_int_range (random, 0, 4);
  return spec;
}

static gint
random_chunks (GRand *random)
{
  return -(1 << g_rand_int_range (random, 9, 22));
}

/* Any form, behind any header, from any byte to any byte. */
GST_START_TEST (test_clean_streams_are_exact)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);
  Spec spec = random_spec (random, __i__, N_RASTERS);
  g_autoptr (Stream) stream = stream_new (spec, N_FRAMES);
  guint start = g_rand_int_range (random,
      stream_sav (stream, 0, spec_line_of_row (&spec, 0)) + 1440,
      stream_eav (stream, 1, 5));
  guint end = g_rand_int_range (random, stream_eav (stream, N_FRAMES - 1, 3),
      stream_sav (stream, N_FRAMES - 1,
          spec_line_of_row (&spec, rasters[spec.raster].height - 1)));
  g_autoptr (Run) run = NULL;

  g_byte_array_set_size (stream->bytes, end);
  replace_bytes (stream->bytes, 0, start, NULL,
      g_rand_boolean (random) ? g_rand_int_range (random, 0, 200000) : 0);
  run = run_whole (stream->bytes, random_chunks (random));
  run_check_all (run, &spec, 1, N_FRAMES - 2);
}
GST_END_TEST;

/* Returns how many rows the fault may cost. */
static guint
add_fault (Stream *stream, GRand *random)
{
  const Raster *raster = &rasters[stream->spec.raster];
  guint line = g_rand_int_range (random, 1, raster->lines - 40);
  guint start = stream_eav (stream, DAMAGED, line),
        pitch = stream_eav (stream, DAMAGED, line + 1) - start;
  guint at = start + g_rand_int_range (random, 0, pitch),
        size = g_rand_int_range (random, pitch, 65537);

  switch (g_rand_int_range (random, 0, 7)) {
    case 0:
      replace_bytes (stream->bytes, at, 1, NULL, 0);
      return 1;
    case 1:
      replace_bytes (stream->bytes, at, 0, NULL, 1);
      return 1;
    case 2:
      replace_bytes (stream->bytes, start, pitch, NULL, 0);
      return raster->height / (raster->top[1] ? 2 : 1);
    case 3:
      replace_bytes (
          stream->bytes, start, 0, stream->bytes->data + start, pitch);
      return 2;
    case 4:
      replace_bytes (stream->bytes, at, size, NULL, size);
      return size / pitch + 3;
    case 5:
      replace_bytes (stream->bytes, at, 0, NULL, size);
      return 1;
    default:
      replace_bytes (stream->bytes, at, size, NULL, 0);
      /* Whole lines go without a trace, and noise has no likeness to go by. */
      return (size + pitch / 5) % pitch < 2 * pitch / 5 ? raster->height
                                                        : size / pitch + 3;
  }
}

GST_START_TEST (test_a_fault_stays_in_its_frame)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);
  Spec spec = random_spec (random, __i__, N_STANDARD_RASTERS);
  g_autoptr (Stream) stream = stream_new (spec, N_FRAMES);
  guint limit = add_fault (stream, random), wrong;
  g_autoptr (Run) run = run_whole (stream->bytes, random_chunks (random));

  assert_equals_int (run->samples->len, N_FRAMES);
  run_check_exact (run, 0, &spec, 0, DAMAGED);
  run_check_exact (
      run, DAMAGED + 1, &spec, DAMAGED + 1, N_FRAMES - DAMAGED - 1);
  wrong = count_wrong_rows (run->samples->pdata[DAMAGED], &spec, DAMAGED);
  fail_unless (wrong <= limit, "%u wrong rows, where %u may be", wrong, limit);
  fail_if (wrong && !run_is_corrupted (run, DAMAGED),
      "%u wrong rows, but no flag", wrong);
  for (guint i = 0; i < N_FRAMES; i++)
    assert_equals_uint64 (
        GST_BUFFER_PTS (run_buffer (run, i)), frame_time (&spec, i));
}
GST_END_TEST;

/* A zero in the picture is no damage. */
GST_START_TEST (test_perfect_streams_count_only_frames)
{
  static const gchar *const counters[] = { "concealed-frames",
    "concealed-lines", "corrected-codes", "resyncs", "skipped-bytes" };
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);
  Spec spec = { g_rand_int_range (random, 0, N_STANDARD_RASTERS),
    g_rand_int_range (random, 0, N_FORMS), __i__ };
  g_autoptr (Stream) stream = stream_new (spec, 3);
  const Raster *raster = &rasters[spec.raster];
  g_autoptr (Run) run = NULL;

  for (guint i = 0; i < 30; i++) {
    guint row =
        raster->height - 1 - (i < 3 ? 0 : g_rand_int_range (random, 0, 480));

    stream->bytes
        ->data[stream_sav (stream, i % 3, spec_line_of_row (&spec, row)) +
            g_rand_int_range (random, 32, 1440)] = 0;
  }
  run = run_whole (stream->bytes, random_chunks (random));
  assert_equals_int (run_stat (run, "frames"), 3);
  for (guint i = 0; i < G_N_ELEMENTS (counters); i++)
    fail_if (run_stat (run, counters[i]), "%s is not 0", counters[i]);
}
GST_END_TEST;

/* Repeats @line of @frame @count times, or drops as many from it on. */
static void
change_length (Stream *stream, guint frame, guint line, gint count)
{
  guint start = stream_eav (stream, frame, line),
        pitch = stream_eav (stream, frame, line + 1) - start;

  if (count < 0)
    replace_bytes (stream->bytes, start, pitch * -count, NULL, 0);
  for (gint i = 0; i < count; i++)
    replace_bytes (stream->bytes, start, 0, stream->bytes->data + start, pitch);
}

/* Whether some frame of @spec has all the rows of @sample in their places. */
static gboolean
is_a_sent_frame (GstSample *sample, const Spec *spec, guint n_frames)
{
  for (guint frame = 0; frame < n_frames; frame++) {
    if (count_wrong_rows (sample, spec, frame) == 0)
      return TRUE;
  }
  return FALSE;
}

/* One field, or one in every frame, is too long or too short somewhere. */
GST_START_TEST (test_unflagged_frames_have_their_rows_in_order)
{
  static const gint counts[] = { -5, -2, -1, -1, 1, 1, 2, 3, 8, 40 };
  const guint n_frames = 9;
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);
  Spec spec = { __i__ % 3, .smooth = TRUE };
  g_autoptr (Stream) stream = stream_new (spec, n_frames);
  guint line = spec_line_of_row (&spec, g_rand_int_range (random, 40, 440));
  gint count = counts[g_rand_int_range (random, 0, G_N_ELEMENTS (counts))];
  guint last = __i__ % 4 ? n_frames - 1 : DAMAGED;
  g_autoptr (Run) run = NULL;

  for (guint frame = last; frame >= DAMAGED; frame--)
    change_length (stream, frame, line, count);
  run = run_whole (stream->bytes, random_chunks (random));
  /* A short field at the very end cannot be told from one that was cut off. */
  fail_unless (run->samples->len == n_frames ||
      (run->samples->len == n_frames - 1 && count < 0 && last > DAMAGED));
  for (guint i = 0; i < run->samples->len; i++)
    fail_unless (run_is_corrupted (run, i) ||
            is_a_sent_frame (run->samples->pdata[i], &spec, n_frames),
        "%d lines at line %u spoil frame %u, which has no flag", count, line,
        i);
}
GST_END_TEST;

/* Whatever is made of heavy damage, buffer sizes have no part in it, and the
 * stream after it is exact again. */
GST_START_TEST (test_heavy_damage)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (__i__);
  Spec spec = random_spec (random, __i__, N_RASTERS);
  g_autoptr (Stream) stream = stream_new (spec, 8);
  g_autoptr (Run) a = NULL;
  g_autoptr (Run) b = NULL;

  for (guint at = stream_eav (stream, 3, 1); at > 100000;
       at -= g_rand_int_range (random, 1, 100000))
    replace_bytes (stream->bytes, at,
        g_rand_int_range (random, 0, 1 << g_rand_int_range (random, 1, 15)),
        NULL,
        g_rand_int_range (random, 0, 1 << g_rand_int_range (random, 1, 15)));
  a = run_whole (stream->bytes, random_chunks (random));
  b = run_whole (stream->bytes, 4096);
  assert_equals_int (a->samples->len, b->samples->len);
  for (guint i = 0; i < a->samples->len; i++) {
    GstMapInfo map;

    fail_unless (gst_buffer_map (run_buffer (a, i), &map, GST_MAP_READ));
    fail_if (gst_buffer_memcmp (run_buffer (b, i), 0, map.data, map.size),
        "frame %u differs", i);
    gst_buffer_unmap (run_buffer (a, i), &map);
  }
  /* A field length that no standard has must recur before it is believed. */
  if (spec.raster != R_524I)
    run_check_exact (a, a->samples->len - 3, &spec, 5, 3);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  const gchar *setting = g_getenv ("AKDEC_TEST_ROUNDS");
  gint rounds = setting ? g_ascii_strtoll (setting, NULL, 10) : 60;

  tcase_add_loop_test (tcase, test_clean_streams_are_exact, 0, rounds);
  tcase_add_loop_test (tcase, test_a_fault_stays_in_its_frame, 0, 2 * rounds);
  tcase_add_loop_test (
      tcase, test_perfect_streams_count_only_frames, 0, rounds / 2);
  tcase_add_loop_test (
      tcase, test_unflagged_frames_have_their_rows_in_order, 0, rounds / 2);
  tcase_add_loop_test (tcase, test_heavy_damage, 0, rounds / 3);
}
