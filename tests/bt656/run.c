/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The parser's harness. */

#include "tests/bt656/run.h"

static GstPadProbeReturn
keep_sample (GstPad *pad, GstPadProbeInfo *info, gpointer samples)
{
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);

  g_ptr_array_add (samples, gst_sample_new (info->data, caps, NULL, NULL));
  return GST_PAD_PROBE_DROP;
}

static Run *
start (const gchar *properties, const gchar *in_caps, const gchar *out_caps,
    gboolean live)
{
  g_autofree gchar *description = g_strconcat ("bt656parse ", properties, NULL);
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_parse_launch (description, NULL));
  Run *run = g_new0 (Run, 1);
  GstSegment segment;

  run->bus = gst_bus_new ();
  run->samples =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_sample_unref);
  gst_element_set_bus (element, run->bus);
  run->harness = gst_harness_new_with_element (element, "sink", "src");
  gst_harness_set_live (run->harness, live);
  gst_pad_add_probe (run->harness->sinkpad, GST_PAD_PROBE_TYPE_BUFFER,
      keep_sample, run->samples, NULL);
  if (out_caps)
    gst_harness_set_sink_caps_str (run->harness, out_caps);
  if (in_caps) {
    g_autoptr (GstCaps) caps = gst_caps_from_string (in_caps);

    fail_unless (
        gst_harness_push_event (run->harness, gst_event_new_caps (caps)));
  }
  gst_segment_init (&segment, live ? GST_FORMAT_TIME : GST_FORMAT_BYTES);
  fail_unless (
      gst_harness_push_event (run->harness, gst_event_new_segment (&segment)));
  return run;
}

Run *
run_new (const gchar *properties, const gchar *in_caps, const gchar *out_caps)
{
  return start (properties, in_caps, out_caps, FALSE);
}

Run *
run_new_live (void)
{
  return start ("", "video/x-bt656", NULL, TRUE);
}

void
run_free (Run *run)
{
  gst_bus_set_flushing (run->bus, TRUE);
  gst_harness_teardown (run->harness);
  g_ptr_array_unref (run->samples);
  gst_object_unref (run->bus);
  g_free (run);
}

GstBuffer *
wrap_bytes (const GByteArray *bytes, guint from, guint to)
{
  return gst_buffer_new_wrapped_full (GST_MEMORY_FLAG_READONLY, bytes->data,
      bytes->len, from, to - from, NULL, NULL);
}

void
run_push (Run *run, const GByteArray *bytes, gint chunk)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (chunk);

  for (guint done = 0, size; done < bytes->len && run->flow == GST_FLOW_OK;
       done += size) {
    size = chunk > 0 ? chunk : g_rand_int_range (random, 1, 1 - chunk);
    size = MIN (size, bytes->len - done);
    run->flow = gst_pad_push (
        run->harness->srcpad, wrap_bytes (bytes, done, done + size));
  }
}

void
run_finish (Run *run)
{
  gst_harness_push_event (run->harness, gst_event_new_eos ());
}

Run *
run_whole (const GByteArray *bytes, gint chunk)
{
  Run *run = run_new ("", NULL, NULL);

  run_push (run, bytes, chunk);
  run_finish (run);
  return run;
}

GstBuffer *
run_buffer (const Run *run, guint index)
{
  fail_unless (index < run->samples->len, "only %u frames", run->samples->len);
  return gst_sample_get_buffer (run->samples->pdata[index]);
}

gboolean
run_is_corrupted (const Run *run, guint index)
{
  return GST_BUFFER_FLAG_IS_SET (
      run_buffer (run, index), GST_BUFFER_FLAG_CORRUPTED);
}

guint64
run_stat (const Run *run, const gchar *name)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 value = 0;

  g_object_get (run->harness->element, "stats", &stats, NULL);
  fail_unless (gst_structure_get_uint64 (stats, name, &value));
  return value;
}

gchar *
run_message (const Run *run, GstMessageType type)
{
  g_autoptr (GstMessage) message = gst_bus_pop_filtered (run->bus, type);
  g_autoptr (GError) error = NULL;

  if (!message)
    return NULL;
  (type == GST_MESSAGE_ERROR
          ? gst_message_parse_error
          : gst_message_parse_warning) (message, &error, NULL);
  return g_strdup (error->message);
}

GstClockTime
frame_time (const Spec *spec, guint frame)
{
  const Raster *raster = &rasters[spec->raster];

  return gst_util_uint64_scale (frame * GST_SECOND * MAX (spec->divider, 1),
      raster->fps_d, raster->fps_n);
}

void
run_check_exact (
    const Run *run, guint index, const Spec *spec, guint frame, guint count)
{
  for (guint i = 0; i < count; i++) {
    gboolean corrupted = run_is_corrupted (run, index + i);
    guint wrong =
        count_wrong_rows (run->samples->pdata[index + i], spec, frame + i);

    fail_if (wrong || corrupted,
        "%s, form %d, seed %u: frame %u has %u wrong rows%s",
        rasters[spec->raster].name, spec->form, spec->seed, frame + i, wrong,
        corrupted ? " and is flagged" : "");
  }
}

void
run_check_all (const Run *run, const Spec *spec, guint frame, guint count)
{
  fail_unless (run->samples->len == count,
      "%s, form %d, seed %u: %u frames, not %u", rasters[spec->raster].name,
      spec->form, spec->seed, run->samples->len, count);
  run_check_exact (run, 0, spec, frame, count);
  for (guint i = 0; i < count; i++) {
    assert_equals_uint64 (
        GST_BUFFER_PTS (run_buffer (run, i)), frame_time (spec, i));
    assert_equals_uint64 (GST_BUFFER_DURATION (run_buffer (run, i)),
        frame_time (spec, i + 1) - frame_time (spec, i));
  }
}
