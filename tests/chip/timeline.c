/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The times of a port's bytes, from reads that a busy machine delays. */

#include "common/chip/timeline.h"
#include "tests/support/check.h"

#define FRAME 40000
#define START 1000000

/* A port whose frame n is complete at START + (n + 1) * period. */
typedef struct
{
  AkTimeline timeline;
  gdouble period;
  gint64 now, last_end;
  guint frame;
} Port;

/* Reads a frame and wakes @late. Returns by how much its time is wrong. */
static gint64
read_frame (Port *port, gint64 late, gboolean after_gap)
{
  gint64 complete = START + ++port->frame * port->period;
  AkInterval read = { port->now, MAX (port->now, complete + late) + 100 };
  AkInterval span =
      ak_timeline_advance (&port->timeline, read, FRAME, after_gap);

  fail_unless (span.start >= port->last_end && span.end > span.start);
  port->last_end = span.end;
  port->now = read.end + 2000;
  return ABS (span.end - complete);
}

static void
assert_on_time (Port *port, guint n_frames)
{
  while (n_frames--) {
    gint64 error = read_frame (port, 0, FALSE);

    fail_unless (
        error < 4000, "frame %u is off by %d", port->frame, (gint) error);
  }
}

/* A tape's clock may be a thousandth off. */
GST_START_TEST (jitter_is_smoothed_and_drift_followed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);
  Port port = { .period = FRAME * (1 + (__i__ - 1) * 1e-3), .now = START };

  assert_on_time (&port, 1);
  for (guint i = 0; i < 20000; i++) {
    gint64 late = i % 10 ? g_rand_int_range (rand, 0, 2000) : 15000;

    fail_unless (read_frame (&port, late, FALSE) < 5000);
  }
}
GST_END_TEST

GST_START_TEST (backlog_keeps_its_own_times)
{
  Port port = { .period = FRAME, .now = START };

  assert_on_time (&port, 5);
  port.now += 6 * FRAME;
  assert_on_time (&port, 20);
}
GST_END_TEST

/* The read itself may be what wakes late, with the backlog behind it. */
GST_START_TEST (late_read_moves_nothing)
{
  Port port = { .period = FRAME, .now = START };

  assert_on_time (&port, 5);
  fail_unless (read_frame (&port, 3 * FRAME, FALSE) < 4000);
  assert_on_time (&port, 20);
}
GST_END_TEST

GST_START_TEST (stale_bytes_at_the_start_are_soon_made_good)
{
  Port port = { .period = FRAME, .now = START + 3 * FRAME };

  for (guint i = 0; i < 10; i++)
    read_frame (&port, 0, FALSE);
  assert_on_time (&port, 20);
}
GST_END_TEST

GST_START_TEST (silence_and_overruns_leave_a_gap)
{
  Port port = { .period = FRAME, .now = START };

  assert_on_time (&port, 5);
  port.frame += 25;
  assert_on_time (&port, 5);
  /* A short silence passes for a late read at first. */
  port.frame += 2;
  read_frame (&port, 0, FALSE);
  assert_on_time (&port, 5);
  port.now += 10 * FRAME;
  port.frame += 10;
  fail_unless (read_frame (&port, 0, TRUE) < 4000);
  assert_on_time (&port, 5);
}
GST_END_TEST

GST_START_TEST (file_is_timed_by_its_length)
{
  Port port = { { .is_file = TRUE }, FRAME, START };

  assert_on_time (&port, 1);
  fail_unless (read_frame (&port, 10 * FRAME, FALSE) < 4000);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (tcase, jitter_is_smoothed_and_drift_followed, 0, 3);
  tcase_add_test (tcase, backlog_keeps_its_own_times);
  tcase_add_test (tcase, late_read_moves_nothing);
  tcase_add_test (tcase, stale_bytes_at_the_start_are_soon_made_good);
  tcase_add_test (tcase, silence_and_overruns_leave_a_gap);
  tcase_add_test (tcase, file_is_timed_by_its_length);
}
