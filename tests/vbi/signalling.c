/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What vbiextract makes of WSS and VBID: fields, AFD, messages and caps. */

#include "tests/vbi/frames.h"

#define FULL 0x8
#define ANAMORPHIC 0x7

static const struct
{
  AkScan scan;
  guint line;
  guint16 word;
  gint afd;
  const gchar *fields, *absent;
} meanings[] = {
  { AK_SCAN_625I, 23, 0x8, 9,
      "aspect-ratio=(string)4:3,anamorphic=false,film-mode=false,color-plus="
      "false,"
      "helper=false,teletext-subtitles=false,open-subtitles=none,"
      "surround-sound=false,copyright=false,copy-restricted=false",
      "copy-control" },
  { AK_SCAN_625I, 23, 0x0011, 11,
      "aspect-ratio=\"14:9-letterbox\",film-mode=true" },
  { AK_SCAN_625I, 23, 0x0022, 3,
      "aspect-ratio=\"14:9-letterbox-top\",color-plus=true" },
  { AK_SCAN_625I, 23, 0x004B, 10,
      "aspect-ratio=\"16:9-letterbox\",anamorphic=false,helper=true" },
  { AK_SCAN_625I, 23, 0x0104, 2,
      "aspect-ratio=\"16:9-letterbox-top\",teletext-subtitles=true" },
  { AK_SCAN_625I, 23, 0x020D, 4,
      "aspect-ratio=wider-letterbox,open-subtitles=inside" },
  { AK_SCAN_625I, 23, 0x040E, 13,
      "aspect-ratio=\"4:3-protect-14:9\",open-subtitles=outside" },
  { AK_SCAN_625I, 23, 0x0807, 8,
      "aspect-ratio=\"16:9-anamorphic\",anamorphic=true,surround-sound=true" },
  { AK_SCAN_625P, 43, 0x1008, 9, "copyright=true,copy-restricted=false" },
  { AK_SCAN_625P, 43, 0x2008, 9, "copyright=false,copy-restricted=true" },
  { AK_SCAN_525I, 20, 0x000, 9,
      "aspect-ratio=(string)4:3,copy-control=free,analog-protection=(string)"
      "off,prerecorded=false",
      "film-mode" },
  { AK_SCAN_525I, 283, 0x0C1, 8, "anamorphic=true,copy-control=never" },
  { AK_SCAN_525P, 41, 0x042, 10,
      "aspect-ratio=\"16:9-letterbox\",copy-control=once" },
  { AK_SCAN_625I, 333, 0x600, 9, "analog-protection=agc,prerecorded=true" },
  { AK_SCAN_625I, 20, 0x100, 9, "analog-protection=agc-2-line-stripe" },
  { AK_SCAN_525I, 20, 0x0C5, 8, "anamorphic=true", "copy-control" },
  { AK_SCAN_525I, 20, 0x003, NONE, "copy-control=free", "aspect-ratio" },
};

static gint
afd_of (Rig *rig)
{
  GstVideoAFDMeta *meta = gst_buffer_get_video_afd_meta (rig->out);

  return meta ? (gint) meta->afd : NONE;
}

GST_START_TEST (test_meanings)
{
  g_autoptr (Rig) rig = rig_new_lines (meanings[__i__].scan);
  gboolean wss = meanings[__i__].line == 23 || meanings[__i__].line == 43;
  g_autofree gchar *text =
      g_strconcat ("AkVbiMeta,", meanings[__i__].fields, NULL);
  g_autoptr (GstStructure) expected = gst_structure_new_from_string (text);

  rig_draw (rig, meanings[__i__].line, wss ? AK_VBI_WSS : AK_VBI_VBID,
      meanings[__i__].word);
  rig_step (rig);
  assert_equals_int (
      rig_word (rig, wss ? "wss" : "vbid"), meanings[__i__].word);
  assert_equals_int (afd_of (rig), meanings[__i__].afd);
  assert_equals_int (rig_word (rig, "afd"), meanings[__i__].afd);
  fail_unless (gst_structure_is_subset (rig_fields (rig), expected));
  fail_if (meanings[__i__].absent &&
      gst_structure_has_field (rig_fields (rig), meanings[__i__].absent));
}
GST_END_TEST;

static void
send_wss (Rig *rig, gint word, guint n_frames)
{
  while (n_frames--) {
    if (word != NONE)
      rig_draw (rig, rig->raster ? 23 : 0, AK_VBI_WSS, word);
    rig_step (rig);
  }
}

/* The pixel aspect ratios sent, and the WSS words posted, since the last call.
 */
static void
assert_news (Rig *rig, const gchar *expected)
{
  g_autoptr (GString) news = g_string_new (NULL);
  GstEvent *event;
  GstMessage *message;

  for (; (event = gst_harness_try_pull_event (rig->harness));
       gst_event_unref (event)) {
    GstVideoInfo info;
    GstCaps *caps;

    if (GST_EVENT_TYPE (event) != GST_EVENT_CAPS)
      continue;
    gst_event_parse_caps (event, &caps);
    fail_unless (gst_video_info_from_caps (&info, caps));
    g_string_append_printf (news, "%d/%d ", info.par_n, info.par_d);
  }
  for (; (message = gst_bus_pop_filtered (
              rig->bus, GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING));
       gst_message_unref (message)) {
    guint word;

    if (!gst_message_has_name (message, "vbi"))
      g_string_append (news, "warning ");
    else if (gst_structure_get_uint (
                 gst_message_get_structure (message), "wss", &word))
      g_string_append_printf (news, "wss=%x ", word);
    else
      g_string_append (news, "no-wss ");
  }
  assert_equals_string (g_strchomp (news->str), expected);
}

GST_START_TEST (test_settles_without_flicker)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  send_wss (rig, NONE, 1);
  send_wss (rig, ANAMORPHIC, 3);
  assert_news (rig, "12/11");
  send_wss (rig, ANAMORPHIC, 1);
  assert_news (rig, "16/11 wss=7");

  for (guint i = 0; i < 5; i++) {
    send_wss (rig, FULL, 3);
    assert_equals_int (rig_word (rig, "wss"), FULL);
    send_wss (rig, ANAMORPHIC, 5);
    send_wss (rig, NONE, 25);
    fail_if (rig_fields (rig));
    assert_equals_int (afd_of (rig), 8);
  }
  assert_news (rig, "");

  send_wss (rig, ANAMORPHIC | 0x10, 4);
  assert_news (rig, "wss=17");
  send_wss (rig, FULL, 10);
  assert_news (rig, "12/11 wss=8");
}
GST_END_TEST;

GST_START_TEST (test_first_frame_sets_the_shape)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  send_wss (rig, ANAMORPHIC, 1);
  assert_news (rig, "12/11 16/11");
  send_wss (rig, __i__ ? FULL : NONE, 3);
  assert_news (rig, "");
  send_wss (rig, __i__ ? FULL : NONE, 60);
  assert_news (rig, __i__ ? "12/11 wss=8" : "12/11");
}
GST_END_TEST;

GST_START_TEST (test_signalling_ends)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  send_wss (rig, ANAMORPHIC, 4);
  assert_news (rig, "12/11 16/11 wss=7");
  /* Neither a lost signal nor a seek is the end. */
  for (guint i = 0; i < 100; i++) {
    GstBuffer *frame = rig_take_frame (rig);

    GST_BUFFER_FLAG_SET (frame, GST_BUFFER_FLAG_GAP);
    rig_push (rig, frame);
  }
  gst_harness_push_event (rig->harness, gst_event_new_flush_start ());
  gst_harness_push_event (rig->harness, gst_event_new_flush_stop (FALSE));
  gst_harness_push_event (rig->harness,
      gst_event_new_segment (&(GstSegment){ .rate = 1,
          .applied_rate = 1,
          .format = GST_FORMAT_TIME,
          .stop = GST_CLOCK_TIME_NONE }));
  send_wss (rig, ANAMORPHIC, 2);
  assert_news (rig, "");
  send_wss (rig, NONE, 100);
  assert_news (rig, "12/11 no-wss");
  assert_equals_int (afd_of (rig), NONE);
}
GST_END_TEST;

GST_START_TEST (test_apply_aspect_ratio)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  g_object_set (rig->harness->element, "apply-aspect-ratio", FALSE, NULL);
  send_wss (rig, ANAMORPHIC, 10);
  assert_news (rig, "12/11 wss=7");
  g_object_set (rig->harness->element, "apply-aspect-ratio", TRUE, NULL);
  send_wss (rig, ANAMORPHIC, 1);
  assert_news (rig, "16/11");
  /* New caps of the same system do not show the narrow shape first. */
  gst_harness_set_src_caps_str (rig->harness,
      "video/x-raw,format=GRAY8,width=720,height=576,framerate=50/"
      "1,pixel-aspect-ratio=12/11");
  assert_news (rig, "16/11");
  /* Another system is another source. */
  gst_harness_set_src_caps_str (rig->harness,
      "video/x-raw,format=GRAY8,width=720,height=480,framerate=30/"
      "1,pixel-aspect-ratio=10/11");
  assert_news (rig, "10/11 no-wss");
}
GST_END_TEST;

static const struct
{
  guint width, height;
  const gchar *caps, *news;
} shapes[] = {
  { 720, 576, "", "1/1 16/11 wss=7" },
  { 704, 480, "", "1/1 40/33 wss=7" },
  { 720, 486, "pixel-aspect-ratio=10/11", "10/11 40/33 wss=7" },
  { 720, 576, "pixel-aspect-ratio=16/15", "16/15 64/45 wss=7" },
  { 720, 576, "pixel-aspect-ratio=64/45", "64/45 wss=7" },
  { 720, 288, "pixel-aspect-ratio=6/11", "6/11 8/11 wss=7" },
  { 640, 480, "pixel-aspect-ratio=1/1", "1/1 4/3 wss=7" },
};

GST_START_TEST (test_shapes)
{
  g_autoptr (Rig) rig = rig_new_rows (
      "I420", shapes[__i__].width, shapes[__i__].height, shapes[__i__].caps);

  rig->scan = AK_SCAN_625I;
  send_wss (rig, ANAMORPHIC, 5);
  assert_news (rig, shapes[__i__].news);
}
GST_END_TEST;

GST_START_TEST (test_downstream_refuses)
{
  g_autoptr (Rig) rig = rig_new_lines (AK_SCAN_625I);

  gst_harness_set_sink_caps_str (
      rig->harness, "video/x-raw,pixel-aspect-ratio=12/11");
  send_wss (rig, ANAMORPHIC, 20);
  assert_news (rig, "12/11 warning wss=7");
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, test_meanings, 0, G_N_ELEMENTS (meanings));
  tcase_add_test (tcase, test_settles_without_flicker);
  tcase_add_loop_test (tcase, test_first_frame_sets_the_shape, 0, 2);
  tcase_add_test (tcase, test_signalling_ends);
  tcase_add_test (tcase, test_apply_aspect_ratio);
  tcase_add_loop_test (tcase, test_shapes, 0, G_N_ELEMENTS (shapes));
  tcase_add_test (tcase, test_downstream_refuses);
}
