/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* vbiextract and its peers behind one interface. */

#include "benchmarks/vbi/readers.h"

#include <glib/gstdio.h>
#include <gst/check/gstharness.h>
#include <gst/video/video.h>
#include <libzvbi.h>
#include <sys/resource.h>
#include <time.h>

/* Where line21encoder puts captions in a frame of 525 rows. */
#define FIRST_ROW 21
#define PICTURE_ROWS 40

gdouble
thread_seconds (void)
{
  struct timespec now;

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

static gdouble
children_seconds (void)
{
  struct rusage usage;

  getrusage (RUSAGE_CHILDREN, &usage);
  return usage.ru_utime.tv_sec + usage.ru_stime.tv_sec +
      (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e-6;
}

static void
pack_row (GstVideoFrame *frame, guint row, const guint8 *line)
{
  const GstVideoFormatInfo *format = frame->info.finfo;
  guint8 plain[AK_WIDTH][4];
  guint16 deep[AK_WIDTH][4];

  for (gint x = 0; x < frame->info.width; x++) {
    for (guint c = 0; c < 4; c++) {
      plain[x][c] = c == 1 ? line[x * AK_WIDTH / frame->info.width] : 128;
      deep[x][c] = plain[x][c] << 8;
    }
  }
  format->pack_func (format, 0, format->bits > 8 ? (gpointer) deep : plain, 0,
      frame->data, frame->info.stride, GST_VIDEO_CHROMA_SITE_UNKNOWN, row,
      frame->info.width);
}

static GstBuffer *
make_frame (const GstVideoInfo *info, guint8 lines[2][AK_WIDTH], GRand *rand)
{
  GstBuffer *buffer =
      gst_buffer_new_wrapped (g_malloc0 (info->size), info->size);
  guint8 picture[AK_WIDTH];
  GstVideoFrame frame;

  gst_video_frame_map (&frame, info, buffer, GST_MAP_WRITE);
  memset (picture, AK_BLACK, sizeof picture);
  for (guint row = 0; row < FIRST_ROW; row++)
    pack_row (&frame, row, picture);
  for (guint row = 0; row < 2 + PICTURE_ROWS; row++) {
    draw_picture (rand, picture);
    pack_row (&frame, FIRST_ROW + row, row < 2 ? lines[row] : picture);
  }
  gst_video_frame_unmap (&frame);
  return buffer;
}

static void
note_words (GstBuffer *buffer, AkVbiService service, gint words[2])
{
  GstVideoCaptionMeta *captions = gst_buffer_get_video_caption_meta (buffer);
  GstCustomMeta *ours = gst_buffer_get_custom_meta (buffer, "AkVbiMeta");
  const gchar *names[2] = { "cc1", "cc2" };

  if (service != AK_VBI_CC1)
    names[0] = names[1] = service == AK_VBI_WSS ? "wss" : "vbid";
  for (guint i = 0; i < 2; i++) {
    guint word;

    if (ours &&
        gst_structure_get_uint (
            gst_custom_meta_get_structure (ours), names[i], &word))
      words[i] = (gint) word;
    else if (!ours && captions)
      words[i] = GST_READ_UINT16_LE (captions->data + 3 * i + 1);
  }
}

gdouble
time_element (const gchar *element, const gchar *format, guint width,
    const Clip *clip, guint rounds, gint (*words)[2])
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  g_autoptr (GPtrArray) frames =
      g_ptr_array_new_with_free_func ((GDestroyNotify) gst_buffer_unref);
  GstHarness *harness = gst_harness_new (element);
  GstVideoInfo info;
  gdouble start, seconds;

  gst_video_info_set_interlaced_format (&info,
      gst_video_format_from_string (format),
      GST_VIDEO_INTERLACE_MODE_INTERLEAVED, width,
      clip->service == AK_VBI_WSS ? 625 : 525);
  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
  for (guint i = 0; i < clip->n_frames; i++)
    g_ptr_array_add (frames, make_frame (&info, clip->lines[i], rand));

  start = thread_seconds ();
  for (guint i = 0; i < rounds * clip->n_frames; i++) {
    guint n = i % clip->n_frames;
    GstBuffer *out;

    gst_harness_push (harness, gst_buffer_copy (frames->pdata[n]));
    out = gst_harness_pull (harness);
    if (i == n && words)
      note_words (out, clip->service, words[n]);
    gst_buffer_unref (out);
  }
  seconds = thread_seconds () - start;
  gst_harness_teardown (harness);
  return seconds;
}

static gdouble
read_vbiextract (const Clip *clip, guint rounds, gint (*words)[2])
{
  return time_element ("vbiextract", "I420", AK_WIDTH, clip, rounds, words);
}

static gdouble
read_line21decoder (const Clip *clip, guint rounds, gint (*words)[2])
{
  return time_element ("line21decoder", "I420", AK_WIDTH, clip, rounds, words);
}

static gdouble
read_libzvbi (const Clip *clip, guint rounds, gint (*words)[2])
{
  gboolean wss = clip->service == AK_VBI_WSS;
  vbi_raw_decoder decoder;
  gdouble start, seconds;

  vbi_raw_decoder_init (&decoder);
  decoder.scanning = wss ? 625 : 525;
  decoder.sampling_format = VBI_PIXFMT_YUV420;
  decoder.sampling_rate = 13500000;
  decoder.bytes_per_line = AK_WIDTH;
  decoder.offset = wss ? 132 : 122;
  decoder.start[0] = wss ? 23 : 21;
  decoder.start[1] = wss ? 336 : 284;
  decoder.count[0] = decoder.count[1] = 1;
  decoder.synchronous = TRUE;
  vbi_raw_decoder_add_services (
      &decoder, wss ? VBI_SLICED_WSS_625 : VBI_SLICED_CAPTION_525, 0);

  start = thread_seconds ();
  for (guint i = 0; i < rounds * clip->n_frames; i++) {
    guint n = i % clip->n_frames;
    vbi_sliced sliced[2];

    for (gint k = vbi_raw_decode (&decoder, clip->lines[n][0], sliced);
         i == n && k--;)
      words[n][sliced[k].line > 100] =
          GST_READ_UINT16_LE (sliced[k].data) & (wss ? 0x3FFF : 0xFFFF);
  }
  seconds = thread_seconds () - start;
  vbi_raw_decoder_destroy (&decoder);
  return seconds;
}

gdouble
run_ffmpeg (
    const gchar *path, const gchar *size, const gchar *filter, gchar **output)
{
  const gchar *argv[] = { "ffmpeg", "-nostdin", "-v", "error",
    "-filter_threads", "1", "-f", "rawvideo", "-pix_fmt", "gray", "-s", size,
    "-i", path, "-vf", filter, "-f", "null", "-", NULL };
  g_autoptr (GError) error = NULL;
  gdouble start = children_seconds ();
  gint status;

  if (!g_spawn_sync (NULL, (gchar **) argv, NULL, G_SPAWN_SEARCH_PATH, NULL,
          NULL, output, NULL, &status, &error) ||
      status)
    g_error ("ffmpeg failed: %s", error ? error->message : "see its output");
  return children_seconds () - start;
}

/* Each find is printed as its pair, first byte first, and then its row. */
static void
parse_ffmpeg (const gchar *output, guint n_frames, gint (*words)[2])
{
  g_auto (GStrv) lines = g_strsplit (output, "\n", 0);
  guint64 frame = 0, pair = 0;

  for (gchar **line = lines; *line; line++) {
    const gchar *value = strchr (*line, '=');

    if (g_str_has_prefix (*line, "frame:"))
      frame = g_ascii_strtoull (*line + strlen ("frame:"), NULL, 10);
    else if (strstr (*line, ".cc="))
      pair = g_ascii_strtoull (value + 1, NULL, 16);
    else if (strstr (*line, ".line=") && frame < n_frames)
      words[frame][value[1] == '1'] = GUINT16_SWAP_LE_BE (pair);
  }
}

/* Its time is that of a run with the filter, less one without. */
static gdouble
read_ffmpeg (const Clip *clip, guint rounds, gint (*words)[2])
{
  g_autofree gchar *path = NULL, *output = NULL;
  FILE *file = fdopen (g_file_open_tmp ("akdec-XXXXXX", &path, NULL), "wb");
  gdouble seconds = 0;

  for (guint i = 0; file && i < rounds; i++)
    fwrite (clip->lines, sizeof clip->lines[0], clip->n_frames, file);
  if (!file || fclose (file) != 0)
    g_error ("cannot write a temporary file");
  if (rounds == 1) {
    run_ffmpeg (
        path, "720x2", "readeia608=scan_max=1,metadata=print:file=-", &output);
    parse_ffmpeg (output, clip->n_frames, words);
  } else {
    seconds = run_ffmpeg (path, "720x2", "readeia608=scan_max=1", NULL) -
        run_ffmpeg (path, "720x2", "null", NULL);
  }
  g_unlink (path);
  return seconds;
}

const Reader readers[] = {
  { "vbiextract", 1 << AK_VBI_CC1 | 1 << AK_VBI_WSS | 1 << AK_VBI_VBID,
      read_vbiextract },
  { "libzvbi", 1 << AK_VBI_CC1 | 1 << AK_VBI_WSS, read_libzvbi },
  { "readeia608", 1 << AK_VBI_CC1, read_ffmpeg },
  { "line21decoder", 1 << AK_VBI_CC1, read_line21decoder },
};
const guint n_readers = G_N_ELEMENTS (readers);
