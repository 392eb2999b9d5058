/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* akdecsrc's path for hardware: the cost of reading a FIFO beside filesrc, and
 * what becomes of register captions by the wall clock. */

#include "tests/chip/card.h"
#include "tests/chip/liveboard.h"

#include <fcntl.h>
#include <time.h>

/* 625p on 24 bits: 81 MB/s. */
#define FRAME_SIZE (625 * 864 * 3)
#define FRAME_RATE 50
#define N_FRAMES 1000
#define N_RUNS 3
#define CAPTION_FRAMES (11 * CARD_PERIOD)

GST_PLUGIN_STATIC_DECLARE (akdec);

typedef struct
{
  gdouble wall, cpu;
} Cost;

static gdouble
seconds (clockid_t clock)
{
  struct timespec now;

  clock_gettime (clock, &now);
  return now.tv_sec + now.tv_nsec * 1e-9;
}

/* Returns the wall time from the first frame's being taken. */
static gdouble
fill_fifo (gint fd)
{
  g_autofree guint8 *frame = g_malloc0 (FRAME_SIZE);
  gdouble start = 0;

  for (guint i = 0; i <= N_FRAMES; i++) {
    if (write (fd, frame, FRAME_SIZE) != FRAME_SIZE)
      g_error ("Cannot write to the FIFO");
    if (i == 0)
      start = seconds (CLOCK_MONOTONIC);
  }
  return seconds (CLOCK_MONOTONIC) - start;
}

/* The CPU time of all threads but this one, which is the writer. */
static gdouble
readers_time (void)
{
  return seconds (CLOCK_PROCESS_CPUTIME_ID) - seconds (CLOCK_THREAD_CPUTIME_ID);
}

static Cost
read_fifo (const gchar *source, const gchar *fifo)
{
  g_autofree gchar *description =
      g_strdup_printf ("%s=\"%s\" ! fakesink", source, fifo);
  g_autoptr (GstElement) pipeline = gst_parse_launch (description, NULL);
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  gint fd = open (fifo, O_RDWR);
  gdouble start = readers_time ();
  Cost cost;

  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  cost.wall = fill_fifo (fd);
  close (fd);
  gst_message_unref (gst_bus_timed_pop_filtered (
      bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_EOS | GST_MESSAGE_ERROR));
  cost.cpu = readers_time () - start;
  gst_element_set_state (pipeline, GST_STATE_NULL);
  return cost;
}

static void
compare_sources (void)
{
  static const gchar *const sources[][2] = {
    { "filesrc", "filesrc location" },
    { "filesrc, a frame a block", "filesrc blocksize=1620000 location" },
    { "akdecsrc", "akdecsrc i2c-device=board norm=625p bus-width=24 device" },
  };
  g_autoptr (LiveBoard) board =
      live_board_new (AK_CHIP_AK8858, AK_NORM_625P, FALSE);
  gdouble peer = 0;

  g_print ("\n### 625p RGB from a FIFO, as fast as it is read\n\n"
           "| Source | MB/s | Share of a core at 81 MB/s | CPU against filesrc "
           "|\n|---|--:|--:|--:|\n");
  for (gsize i = 0; i < G_N_ELEMENTS (sources); i++) {
    Cost best = { G_MAXDOUBLE, G_MAXDOUBLE };

    for (guint run = 0; run < N_RUNS; run++) {
      Cost cost = read_fifo (sources[i][1], board->fifo);

      best = (Cost){ MIN (best.wall, cost.wall), MIN (best.cpu, cost.cpu) };
    }
    peer = i ? peer : best.cpu;
    g_print ("| %s | %.0f | %.1f %% | %.2fx |\n", sources[i][0],
        1e-6 * N_FRAMES * FRAME_SIZE / best.wall,
        100 * best.cpu * FRAME_RATE / N_FRAMES, best.cpu / peer);
  }
}

/* Every pair but padding should come once, so a surplus or a want shows. */
static void
count_captions (AkChipId chip)
{
  static const gchar *const fields[] = { "cc1", "cc2" };
  g_autoptr (LiveBoard) board = live_board_new (chip, AK_NORM_NTSC, TRUE);
  g_autoptr (Rig) rig = rig_new_live (board->fifo, "bt656parse ! vbiextract");
  guint sent = 0, received = 0, in_place = 0;

  do
    rig_next (rig);
  while (card_number (rig) != CARD_PERIOD - 5);
  for (guint i = 0; i < CAPTION_FRAMES && rig_next (rig); i++) {
    GstVideoCaptionMeta *meta = gst_buffer_get_video_caption_meta (rig->frame);

    for (gsize at = 0; meta && at < meta->size; at += 3)
      received += pair_of_triplet (meta->data + at) != PADDING;
    for (guint field = 0; field < 2; field++) {
      gint pair = card_pair (field, card_number (rig));

      sent += pair != PADDING;
      in_place += pair != PADDING && rig_word (rig, fields[field]) == pair;
    }
  }
  g_print ("| %s | %u | %u | %u | %d |\n", ak_chip_get (chip)->name, sent,
      received, in_place, g_atomic_int_get (&board->stalls));
}

int
main (int argc, char **argv)
{
  gst_init (&argc, &argv);
  GST_PLUGIN_STATIC_REGISTER (akdec);
  compare_sources ();
  g_print ("\n### Caption pairs in real time, padding aside\n\n"
           "| Chip | Sent | Received | On their own frame | Stalls of the "
           "machine |\n"
           "|---|--:|--:|--:|--:|\n");
  count_captions (AK_CHIP_AK8856);
  count_captions (AK_CHIP_AK8859);
  return 0;
}
