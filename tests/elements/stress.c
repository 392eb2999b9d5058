/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every element under state changes, flushes, seeks and property changes, while
 * data flows and another thread reads and writes properties. A deadlock shows
 * as a timeout. */

#include "tests/elements/accessor.h"
#include "tests/elements/numbered.h"
#include "tests/elements/playback.h"

#define N_CYCLES n_steps (1000)
#define N_FLUSHES n_steps (200)
#define N_PROPERTY_ROUNDS n_steps (300)
/* The others are cut short at a random moment. */
#define STEPS_PER_FULL_STEP 20

#define FRAMES \
  "videotestsrc name=source pattern=black ! " \
  "video/x-raw,format=UYVY,width=720,height=480,framerate=30000/1001"

typedef enum
{
  FLUSHES = 1 << 0, /* its source pushes, so a flush can start there */
  SEEKS = 1 << 1,
} Ability;

static const struct
{
  const gchar *chain;
  Recorder record;
  Ability abilities;
} setups[] = {
  { "akdecsrc name=tested simulate=true switch-address=0x10", NULL, FLUSHES },
  { FRAMES " ! akdeccontrol name=tested simulate=true", NULL, FLUSHES | SEEKS },
  { "filesrc name=source ! bt656parse name=tested", record_capture, SEEKS },
  { "filesrc name=source blocksize=100000 ! queue ! bt656parse name=tested",
      record_capture, FLUSHES | SEEKS },
  { FRAMES " ! bt656enc name=tested", NULL, FLUSHES | SEEKS },
  { "filesrc name=source ! bt656parse ! vbiextract name=tested", record_capture,
      SEEKS },
  { "filesrc name=source blocksize=699840 ! rawvideoparse format=uyvy "
    "width=720 height=486 framerate=30000/1001 ! vbiextract name=tested",
      record_tape, SEEKS },
  { "filesrc name=source ! cvbsdec name=tested ! bt656parse",
      record_numbered_composite, SEEKS },
  { "filesrc name=source blocksize=100000 ! queue ! cvbsdec name=tested",
      record_numbered_composite, FLUSHES | SEEKS },
  { "filesrc name=source ! cvbsdec name=tested separation=3d n-threads=2 ! "
    "bt656parse",
      record_numbered_composite, SEEKS },
  { "filesrc name=source ! tbcdec name=tested ! bt656parse",
      record_numbered_tbc, SEEKS },
  { "filesrc name=source ! rfdemod name=tested modulation=fm "
    "sample-format=cs16le sample-rate=13500000 ! cvbsdec ! bt656parse",
      record_numbered_carrier, SEEKS },
  { "akdecsrc name=tested simulate=true chip=ak8858 ! bt656parse ! vbiextract",
      NULL, FLUSHES },
};

static Playback *playback;
static Accessor *accessor;

/* $STRESS_PERCENT scales the length of each test. */
static guint
n_steps (guint usual)
{
  const gchar *percent = g_getenv ("STRESS_PERCENT");

  return percent ? usual * g_ascii_strtoull (percent, NULL, 10) / 100 : usual;
}

static void
begin (guint setup)
{
  g_random_set_seed (setup);
  playback = playback_new (setups[setup].chain, setups[setup].record);
  playback_play (playback, 1);
  accessor = accessor_start (playback->tested, FALSE);
}

/* Whatever was done to it, the element must still work. */
static void
finish (void)
{
  if (accessor)
    accessor_stop (g_steal_pointer (&accessor));
  playback_play (playback, 3);
  playback_free (playback);
}

/* Returns whether this is a step to see through. */
static gboolean
wait_at_random (guint step)
{
  if (g_random_boolean ())
    g_usleep (g_random_int_range (0, 1000));
  return step % STEPS_PER_FULL_STEP == 0;
}

GST_START_TEST (test_state_cycles)
{
  begin (__i__);
  for (guint i = 0; i < N_CYCLES; i++) {
    if (g_random_boolean ())
      playback_set_state (playback, GST_STATE_PAUSED);
    playback_set_state (
        playback, g_random_boolean () ? GST_STATE_NULL : GST_STATE_READY);
    playback_set_state (playback, GST_STATE_PLAYING);
    if (wait_at_random (i))
      playback_play (playback, 1);
  }
  finish ();
}
GST_END_TEST;

GST_START_TEST (test_flushes)
{
  begin (__i__);
  for (guint i = 0; i < N_FLUSHES; i++) {
    gst_element_send_event (playback->source, gst_event_new_flush_start ());
    gst_element_send_event (playback->source, gst_event_new_flush_stop (FALSE));
    if (wait_at_random (i))
      playback_play (playback, 1);
  }
  finish ();
}
GST_END_TEST;

static GstClockTime
seek_anywhere (GstSeekFlags flags)
{
  GstClockTime time = FRAME_TIME (g_random_int_range (0, RECORDED_FRAMES - 2));

  fail_unless (gst_element_seek_simple (playback->pipeline, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH | flags, time + GST_USECOND));
  return time;
}

GST_START_TEST (test_seeks)
{
  begin (__i__);
  for (guint i = 0; i < N_FLUSHES; i++) {
    GstClockTime time;

    seek_anywhere (g_random_boolean () ? GST_SEEK_FLAG_ACCURATE : 0);
    if (!wait_at_random (i))
      continue;
    playback_wait_for_state (playback);
    playback_set_state (playback, GST_STATE_PAUSED);
    playback_wait_for_state (playback);
    time = seek_anywhere (GST_SEEK_FLAG_ACCURATE);
    fail_unless (ABS (GST_CLOCK_DIFF (
                     time, playback_get_paused_time (playback))) < GST_MSECOND);
    playback_set_state (playback, GST_STATE_PLAYING);
  }
  finish ();
}
GST_END_TEST;

/* Each run of a file starts with good settings, since to find no video in all
 * of it is rightly an error. */
GST_START_TEST (test_property_changes)
{
  begin (__i__);
  accessor_stop (g_steal_pointer (&accessor));
  for (guint rounds = 0; rounds < N_PROPERTY_ROUNDS;) {
    playback_play (playback, 1);
    accessor = accessor_start (playback->tested, TRUE);
    playback_watch (playback, RECORDED_FRAMES);
    rounds += accessor_stop (g_steal_pointer (&accessor));
  }
  finish ();
}
GST_END_TEST;

/* $STRESS_ELEMENT chooses one element's setups. */
void
add_tests (TCase *tcase)
{
  const gchar *element = g_getenv ("STRESS_ELEMENT");
  g_autofree gchar *wanted =
      g_strconcat (element ? element : "", " name=tested", NULL);

  for (gint i = 0; i < (gint) G_N_ELEMENTS (setups); i++) {
    if (!strstr (setups[i].chain, wanted))
      continue;
    tcase_add_loop_test (tcase, test_state_cycles, i, i + 1);
    tcase_add_loop_test (tcase, test_property_changes, i, i + 1);
    if (setups[i].abilities & FLUSHES)
      tcase_add_loop_test (tcase, test_flushes, i, i + 1);
    if (setups[i].abilities & SEEKS)
      tcase_add_loop_test (tcase, test_seeks, i, i + 1);
  }
}
