/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Teletext, VPS and VITC: vbiextract beside libzvbi and FFmpeg's readvitc. */

#include "benchmarks/vbi/readers.h"

#include <glib/gstdio.h>
#include <gst/check/gstharness.h>
#include <libzvbi.h>
#include <locale.h>

#define N_FRAMES 200
/* The frames in which a channel is learnt, which are not counted. */
#define TRAINING 4
/* Lines 7 to 22 and 320 to 335 of 625. */
#define N_LINES 32
#define VPS_INDEX (16 - 7)
#define VITC_INDEX (19 - 7)
#define RASTER_SIZE ((gsize) 625 * AK_WIDTH)
#define TIME_CODE_SIZE 11

typedef struct
{
  guint n_right, n_wrong;
  gdouble seconds;
} Score;

static guint8 lines[N_FRAMES][N_LINES][AK_WIDTH];
/* What each frame carries, as records of one size. */
static guint8 sent[N_FRAMES][N_LINES * AK_TELETEXT_SIZE];
static gsize record_size, n_records;

static gsize
offset_in_raster (guint index)
{
  return (gsize) AK_WIDTH * (2 * (6 + index % 16) + index / 16);
}

static void
count (Score *score, guint frame, gconstpointer records, gsize size)
{
  for (gsize at = 0; at < size && frame >= TRAINING; at += record_size) {
    gboolean is_right = memmem (sent[frame], n_records * record_size,
                            (const guint8 *) records + at, record_size) != NULL;

    score->n_right += is_right;
    score->n_wrong += !is_right;
  }
}

static void
count_meta (Score *score, guint frame, GstBuffer *buffer, const gchar *name)
{
  GstCustomMeta *meta = gst_buffer_get_custom_meta (buffer, "AkVbiMeta");
  const GValue *value = meta
      ? gst_structure_get_value (gst_custom_meta_get_structure (meta), name)
      : NULL;

  if (value && G_VALUE_HOLDS_STRING (value))
    count (score, frame, g_value_get_string (value), TIME_CODE_SIZE);
  else if (value)
    count (score, frame, g_bytes_get_data (g_value_get_boxed (value), NULL),
        g_bytes_get_size (g_value_get_boxed (value)));
}

static Score
read_vbiextract (const gchar *name)
{
  GstHarness *harness = gst_harness_new ("vbiextract");
  Score score = { 0 };

  gst_harness_set_src_caps_str (harness,
      "video/x-raw,format=GRAY8,width=720,height=625,framerate=25/1,"
      "interlace-mode=interleaved");
  for (guint frame = 0; frame < N_FRAMES; frame++) {
    g_autoptr (GstBuffer) buffer =
        gst_buffer_new_allocate (NULL, RASTER_SIZE, NULL);
    gdouble start;

    gst_buffer_memset (buffer, 0, AK_BLACK, RASTER_SIZE);
    for (guint i = 0; i < N_LINES; i++)
      gst_buffer_fill (buffer, offset_in_raster (i), lines[frame][i], AK_WIDTH);
    start = thread_seconds ();
    buffer = gst_harness_push_and_pull (harness, buffer);
    score.seconds += thread_seconds () - start;
    count_meta (&score, frame, buffer, name);
  }
  gst_harness_teardown (harness);
  return score;
}

static Score
read_libzvbi (guint service)
{
  vbi_sliced sliced[N_LINES];
  vbi_raw_decoder decoder;
  Score score = { 0 };

  vbi_raw_decoder_init (&decoder);
  decoder.scanning = 625;
  decoder.sampling_format = VBI_PIXFMT_YUV420;
  decoder.sampling_rate = 13500000;
  decoder.bytes_per_line = AK_WIDTH;
  decoder.offset = 132;
  decoder.start[0] = 7;
  decoder.start[1] = 320;
  decoder.count[0] = decoder.count[1] = N_LINES / 2;
  decoder.synchronous = TRUE;
  vbi_raw_decoder_add_services (&decoder, service, 0);
  for (guint frame = 0; frame < N_FRAMES; frame++) {
    gdouble start = thread_seconds ();
    gint n = vbi_raw_decode (&decoder, lines[frame][0], sliced);

    score.seconds += thread_seconds () - start;
    while (n--)
      count (&score, frame, sliced[n].data, record_size);
  }
  vbi_raw_decoder_destroy (&decoder);
  return score;
}

static gchar *
save (gconstpointer data, gsize size)
{
  gchar *path = NULL;

  g_close (g_file_open_tmp ("akdec-XXXXXX", &path, NULL), NULL);
  if (!g_file_set_contents (path, data, (gssize) size, NULL))
    g_error ("cannot write a temporary file");
  return path;
}

static Score
read_readvitc (void)
{
  g_autofree gchar *path = save (lines, sizeof lines), *output = NULL;
  g_auto (GStrv) printed = NULL;
  Score score = { 0 };
  guint64 frame = 0;

  run_ffmpeg (path, "720x32", "readvitc,metadata=print:file=-", &output);
  g_unlink (path);
  printed = g_strsplit (output, "\n", 0);
  for (gchar **line = printed; *line; line++) {
    if (g_str_has_prefix (*line, "frame:"))
      frame = g_ascii_strtoull (*line + strlen ("frame:"), NULL, 10);
    else if (strstr (*line, ".tc_str=") && frame < N_FRAMES)
      count (&score, frame, strchr (*line, '=') + 1, TIME_CODE_SIZE);
  }
  return score;
}

static void
draw_service (AkVbiService service, const Wear *wear)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  memset (lines, AK_BLACK, sizeof lines);
  n_records = service == AK_VBI_TELETEXT ? N_LINES : 1;
  for (guint i = 0; i < N_FRAMES * n_records; i++) {
    guint frame = i / n_records;
    guint8 *record = sent[frame] + i % n_records * record_size;
    guint8 *line = lines[frame][service == AK_VBI_VPS ? VPS_INDEX
            : service == AK_VBI_VITC                  ? VITC_INDEX
                                                      : i % n_records];

    random_packet (rand, record);
    if (service == AK_VBI_VITC) {
      g_snprintf ((gchar *) record, AK_TELETEXT_SIZE, "17:38:%02u:%02u",
          frame / 25, frame % 25);
      draw_vitc (
          AK_SCAN_625I, 17380000 + frame / 25 * 100 + frame % 25, FALSE, line);
    } else if (service == AK_VBI_VPS) {
      /* A label lasts for a programme. */
      draw_vps (memmove (record, sent[0], AK_VPS_SIZE), line);
    } else {
      draw_packet (record, line);
    }
    wear_line (wear, rand, line);
  }
}

/* hacktv sends the packets on all these lines, in order. */
static void
decode_hacktv (guint rate)
{
  g_autofree gchar *path = NULL, *command = NULL;
  g_autofree guint8 *raster = g_malloc (RASTER_SIZE);
  FILE *frames;

  draw_service (AK_VBI_TELETEXT, &wears[0]);
  path = save (sent, sizeof sent);
  command = g_strdup_printf (
      "hacktv -m pal -s %u --teletext raw:%s -o - test 2>/dev/null | head -c %u"
      " | gst-launch-1.0 -q fdsrc blocksize=65536 ! cvbsdec ! bt656parse "
      "region=full"
      " ! video/x-raw,format=GRAY8 ! fdsink",
      rate, path, rate / 25 * 2 * N_FRAMES);
  frames = popen (command, "r"); /* NOLINT(cert-env33-c): it is a pipeline */
  for (guint frame = 0; frame < N_FRAMES; frame++) {
    if (!frames || fread (raster, RASTER_SIZE, 1, frames) != 1)
      g_error ("too few frames from '%s'", command);
    for (guint i = 0; i < N_LINES; i++)
      memcpy (lines[frame][i], raster + offset_in_raster (i), AK_WIDTH);
  }
  pclose (frames);
  g_unlink (path);
}

static void
print_row (const gchar *name, Score ours, Score theirs)
{
  gdouble n_sent = (gdouble) (N_FRAMES - TRAINING) * (gdouble) n_records;

  g_print ("| %s | %.1f | %u | %.1f | %u |", name, 100 * ours.n_right / n_sent,
      ours.n_wrong, 100 * theirs.n_right / n_sent, theirs.n_wrong);
  if (n_records > 1)
    g_print (" %.1f | %.1f |", ours.seconds * 1e6 / N_FRAMES / N_LINES,
        theirs.seconds * 1e6 / N_FRAMES / N_LINES);
  g_print ("\n");
}

static void
print_teletext_row (const gchar *name)
{
  print_row (
      name, read_vbiextract ("teletext"), read_libzvbi (VBI_SLICED_TELETEXT_B));
}

static void
print_teletext (void)
{
  record_size = AK_TELETEXT_SIZE;
  g_print (
      "\n### Teletext\n\n| Line | vbiextract, %% | Wrong | libzvbi, %% | Wrong "
      "| vbiextract, µs a line | libzvbi, µs "
      "|\n|---|--:|--:|--:|--:|--:|--:|\n");
  for (guint i = 0; i < n_teletext_wears; i++) {
    draw_service (AK_VBI_TELETEXT, &teletext_wears[i]);
    print_teletext_row (teletext_wears[i].name);
  }
  decode_hacktv (20000000);
  print_teletext_row ("hacktv through cvbsdec, 20 MS/s");
  decode_hacktv (13500000);
  print_teletext_row ("hacktv through cvbsdec, 13.5 MS/s");
}

static void
print_service (AkVbiService service)
{
  gboolean is_vps = service == AK_VBI_VPS;

  record_size = is_vps ? AK_VPS_SIZE : TIME_CODE_SIZE;
  g_print ("\n### %s\n\n| Line | vbiextract, %% | Wrong | %s, %% | Wrong |\n"
           "|---|--:|--:|--:|--:|\n",
      is_vps ? "VPS" : "VITC", is_vps ? "libzvbi" : "readvitc");
  for (const Wear *wear = wears; wear < wears + n_wears; wear++) {
    draw_service (service, wear);
    print_row (wear->name, read_vbiextract (is_vps ? "vps" : "vitc"),
        is_vps ? read_libzvbi (VBI_SLICED_VPS) : read_readvitc ());
  }
}

int
main (int argc, char **argv)
{
  setlocale (LC_CTYPE, "C.UTF-8");
  gst_init (&argc, &argv);
  print_teletext ();
  print_service (AK_VBI_VPS);
  print_service (AK_VBI_VITC);
  return 0;
}
