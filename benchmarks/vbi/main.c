/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Accuracy, false data and CPU time of vbiextract beside its peers. */

#include "benchmarks/vbi/readers.h"

#include <gst/gst.h>
#include <locale.h>
#include <string.h>

#define N_FRAMES 250
/* Few enough frames to stay in the cache, as one just captured would. */
#define TIMED_FRAMES 20
#define TIMED_ROUNDS 300
#define TIMED_RUNS 5

static const AkVbiService services[] = { AK_VBI_CC1, AK_VBI_WSS, AK_VBI_VBID };
static const gchar *const titles[] = { "Captions", NULL, "WSS", "VBID" };

static guint8 lines[N_FRAMES][2][AK_WIDTH];
static gint sent[N_FRAMES][2], words[N_FRAMES][2];

/* Only captions have a word on each of the two lines. */
static guint
lines_of (AkVbiService service)
{
  return service == AK_VBI_CC1 ? 2 : 1;
}

static void
draw_words (AkVbiService service, const Wear *wear)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  memset (lines, AK_BLACK, sizeof lines);
  for (guint i = 0; i < N_FRAMES; i++) {
    for (guint k = 0; k < lines_of (service); k++) {
      sent[i][k] = random_word (rand, service);
      draw_word (service == AK_VBI_WSS ? AK_SCAN_625I : AK_SCAN_525I, service,
          sent[i][k], lines[i][k]);
      wear_line (wear, rand, lines[i][k]);
    }
  }
}

static void
draw_impostors (const Impostor *impostor)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint i = 0; i < 2 * N_FRAMES; i++)
    impostor->draw (rand, lines[i / 2][i % 2]);
}

static void
print_header (const gchar *title, const gchar *first)
{
  guint n = 0;

  g_print ("\n### %s\n\n| %s |", title, first);
  for (guint s = 0; s < G_N_ELEMENTS (services); s++) {
    for (const Reader *reader = readers; reader < readers + n_readers;
         reader++) {
      if (reader->services & 1u << services[s]) {
        g_print (" %s: %s |", titles[services[s]], reader->name);
        n++;
      }
    }
  }
  g_print ("\n|---|");
  while (n--)
    g_print ("--:|");
  g_print ("\n");
}

/* The share of lines that each reader reads as what was sent, or with @any as
 * anything at all. */
static void
print_shares (AkVbiService service, gboolean any)
{
  Clip clip = { service, N_FRAMES, lines };

  for (const Reader *reader = readers; reader < readers + n_readers; reader++) {
    guint count = 0;

    if (!(reader->services & 1u << service))
      continue;
    memset (words, -1, sizeof words);
    reader->read (&clip, 1, words);
    for (guint i = 0; i < N_FRAMES; i++)
      for (guint k = 0; k < lines_of (service); k++)
        count += any ? words[i][k] >= 0 : words[i][k] == sent[i][k];
    g_print (" %.4g |", 100.0 * count / (N_FRAMES * lines_of (service)));
  }
}

static void
print_accuracy (void)
{
  print_header ("Words read correctly, in percent", "Line");
  for (const Wear *wear = wears; wear < wears + n_wears; wear++) {
    g_print ("| %s |", wear->name);
    for (guint s = 0; s < G_N_ELEMENTS (services); s++) {
      draw_words (services[s], wear);
      print_shares (services[s], FALSE);
    }
    g_print ("\n");
  }

  print_header ("Lines without data that yield a word, in percent", "Line");
  for (guint i = 0; i < n_impostors; i++) {
    g_print ("| %s |", impostors[i].name);
    draw_impostors (&impostors[i]);
    for (guint s = 0; s < G_N_ELEMENTS (services); s++)
      print_shares (services[s], TRUE);
    g_print ("\n");
  }
}

static int
compare (const void *a, const void *b)
{
  return (*(const gdouble *) a > *(const gdouble *) b) -
      (*(const gdouble *) a < *(const gdouble *) b);
}

static gdouble
median_microseconds (gdouble seconds[TIMED_RUNS], guint rounds)
{
  qsort (seconds, TIMED_RUNS, sizeof seconds[0], compare);
  return seconds[TIMED_RUNS / 2] * 1e6 / (TIMED_FRAMES * rounds);
}

static void
print_peer_times (void)
{
  Clip clip = { AK_VBI_CC1, TIMED_FRAMES, lines };
  gdouble seconds[TIMED_RUNS], ours = 0;

  draw_words (AK_VBI_CC1, &wears[0]);
  g_print ("\n### CPU time for a frame with captions in both fields\n\n"
           "| Reader | µs | vbiextract's time over it |\n|---|--:|--:|\n");
  for (const Reader *reader = readers; reader < readers + n_readers; reader++) {
    gdouble time;

    for (guint run = 0; run < TIMED_RUNS; run++)
      seconds[run] = reader->read (&clip, TIMED_ROUNDS, words);
    time = median_microseconds (seconds, TIMED_ROUNDS);
    if (reader == readers)
      ours = time;
    g_print ("| %s | %.1f | %.2f |\n", reader->name, time, ours / time);
  }
}

static void
print_other_times (void)
{
  static const struct
  {
    const gchar *name, *element, *format;
    guint width;
    AkVbiService service;
    guint n_pictures; /* of the two lines, those that hold picture instead */
  } cases[] = {
    { "identity, for the cost of the harness", "identity", "I420", 720 },
    { "captions, UYVY", "vbiextract", "UYVY", 720 },
    { "captions, I422_10LE", "vbiextract", "I422_10LE", 720 },
    { "captions, v210", "vbiextract", "v210", 720 },
    { "captions on field 1 alone, v210", "vbiextract", "v210", 720, AK_VBI_CC1,
        1 },
    { "captions, I420, 640 wide", "vbiextract", "I420", 640 },
    { "WSS, UYVY", "vbiextract", "UYVY", 720, AK_VBI_WSS, 1 },
    { "WSS, v210, 704 wide", "vbiextract", "v210", 704, AK_VBI_WSS, 1 },
    { "no data, so all rows are searched, UYVY", "vbiextract", "UYVY", 720,
        AK_VBI_CC1, 2 },
  };
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  gdouble seconds[TIMED_RUNS];

  g_print ("\n| Other frames | µs |\n|---|--:|\n");
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    Clip clip = { cases[i].service, TIMED_FRAMES, lines };

    draw_words (clip.service, &wears[0]);
    for (guint frame = 0; frame < TIMED_FRAMES; frame++)
      for (guint k = 0; k < cases[i].n_pictures; k++)
        draw_picture (rand, lines[frame][1 - k]);
    for (guint run = 0; run < TIMED_RUNS; run++)
      seconds[run] = time_element (cases[i].element, cases[i].format,
          cases[i].width, &clip, TIMED_ROUNDS / 5, NULL);
    g_print ("| %s | %.1f |\n", cases[i].name,
        median_microseconds (seconds, TIMED_ROUNDS / 5));
  }
}

/* With any argument, measures time only. */
int
main (int argc, char **argv)
{
  setlocale (LC_CTYPE, "C.UTF-8");
  gst_init (&argc, &argv);
  g_print ("## vbiextract\n");
  print_peer_times ();
  print_other_times ();
  if (argc == 1)
    print_accuracy ();
  return 0;
}
