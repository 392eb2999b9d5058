/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From public metas back to words. */

#include "gst/shared/gstakvbimeta.h"
#include "tests/support/check.h"

#define BYTES(text) sizeof (text) - 1, text
#define CDP "\x96\x69\x20\x4f\xc3\x00\x01"

static const struct
{
  GstVideoCaptionType type;
  guint size;
  const gchar *data, *words;
  guint left_out;
} captions[] = {
  { GST_VIDEO_CAPTION_TYPE_CEA608_RAW, BYTES ("\x94\x20"), "cc1=2094" },
  { GST_VIDEO_CAPTION_TYPE_CEA608_RAW,
      BYTES ("\x80\x80\x94\x20\x80\x80\xc1\xc2\x94"), "cc1=2094", 1 },
  { GST_VIDEO_CAPTION_TYPE_CEA608_S334_1A, BYTES ("\x0c\x15\x2c\x8c\x94\x20"),
      "cc1=2094 cc2=2c15" },
  { GST_VIDEO_CAPTION_TYPE_CEA708_RAW,
      BYTES ("\xf8\xc1\xc1\xfd\x15\x2c\xff\x02\x21\xfe\x41\x00"), "cc2=2c15" },
  { GST_VIDEO_CAPTION_TYPE_CEA708_RAW, BYTES ("\xfc\x00\x00"), "cc1=8080" },
  { GST_VIDEO_CAPTION_TYPE_CEA708_CDP,
      BYTES (CDP "\x72\xe1\xfc\x94\x20\x74\x00\x01\x55"), "cc1=2094" },
  { GST_VIDEO_CAPTION_TYPE_CEA708_CDP,
      BYTES (CDP "\x71\xc0\x80\x00\x00\x72\xf4\xfc\x94\x20\xfd\x15"),
      "cc1=2094" },
  { GST_VIDEO_CAPTION_TYPE_CEA708_CDP, BYTES (CDP "\x71\xc0"), "" },
};

static const struct
{
  AkScan scan;
  gint par_n;
  guint afd;
  const gchar *words;
} formats[] = {
  { AK_SCAN_625I, 12, 8, "wss=8" },
  { AK_SCAN_625I, 12, 11, "wss=1" },
  { AK_SCAN_625I, 12, 15, "wss=b" },
  { AK_SCAN_625I, 16, 8, "wss=7" },
  { AK_SCAN_625P, 16, 10, "wss=7" },
  { AK_SCAN_525I, 12, 10, "vbid=2" },
  { AK_SCAN_525P, 16, 8, "vbid=1" },
};

static guint
assert_words (GstBuffer *buffer, AkScan scan, gint par_n, const gchar *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);
  GstVideoInfo info = {
    .width = 720, .height = 576, .par_n = par_n, .par_d = 11
  };
  AkVbiWords words;
  guint left_out = gst_ak_vbi_read_metas (buffer, &info, scan, &words);

  for (AkVbiService s = 0; s < AK_VBI_N_SERVICES; s++)
    if (ak_vbi_words_has (&words, s))
      g_string_append_printf (
          text, "%s=%x ", ak_vbi_service_name (s), words.word[s]);
  assert_equals_string (g_strchomp (text->str), expected);
  return left_out;
}

static void
add_captions (GstBuffer *buffer, guint i)
{
  gst_buffer_add_video_caption_meta (buffer, captions[i].type,
      (const guint8 *) captions[i].data, captions[i].size);
}

GST_START_TEST (test_captions)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();
  guint left_out;

  add_captions (buffer, __i__);
  left_out = assert_words (buffer, AK_SCAN_525I, 12, captions[__i__].words);
  assert_equals_int (left_out, captions[__i__].left_out);
}
GST_END_TEST;

GST_START_TEST (test_afd)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  gst_buffer_add_video_afd_meta (
      buffer, 0, GST_VIDEO_AFD_SPEC_DVB_ETSI, formats[__i__].afd);
  assert_words (
      buffer, formats[__i__].scan, formats[__i__].par_n, formats[__i__].words);
}
GST_END_TEST;

GST_START_TEST (test_precedence)
{
  g_autoptr (GstBuffer) buffer = gst_buffer_new ();

  gst_structure_set (gst_custom_meta_get_structure (
                         gst_buffer_add_custom_meta (buffer, "AkVbiMeta")),
      "cc1", G_TYPE_UINT, 0xC1C1, "cc2", G_TYPE_UINT, 0xC2C2, "wss",
      G_TYPE_UINT, 0x17, NULL);
  gst_buffer_add_video_afd_meta (buffer, 0, GST_VIDEO_AFD_SPEC_DVB_ETSI, 9);
  add_captions (buffer, 0);
  assert_words (buffer, AK_SCAN_625I, 12, "cc1=2094 cc2=c2c2 wss=17");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_captions, 0, G_N_ELEMENTS (captions));
  tcase_add_loop_test (tcase, test_afd, 0, G_N_ELEMENTS (formats));
  tcase_add_test (tcase, test_precedence);
}
