/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Builds frames for vbiextract, and reads what it attaches. */

#include "tests/vbi/frames.h"

#include "gst/shared/gstakmeta.h"

/* Rows below these stay zero, which saves packing them. */
#define TOP_ROWS 52
#define MAX_WIDTH 1280

Rig *
rig_new_rows (
    const gchar *format, guint width, guint height, const gchar *fields)
{
  g_autofree gchar *text = g_strdup_printf (
      "video/x-raw,format=%s,width=%u,height=%u,framerate=25/1%s%s", format,
      width, height, *fields ? "," : "", fields);
  GstCaps *caps = gst_caps_from_string (text);
  Rig *rig = g_new0 (Rig, 1);

  fail_unless (gst_video_info_from_caps (&rig->info, caps));
  rig->harness = gst_harness_new ("vbiextract");
  rig->bus = gst_bus_new ();
  rig->rand = g_rand_new_with_seed (1);
  rig->scan = height > 525 ? AK_SCAN_625I : AK_SCAN_525I;
  memset (rig->luma, 16, sizeof rig->luma);
  gst_element_set_bus (rig->harness->element, rig->bus);
  gst_harness_set_src_caps (rig->harness, caps);
  return rig;
}

Rig *
rig_new_lines (AkScan scan)
{
  gboolean is_625 = scan == AK_SCAN_625I || scan == AK_SCAN_625P;
  Rig *rig = rig_new_rows ("GRAY8", 720, is_625 ? 576 : 480,
      is_625 ? "pixel-aspect-ratio=12/11" : "pixel-aspect-ratio=10/11");

  rig->raster = ak_raster_get (scan, AK_V_BITS_LONG);
  rig->scan = scan;
  return rig;
}

void
rig_free (Rig *rig)
{
  gst_bus_set_flushing (rig->bus, TRUE);
  gst_harness_teardown (rig->harness);
  gst_object_unref (rig->bus);
  gst_clear_buffer (&rig->out);
  g_rand_free (rig->rand);
  g_free (rig);
}

guint8 *
rig_draw (Rig *rig, guint place, AkVbiService service, guint16 word)
{
  draw_word (rig->scan, service, word, rig->luma[place]);
  return rig->luma[place];
}

static void
pack_row (const Rig *rig, GstVideoFrame *frame, guint row)
{
  const GstVideoFormatInfo *format = rig->info.finfo;
  gboolean rgb = GST_VIDEO_FORMAT_INFO_IS_RGB (format);
  gint width = rig->info.width;
  guint16 deep[4 * MAX_WIDTH] = { 0 };
  guint8 plain[4 * MAX_WIDTH] = { 0 };

  for (gint x = 0; x < width; x++) {
    guint8 luma = rig->luma[row][(
        gint) (rig->crop + (x + 0.5) * (AK_WIDTH - 2 * rig->crop) / width)];

    for (gint c = 0; c < 4; c++) {
      plain[4 * x + c] = c == 1 || (rgb && c) ? luma : 128;
      deep[4 * x + c] = plain[4 * x + c] << 8;
    }
  }
  format->pack_func (format, 0,
      gst_video_format_get_info (format->unpack_format)->bits > 8
          ? (gpointer) deep
          : plain,
      0, frame->data, frame->info.stride, GST_VIDEO_CHROMA_SITE_UNKNOWN, row,
      width);
}

static void
add_lines_meta (const Rig *rig, GstBuffer *buffer)
{
  GByteArray *luma = g_byte_array_new ();

  for (guint field = 0; field < rig->raster->n_fields; field++) {
    AkLineRange range = rig->raster->vbi[field];

    for (guint line = range.first; line <= range.last; line++)
      g_byte_array_append (luma, rig->luma[line], AK_WIDTH);
  }
  gst_buffer_add_ak_lines_meta (
      buffer, rig->raster, g_byte_array_free_to_bytes (luma));
}

GstBuffer *
rig_take_frame (Rig *rig)
{
  GstBuffer *buffer =
      gst_buffer_new_wrapped (g_malloc0 (rig->info.size), rig->info.size);
  GstVideoFrame frame;

  if (rig->raster) {
    add_lines_meta (rig, buffer);
  } else {
    fail_unless (
        gst_video_frame_map (&frame, &rig->info, buffer, GST_MAP_WRITE));
    for (gint row = 0; row < MIN (rig->info.height, AK_MAX_LINES); row++)
      if (row < TOP_ROWS ||
          memcmp (rig->luma[row], rig->luma[AK_MAX_LINES], AK_WIDTH) != 0)
        pack_row (rig, &frame, row);
    gst_video_frame_unmap (&frame);
  }
  memset (rig->luma, 16, sizeof rig->luma);
  return buffer;
}

void
rig_push (Rig *rig, GstBuffer *frame)
{
  gst_clear_buffer (&rig->out);
  assert_equals_int (gst_harness_push (rig->harness, frame), GST_FLOW_OK);
  rig->out = gst_harness_try_pull (rig->harness);
  fail_unless (rig->out);
}

void
rig_step (Rig *rig)
{
  rig_push (rig, rig_take_frame (rig));
}

const GstStructure *
rig_fields (Rig *rig)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (rig->out, "AkVbiMeta");

  return meta ? gst_custom_meta_get_structure (meta) : NULL;
}

gint
rig_word (Rig *rig, const gchar *name)
{
  const GstStructure *fields = rig_fields (rig);
  guint word;

  return fields && gst_structure_get_uint (fields, name, &word) ? (gint) word
                                                                : NONE;
}

const guint8 *
rig_bytes (Rig *rig, const gchar *name, gsize *size)
{
  const GstStructure *fields = rig_fields (rig);
  const GValue *value = fields ? gst_structure_get_value (fields, name) : NULL;

  *size = 0;
  return value ? g_bytes_get_data (g_value_get_boxed (value), size) : NULL;
}

gchar *
rig_captions (Rig *rig)
{
  GString *text = g_string_new (NULL);
  gpointer state = NULL;
  GstVideoCaptionMeta *meta;

  while ((meta = (GstVideoCaptionMeta *) gst_buffer_iterate_meta_filtered (
              rig->out, &state, GST_VIDEO_CAPTION_META_API_TYPE))) {
    g_string_append_printf (
        text, "%s%d:", text->len ? " " : "", meta->caption_type);
    for (gsize i = 0; i < meta->size; i++)
      g_string_append_printf (text, "%02x", meta->data[i]);
  }
  return g_string_free (text, FALSE);
}

gdouble
rig_stat (Rig *rig, const gchar *name)
{
  g_autoptr (GstStructure) stats = NULL;
  GValue number = G_VALUE_INIT;

  g_object_get (rig->harness->element, "stats", &stats, NULL);
  if (!gst_structure_has_field (stats, name))
    return NONE;
  g_value_init (&number, G_TYPE_DOUBLE);
  fail_unless (
      g_value_transform (gst_structure_get_value (stats, name), &number));
  return g_value_get_double (&number);
}
