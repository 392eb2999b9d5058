/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* bt656parse on undamaged streams: every raster, form and output format. */

#include "gst/shared/gstakmeta.h"
#include "tests/bt656/run.h"

GST_START_TEST (test_every_form_of_every_raster)
{
  Spec spec = { __i__ % N_STANDARD_RASTERS, __i__ / N_STANDARD_RASTERS, __i__,
    .lead = __i__ % 4 };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Run) run = run_whole (stream->bytes, -100000);

  run_check_all (run, &spec, 0, 2);
  assert_equals_int (
      run_stat (run, "resyncs") + run_stat (run, "corrected-codes"), 0);
}
GST_END_TEST;

GST_START_TEST (test_other_rasters)
{
  Spec spec = { __i__, __i__ % 2 ? F_8 : F_8_IN_16_LOW };
  g_autoptr (Stream) stream = stream_new (spec, 5);
  g_autoptr (Run) run = run_whole (stream->bytes, 4096);

  run_check_all (run, &spec, 0, 5);
}
GST_END_TEST;

GST_START_TEST (test_any_buffer_size)
{
  static const gint sizes[] = { 1, 3, 1727, 900900, G_MAXINT };
  Spec spec = { R_525I };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Run) run = run_whole (stream->bytes, sizes[__i__]);

  run_check_all (run, &spec, 0, 2);
}
GST_END_TEST;

/* The first frame is whole exactly if the stream has its first SAV. */
GST_START_TEST (test_first_and_last_frame)
{
  Spec spec = { __i__ / 2 };
  guint cut = __i__ % 2,
        last = spec_line_of_row (&spec, rasters[spec.raster].height - 1);
  g_autoptr (Stream) stream = stream_new (spec, 3);
  g_autoptr (Run) run = NULL;

  g_byte_array_set_size (
      stream->bytes, stream_sav (stream, 2, last) + 1444 - cut);
  replace_bytes (stream->bytes, 0,
      stream_sav (stream, 0, rasters[spec.raster].top[0]) + cut, NULL, 0);
  run = run_whole (stream->bytes, 65536);
  run_check_all (run, &spec, cut, 3 - 2 * cut);
}
GST_END_TEST;

GST_START_TEST (test_one_field_is_filled_out)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 1);
  g_autoptr (Run) run = NULL;

  g_byte_array_set_size (stream->bytes, stream_eav (stream, 0, 326) + 704);
  replace_bytes (stream->bytes, 0, stream_eav (stream, 0, 23), NULL, 0);
  run = run_whole (stream->bytes, 4096);
  assert_equals_int (run->samples->len, 1);
  fail_unless (run_is_corrupted (run, 0));
  assert_equals_int (count_wrong_rows (run->samples->pdata[0], &spec, 0), 288);
}
GST_END_TEST;

GST_START_TEST (test_f_glitches_do_not_interlace)
{
  static const guint8 sav = 0xec, eav = 0xf1;
  guint n_frames = __i__ ? 4 : 1;
  Spec spec = { R_288P };
  g_autoptr (Stream) stream = stream_new (spec, n_frames + 1);
  g_autoptr (Run) run = NULL;

  for (guint frame = 1; frame <= n_frames; frame++) {
    for (guint line = 4; line <= 9; line += 5) {
      stream->bytes->data[stream_sav (stream, frame, line) + 3] = sav;
      stream->bytes->data[stream_eav (stream, frame, line) + 3] = eav;
    }
  }
  g_byte_array_set_size (stream->bytes, stream_eav (stream, n_frames, 14));
  replace_bytes (stream->bytes, 0, stream_eav (stream, 0, 23), NULL, 0);
  run = run_whole (stream->bytes, 4096);
  run_check_all (run, &spec, 0, n_frames);
}
GST_END_TEST;

/* Neither the edges nor the stream's start show which byte is Cb. */
GST_START_TEST (test_lanes_from_the_picture)
{
  Spec spec = { R_625I, __i__ / 2 ? F_16_YC : F_16_CY, .black_edges = TRUE,
    .lead = __i__ % 2 };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);

  run_check_all (run, &spec, 0, 2);
}
GST_END_TEST;

GST_START_TEST (test_layout_is_binding)
{
  Spec spec = { R_625I, F_16_YC };
  g_autoptr (Stream) stream = stream_new (spec, 1);
  g_autoptr (Run) right = run_new ("layout=16bit-yc", NULL, NULL);
  g_autoptr (Run) swapped = run_new ("layout=16bit-cy", NULL, NULL);
  g_autoptr (Run) wrong = run_new ("layout=24bit", NULL, NULL);
  Run *runs[] = { right, swapped, wrong };

  for (guint i = 0; i < G_N_ELEMENTS (runs); i++) {
    run_push (runs[i], stream->bytes, 65536);
    run_finish (runs[i]);
  }
  run_check_all (right, &spec, 0, 1);
  assert_equals_int (
      count_wrong_rows (swapped->samples->pdata[0], &spec, 0), 576);
  assert_equals_int (wrong->samples->len, 0);
}
GST_END_TEST;

GST_START_TEST (test_reduced_rate_from_blank_frames)
{
  Spec spec = { __i__ % 2 ? R_625I : R_QVGA, .divider = __i__ / 2 ? 4 : 2 };
  g_autoptr (Stream) stream = stream_new (spec, 2 * spec.divider + 1);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);

  run_check_all (run, &spec, 0, 3);
}
GST_END_TEST;

/* The datasheet's 1,050 lines of 858 bytes are no half rate. */
GST_START_TEST (test_cif_from_525_lines)
{
  Spec spec = { R_CIF_525 };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);

  assert_equals_int (stream->bytes->len, 4 * 1050 * 858);
  run_check_all (run, &spec, 0, 4);
}
GST_END_TEST;

/* The scaler may send nothing at all between its frames and lines. */
GST_START_TEST (test_rate_from_caps)
{
  Spec spec = { R_QCIF };
  g_autoptr (Stream) stream = stream_new (spec, 4);
  g_autoptr (Run) run = run_new ("", "video/x-bt656, framerate=25/4", NULL);

  for (guint frame = 4; frame--;) {
    replace_bytes (stream->bytes, stream_eav (stream, frame, 186),
        stream_eav (stream, frame + 1, 1) - stream_eav (stream, frame, 186),
        NULL, 0);
    for (guint line = 183; line > 40; line -= 3)
      replace_bytes (stream->bytes, stream_sav (stream, frame, line), 0,
          stream->bytes->data + 8, 400);
  }
  run_push (run, stream->bytes, 4096);
  run_finish (run);
  assert_equals_int (run->samples->len, 4);
  run_check_exact (run, 0, &spec, 0, 4);
  assert_equals_uint64 (
      GST_BUFFER_PTS (run_buffer (run, 3)), 480 * GST_MSECOND);
}
GST_END_TEST;

static const struct
{
  Spec spec;
  guint start, first;
  const gchar *properties, *caps;
} uncoded[] = {
  { { R_525I }, 0, 0, "raster=525i" },
  { { R_625I }, 300001, 1, "raster=625i" },
  { { R_625P, F_16_YC }, 0, 0, "raster=625p layout=16bit-yc" },
  { { R_525P, F_24 }, 0, 0, "",
      "video/x-bt656, bus-width=24, width=720, height=480, "
      "interlace-mode=progressive" },
  { { R_625I, F_16_CY }, 0, 0, "",
      "video/x-bt656, bus-width=16, width=720, height=576" },
};

GST_START_TEST (test_no_codes)
{
  Spec spec = uncoded[__i__].spec;
  g_autoptr (Stream) stream = NULL;
  g_autoptr (Run) run =
      run_new (uncoded[__i__].properties, uncoded[__i__].caps, NULL);

  spec.no_codes = TRUE;
  stream = stream_new (spec, 4);
  replace_bytes (stream->bytes, 0, uncoded[__i__].start, NULL, 0);
  run_push (run, stream->bytes, -70000);
  run_finish (run);
  run_check_all (run, &spec, uncoded[__i__].first, 4 - uncoded[__i__].first);
}
GST_END_TEST;

GST_START_TEST (test_no_codes_and_no_blanking)
{
  Spec spec = { __i__ ? R_CIF : R_625I };
  const Raster *raster = &rasters[spec.raster];
  guint n_fields = raster->top[1] ? 2 : 1, rows = raster->height / n_fields;
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (Run) run = run_new ("",
      __i__ ? "video/x-bt656, width=352, height=288, framerate=25/1"
            : "video/x-bt656, width=720, height=576",
      NULL);
  guint8 pixels[1440];

  for (guint i = 0; i < 4 * raster->height; i++) {
    spec_get_line (&spec, i / raster->height,
        raster->top[i / rows % n_fields] + i % rows, pixels);
    g_byte_array_append (bytes, pixels, 2 * raster->width);
  }
  run_push (run, bytes, 4096);
  run_finish (run);
  run_check_all (run, &spec, 0, 4);
}
GST_END_TEST;

GST_START_TEST (test_codes_overrule_the_raster)
{
  Spec spec = { R_625I };
  g_autoptr (Stream) stream = stream_new (spec, 2);
  g_autoptr (Run) run = run_new ("raster=525i", NULL, NULL);
  static const guint8 zeros[3000000];

  replace_bytes (stream->bytes, 0, 0, zeros, sizeof zeros);
  run_push (run, stream->bytes, 65536);
  run_finish (run);
  run_check_all (run, &spec, 0, 2);
}
GST_END_TEST;

static const struct
{
  Spec spec;
  const gchar *properties, *caps;
  guint first_lines[2];
} shapes[] = {
  { { R_525I }, "",
      "height=480, framerate=30000/1001, pixel-aspect-ratio=10/11, "
      "field-order=top-field-first, colorimetry=bt601",
      { 23, 286 } },
  { { R_525I_656_3 }, "region=active",
      "height=486, field-order=bottom-field-first", { 283, 21 } },
  { { R_525I }, "region=full", "height=525, field-order=top-field-first",
      { 1, 264 } },
  { { R_625I }, "region=active",
      "height=576, framerate=25/1, pixel-aspect-ratio=12/11, "
      "interlace-mode=interleaved",
      { 23, 336 } },
  { { R_625I }, "region=full", "height=625", { 1, 314 } },
  { { R_625P }, "region=full",
      "height=625, framerate=50/1, interlace-mode=progressive", { 1 } },
  { { R_288P }, "",
      "height=288, pixel-aspect-ratio=6/11, interlace-mode=progressive",
      { 23 } },
  { { R_QVGA }, "region=full", "height=240, pixel-aspect-ratio=1/1", { 40 } },
  { { R_525P, F_24 }, "",
      "height=480, framerate=60000/1001, colorimetry=2:1:16:4", { 46 } },
};

GST_START_TEST (test_caps_and_regions)
{
  const Spec *spec = &shapes[__i__].spec;
  const guint *top = shapes[__i__].first_lines;
  guint size = rasters[spec->raster].width * (spec_is_rgb (spec) ? 3 : 2),
        n = top[1] ? 2 : 1;
  g_autoptr (Stream) stream = stream_new (*spec, 4);
  g_autoptr (Run) run = run_new (shapes[__i__].properties, NULL, NULL);
  g_autofree gchar *text =
      g_strconcat ("video/x-raw, ", shapes[__i__].caps, NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  guint8 pixels[3 * 720];

  run_push (run, stream->bytes, 1000);
  run_finish (run);
  assert_equals_int (run->samples->len, 4);
  fail_unless (
      gst_caps_is_subset (gst_sample_get_caps (run->samples->pdata[0]), caps));
  assert_equals_int (
      GST_BUFFER_FLAG_IS_SET (run_buffer (run, 0), GST_VIDEO_BUFFER_FLAG_TFF),
      top[0] < top[1]);
  for (guint frame = 0; frame < 4; frame++) {
    for (guint row = 0;
         row < gst_buffer_get_size (run_buffer (run, frame)) / size; row++) {
      spec_get_line (spec, frame, top[row % n] + row / n, pixels);
      fail_if (
          gst_buffer_memcmp (run_buffer (run, frame), row * size, pixels, size),
          "frame %u, row %u", frame, row);
    }
  }
}
GST_END_TEST;

GST_START_TEST (test_vbi_lines_ride_along)
{
  static const struct
  {
    Spec spec;
    guint line;
  } cases[] = { { { R_525I }, 21 }, { { R_525I_656_3, F_16_YC }, 284 },
    { { R_625I, F_8_SWAP32 }, 23 }, { { R_625I }, 335 },
    { { R_525P, F_24 }, 41 } };
  const Spec *spec = &cases[__i__].spec;
  g_autoptr (Stream) stream = stream_new (*spec, 2);
  g_autoptr (Run) run = run_whole (stream->bytes, 65536);
  const guint8 *luma = gst_ak_lines_meta_get_line (
      gst_buffer_get_ak_lines_meta (run_buffer (run, 1)), cases[__i__].line);
  guint8 pixels[3 * 720];

  spec_get_line (spec, 1, cases[__i__].line, pixels);
  for (guint x = 0; x < 720; x++)
    assert_equals_int (luma[x], pixels[x * (spec_is_rgb (spec) ? 3 : 2) + 1]);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, test_every_form_of_every_raster, 0, N_STANDARD_RASTERS * N_FORMS);
  tcase_add_loop_test (
      tcase, test_other_rasters, N_STANDARD_RASTERS, N_RASTERS);
  tcase_add_loop_test (tcase, test_any_buffer_size, 0, 5);
  tcase_add_loop_test (
      tcase, test_first_and_last_frame, 0, 2 * N_STANDARD_RASTERS);
  tcase_add_test (tcase, test_one_field_is_filled_out);
  tcase_add_loop_test (tcase, test_f_glitches_do_not_interlace, 0, 2);
  tcase_add_loop_test (tcase, test_lanes_from_the_picture, 0, 4);
  tcase_add_test (tcase, test_layout_is_binding);
  tcase_add_loop_test (tcase, test_reduced_rate_from_blank_frames, 0, 4);
  tcase_add_test (tcase, test_cif_from_525_lines);
  tcase_add_test (tcase, test_rate_from_caps);
  tcase_add_loop_test (tcase, test_no_codes, 0, G_N_ELEMENTS (uncoded));
  tcase_add_loop_test (tcase, test_no_codes_and_no_blanking, 0, 2);
  tcase_add_test (tcase, test_codes_overrule_the_raster);
  tcase_add_loop_test (tcase, test_caps_and_regions, 0, G_N_ELEMENTS (shapes));
  tcase_add_loop_test (tcase, test_vbi_lines_ride_along, 0, 5);
}
