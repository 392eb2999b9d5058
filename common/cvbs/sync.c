/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync. */

#include "common/cvbs/sync.h"

#include <math.h>
#include <string.h>

#define FULL_HEALTH 64
#define FAIR_HEALTH 44

/* In lines. */
#define PERIOD_MEMORY 16384
#define SHAPE_MEMORY 4096
#define SHORT_GAP 16
#define LONGEST_FIELD_SYNC 48
#define SCANNED_LINES 40 /* after field sync */

/* Points along a whole line, 2 µs apart. */
#define LINE_POINTS 32

/* As fractions of a line. */
#define LEAST_STEP 0.003
#define MOST_JITTER 0.02
#define PULL_RANGE 0.04

/* As shares of sync's depth: a change beside an edge that can move it, and one
 * of the blanking level that is more than ripple. */
#define LEAST_DISTURBANCE 0.03
#define LEAST_LEVEL_STEP 0.03

typedef enum
{
  FOLLOWED,
  STEPPED,
  MISSED
} Outcome;

static AkPulseLevels
expected_levels (const AkSync *sync)
{
  return (AkPulseLevels){ ak_clamp_slice_level (&sync->clamp),
    sync->clamp.depth.value, ak_clamp_noise_power (&sync->clamp) };
}

/* The squared distance of the levels beside @edge from the @usual ones. */
static gdouble
disturbance_of (const AkEdge *edge, const AkMean usual[2])
{
  gdouble near = edge->outside[0] - usual[0].value;
  gdouble far = edge->outside[1] - usual[1].value;

  return near * near + far * far;
}

/* Where the line of @pulse starts.
 *
 * A line starts at the leading edge. But a tape's smear or overshoot carries
 * the end of the picture into that edge, which would bend the lines beside a
 * bright object. The trailing edge less the usual width gives a second
 * reading, and each counts for more the more the other edge is disturbed. */
static gdouble
start_of (const AkSync *sync, const AkPulse *pulse)
{
  const AkPulseShape *shape = &sync->shape;
  gdouble least = LEAST_DISTURBANCE * sync->clamp.depth.value;
  gdouble leading = pulse->leading.position, front, back;

  if (!pulse->is_line_sync || shape->width.count == 0)
    return leading;
  front = disturbance_of (&pulse->leading, shape->outside[0]);
  back = disturbance_of (&pulse->trailing, shape->outside[1]);
  return leading +
      (pulse->trailing.position - shape->width.value - leading) * front /
      (front + back + least * least + G_MINDOUBLE);
}

/* The variance of a point on the tip. Ringing and ghosts are the same on every
 * line, so only the difference from the last tip is noise. */
static gdouble
noise_of (const AkSync *sync, const AkPulse *pulse)
{
  gfloat sum = 0;

  if (!pulse->is_line_sync || sync->shape.width.count == 0)
    return ak_clamp_noise_power (&sync->clamp);
  for (guint n = 0; n < AK_RIPPLE_POINTS; n++) {
    gfloat difference = pulse->ripple[n] - sync->shape.ripple[n];

    sum += difference * difference;
  }
  return sum / (4 * AK_RIPPLE_POINTS);
}

static void
learn_shape (AkPulseShape *shape, const AkPulse *pulse)
{
  memcpy (shape->ripple, pulse->ripple, sizeof shape->ripple);
  ak_mean_add (&shape->width,
      pulse->trailing.position - pulse->leading.position, SHAPE_MEMORY);
  for (guint n = 0; n < 2; n++) {
    ak_mean_add (
        &shape->outside[0][n], pulse->leading.outside[n], SHAPE_MEMORY);
    ak_mean_add (
        &shape->outside[1][n], pulse->trailing.outside[n], SHAPE_MEMORY);
  }
}

/* A line that starts out of place is a step in the timing, as at a head switch,
 * only if the next line keeps to it. */
static gboolean
follow_step (AkSync *sync, gdouble start)
{
  gdouble error = start - sync->edge.value, due = start + sync->edge.rate;
  AkPulse next;

  if (!ak_pulse_find_near (&sync->finder, expected_levels (sync), due, &next) ||
      fabs (start_of (sync, &next) - due) >
          MIN (MOST_JITTER * sync->finder.period, fabs (error) / 2))
    return FALSE;
  sync->edge.value = start;
  return TRUE;
}

static Outcome
find_edge (AkSync *sync, AkPulse *pulse)
{
  AkPulseLevels levels = expected_levels (sync);
  gdouble due = sync->edge.value, period = sync->finder.period, error;
  gboolean is_near = ak_pulse_find_near (&sync->finder, levels, due, pulse) &&
      (pulse->is_line_sync || !ak_sync_is_doubtful (sync));
  gboolean is_outlier;

  if (!is_near && !ak_pulse_find_anywhere (&sync->finder, levels, due, pulse))
    return MISSED;
  error = start_of (sync, pulse) - due;
  is_outlier = !is_near ||
      ak_flywheel_is_outlier (&sync->edge, error, LEAST_STEP * period);
  if (is_outlier && follow_step (sync, due + error))
    return STEPPED;
  /* The noise of a dropout can pass for a short pulse. */
  if (fabs (error) > MOST_JITTER * period ||
      (is_outlier && !pulse->is_line_sync))
    return MISSED;
  ak_flywheel_correct (&sync->edge, error,
      noise_of (sync, pulse) / (pulse->slope * pulse->slope));
  return FOLLOWED;
}

static void
update_clamp (AkSync *sync, const AkPulse *pulse)
{
  AkClampReading reading = { pulse->tip, pulse->porch, noise_of (sync, pulse) };

  if (sync->blank_lines > 0)
    reading.n_blank = AK_BLANK_LINES - --sync->blank_lines;
  ak_clamp_update (&sync->clamp, &reading);
}

/* Settles the edge that the flywheel has predicted. */
static Outcome
track (AkSync *sync)
{
  gdouble period = sync->finder.period;
  AkPulse pulse;
  Outcome outcome = find_edge (sync, &pulse);

  sync->has_sync = outcome != MISSED && pulse.is_line_sync;
  if (outcome != MISSED)
    sync->slice = pulse.slice;
  if (sync->has_sync) {
    update_clamp (sync, &pulse);
    learn_shape (&sync->shape, &pulse);
    sync->porch = pulse.porch;
    sync->health = MIN (sync->health + 1, FULL_HEALTH);
  } else if (sync->health > 0 &&
      (sync->broad_lines == 0 || sync->broad_lines > LONGEST_FIELD_SYNC)) {
    sync->health--;
  }

  /* The last rate is best over a short gap, and the mean over a long one. */
  sync->coasted = outcome == MISSED ? sync->coasted + 1 : 0;
  if (sync->coasted > SHORT_GAP)
    sync->edge.rate = sync->mean_period.value;
  sync->edge.rate = CLAMP (
      sync->edge.rate, period * (1 - PULL_RANGE), period * (1 + PULL_RANGE));
  return outcome;
}

void
ak_sync_start (AkSync *sync, gdouble start)
{
  sync->mean_period = (AkMean){ sync->finder.period };
  sync->edge = (AkFlywheel){ start, sync->finder.period };
  sync->slice = expected_levels (sync).slice;
  sync->health = FULL_HEALTH;
  sync->to_scan = SCANNED_LINES;
  track (sync);
}

void
ak_sync_learn_from (AkSync *sync, const AkSync *ahead)
{
  sync->mean_period = ahead->mean_period;
  sync->finder.period = ahead->mean_period.value;
  sync->shape = ahead->shape;
  ak_clamp_learn_from (&sync->clamp, &ahead->clamp);
}

gboolean
ak_sync_has_lines (const AkSync *sync, guint lines)
{
  const AkInput *input = sync->finder.input;
  /* The next edge may be half a line late, and the one after confirms it. */
  gdouble needed = lines + (input->finished ? -0.1 : 2);

  return sync->edge.value + needed * sync->finder.period < input->end;
}

gboolean
ak_sync_is_doubtful (const AkSync *sync)
{
  return sync->health < FAIR_HEALTH;
}

/* Looks along the whole line, for broad pulses and for false ones. */
static void
scan_line (const AkSync *sync, gfloat slice, AkSpan *span)
{
  gdouble step = sync->finder.period / LINE_POINTS;
  /* Wide line sync comes with wide gaps between the broad pulses. */
  guint least = sync->finder.width > 3 * AK_STANDARD_WIDTH / 2 ? 7 : 8;
  gfloat points[LINE_POINTS];

  ak_pulse_look (
      &sync->finder, span->start + step / 2, step, points, LINE_POINTS);
  span->is_scanned = TRUE;
  span->mean = ak_mean_of (points, LINE_POINTS);
  span->dips = ak_count_below (points + 4, 26, slice);
  span->broad[0] =
      !span->has_sync && ak_count_below (points + 3, 10, slice) >= least;
  /* The level may have risen since the line began. */
  if (!span->has_sync)
    slice = MAX (slice, points[15] - span->depth / 2);
  span->broad[1] = ak_count_below (points + 19, 10, slice) >= least;
}

/* The ends of NTSC's burst leave a little in the porch, with opposite signs on
 * adjacent lines. A mean with the lines before and after cancels that. */
static gdouble
smooth_blanking (AkSync *sync, gdouble blanking)
{
  gdouble bend =
      sync->last_blanking + sync->clamp.blanking.value - 2 * blanking;

  sync->last_blanking = blanking;
  return fabs (bend) < LEAST_LEVEL_STEP * sync->clamp.depth.value
      ? blanking + bend / 4
      : blanking;
}

AkSpan
ak_sync_next_line (AkSync *sync)
{
  AkSpan span = { .start = sync->edge.value,
    .length = sync->edge.rate,
    .skew = sync->skew,
    .blanking = sync->clamp.blanking.value,
    .depth = sync->clamp.depth.value,
    .has_sync = sync->has_sync,
    .porch = sync->porch,
    .noise = sqrt (ak_clamp_noise_power (&sync->clamp)) };
  gfloat slice = sync->slice;

  if (!span.has_sync)
    scan_line (sync, slice, &span);
  sync->broad_lines = span.broad[0] && span.broad[1]
      ? MIN (sync->broad_lines + 1, LONGEST_FIELD_SYNC + 1)
      : 0;
  if (sync->broad_lines > 0)
    sync->blank_lines = AK_BLANK_LINES;
  ak_flywheel_advance (&sync->edge);
  if (track (sync) == FOLLOWED)
    span.length = sync->edge.value - span.start;
  /* Field sync can begin in the middle of the last line that has line sync. */
  if (span.has_sync &&
      (!sync->has_sync || sync->scans_all || sync->to_scan > 0))
    scan_line (sync, slice, &span);
  sync->to_scan = span.broad[0] ? SCANNED_LINES : MAX (sync->to_scan, 1) - 1;
  span.blanking = smooth_blanking (sync, span.blanking);
  sync->skew = sync->edge.value - (span.start + span.length);
  if (sync->health > 0)
    ak_mean_add (&sync->mean_period, span.length, PERIOD_MEMORY);
  return span;
}
