/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Line sync. */

#include "common/cvbs/sync.h"

#include <float.h>
#include <math.h>

#define FULL_HEALTH 64
#define FAIR_HEALTH 44
#define PERIOD_MEMORY 16384 /* lines */

/* Ringing and close ghosts spoil the first half of the tip. */
#define SETTLED_TIP_COUNT (AK_SYNC_TIP_COUNT / 2)

/* A look at one pulse: so many points, so many of them before the edge is due,
 * and how far off the edge may be. */
#define VIEW 48
#define VIEW_LEAD 11
#define VIEW_REACH 9

/* Points along a whole line. */
#define SURVEY 32

/* As fractions of a line. */
#define LEAST_STEP 0.003
#define MOST_JITTER 0.02
#define PULL_RANGE 0.04

typedef struct
{
  gdouble edge, edge_noise;
  gboolean is_line_sync;
  gdouble tip, porch, level_noise;
} Pulse;

void
ak_sync_look (const AkInput *input, const AkPolyphase *filter, gfloat polarity,
    gdouble position, gdouble step, gfloat *points, gsize count)
{
  AkStretch stretch = { 0, position, step, { polarity, 0 } };

  ak_resample (input, filter, &stretch, FLT_MAX, points, count);
}

static void
look (const AkSync *sync, gdouble position, gdouble step, gfloat *points,
    gsize count)
{
  ak_sync_look (
      sync->input, sync->filter, sync->polarity, position, step, points, count);
}

static guint
count_below (const gfloat *points, gsize count, gfloat level)
{
  guint below = 0;

  for (gsize i = 0; i < count; i++)
    below += points[i] < level;
  return below;
}

/* Whether a pulse at least as long as an equalising pulse begins at @at. */
static gboolean
begins_pulse (const gfloat *at, gfloat slice)
{
  return at[-1] >= slice && at[0] < slice &&
      count_below (at + 1, 4, slice) == 4;
}

static gboolean
begins_line_sync (const gfloat *at, gfloat slice)
{
  const gfloat *porch = at + AK_SYNC_PORCH_FIRST;

  return count_below (at + AK_SYNC_TIP_FIRST, AK_SYNC_TIP_COUNT, slice) >=
      AK_SYNC_TIP_COUNT - 1 &&
      count_below (porch, AK_SYNC_PORCH_COUNT, slice) <= 1 &&
      ak_mean_of (porch, AK_SYNC_PORCH_COUNT) > slice &&
      ak_mean_of (at + AK_SYNC_TIP_FIRST, AK_SYNC_TIP_COUNT) < slice;
}

/* The variance of a point, from a flat run of them. Neighbours overlap. */
static gdouble
noise_of (const gfloat *points, gsize count)
{
  gdouble sum = 0;

  for (gsize i = 2; i < count; i++) {
    gdouble difference = points[i] - points[i - 2];

    sum += difference * difference;
  }
  return sum / (2.0 * (count - 2));
}

/* The edge crosses the slice level between @from and one @step on. */
static gdouble
refine_edge (const AkSync *sync, gdouble from, gdouble step, gfloat slice)
{
  gfloat points[AK_MAX_LANES];
  gdouble fine = step / (AK_MAX_LANES - 1), drop;
  guint i = 1;

  look (sync, from, fine, points, AK_MAX_LANES);
  while (i < AK_MAX_LANES - 1 && points[i] >= slice)
    i++;
  drop = points[i - 1] - points[i];
  if (drop <= 0)
    return from + i * fine;
  return from + fine * (i - 1 + CLAMP ((points[i - 1] - slice) / drop, 0, 1));
}

static void
measure_pulse (const AkSync *sync, const gfloat *at, gdouble position,
    gfloat slice, Pulse *pulse)
{
  gdouble step = sync->period / AK_SYNC_POINTS;
  gdouble slope =
      MAX (at[-2] - at[1], sync->clamp.depth.value / 2) / (1.5 * step);
  gdouble noise;

  pulse->edge = refine_edge (sync, position - step, step, slice);
  pulse->is_line_sync = begins_line_sync (at, slice);
  pulse->tip = ak_mean_of (
      at + AK_SYNC_TIP_FIRST + SETTLED_TIP_COUNT, SETTLED_TIP_COUNT);
  pulse->porch = ak_mean_of (at + AK_SYNC_PORCH_FIRST, AK_SYNC_PORCH_COUNT);
  noise = noise_of (
      at + AK_SYNC_TIP_FIRST, pulse->is_line_sync ? AK_SYNC_TIP_COUNT : 3);
  pulse->edge_noise = noise / (slope * slope);
  pulse->level_noise = noise * 1.5 / AK_SYNC_PORCH_COUNT;
}

/* Finds the pulse whose edge is nearest to @due, within about 2.5 µs. */
static gboolean
find_near (const AkSync *sync, gdouble due, Pulse *pulse)
{
  gdouble step = sync->period / AK_SYNC_POINTS;
  gdouble first = due - (VIEW_LEAD - 0.5) * step;
  gfloat slice = ak_clamp_slice_level (&sync->clamp);
  gfloat points[VIEW];

  look (sync, first, step, points, VIEW);
  for (gint n = 0; n <= 2 * VIEW_REACH; n++) {
    gint i = VIEW_LEAD + (n & 1 ? -(n + 1) / 2 : n / 2);

    if (begins_pulse (points + i, slice)) {
      measure_pulse (sync, points + i, first + i * step, slice, pulse);
      return TRUE;
    }
  }
  return FALSE;
}

/* Finds line sync within half a line of @due. */
static gboolean
find_anywhere (const AkSync *sync, gdouble due, Pulse *pulse)
{
  gdouble step = sync->period / AK_SYNC_POINTS;
  gdouble first = due - sync->period / 2;
  gfloat slice = ak_clamp_slice_level (&sync->clamp);
  gfloat points[256];

  look (sync, first, step, points, G_N_ELEMENTS (points));
  for (guint i = 2; i < AK_SYNC_POINTS + 2; i++) {
    if (begins_pulse (points + i, slice) &&
        begins_line_sync (points + i, slice)) {
      measure_pulse (sync, points + i, first + i * step, slice, pulse);
      return TRUE;
    }
  }
  return FALSE;
}

/* A pulse out of place is a step in the timing, as at a head switch, only if
 * the next line keeps to it. */
static gboolean
follow_step (AkSync *sync, const Pulse *pulse)
{
  gdouble error = pulse->edge - sync->edge.value;
  gdouble due = pulse->edge + sync->edge.rate;
  Pulse next;

  if (!find_near (sync, due, &next) ||
      fabs (next.edge - due) >
          MIN (MOST_JITTER * sync->period, fabs (error) / 2))
    return FALSE;
  sync->edge.value = pulse->edge;
  return TRUE;
}

typedef enum
{
  FOLLOWED,
  STEPPED,
  MISSED
} Outcome;

static Outcome
find_edge (AkSync *sync, Pulse *pulse)
{
  gdouble due = sync->edge.value, error;
  gboolean found = find_near (sync, due, pulse) &&
      (pulse->is_line_sync || !ak_sync_is_doubtful (sync));

  if (!found && !find_anywhere (sync, due, pulse))
    return MISSED;
  error = pulse->edge - due;
  if ((!found ||
          ak_flywheel_is_outlier (
              &sync->edge, error, LEAST_STEP * sync->period)) &&
      follow_step (sync, pulse))
    return STEPPED;
  if (fabs (error) > MOST_JITTER * sync->period)
    return MISSED;
  ak_flywheel_correct (&sync->edge, error, pulse->edge_noise);
  return FOLLOWED;
}

/* Settles the edge that the flywheel has predicted. */
static Outcome
track (AkSync *sync)
{
  Pulse pulse;
  Outcome outcome = find_edge (sync, &pulse);

  sync->has_sync = outcome != MISSED && pulse.is_line_sync;
  if (sync->has_sync) {
    ak_clamp_update (&sync->clamp, pulse.tip, pulse.porch, pulse.level_noise);
    sync->health = MIN (sync->health + 1, FULL_HEALTH);
  } else if (sync->health > 0) {
    sync->health--;
  }

  /* The last rate is best over a short gap, and the mean over a long one. */
  sync->coasted = outcome == MISSED ? sync->coasted + 1 : 0;
  if (sync->coasted > 16)
    sync->edge.rate = sync->mean_period.value;
  sync->edge.rate = CLAMP (sync->edge.rate, sync->period * (1 - PULL_RANGE),
      sync->period * (1 + PULL_RANGE));
  return outcome;
}

void
ak_sync_start (AkSync *sync, gdouble start)
{
  sync->mean_period = (AkMean){ sync->period };
  sync->edge = (AkFlywheel){ start, sync->period };
  sync->health = FULL_HEALTH;
  sync->coasted = 0;
  track (sync);
}

gboolean
ak_sync_has_line (const AkSync *sync)
{
  /* The next edge may be half a line late, and the one after confirms it. */
  gdouble needed = sync->input->finished ? 0.9 : 3;

  return sync->edge.value + needed * sync->period < sync->input->end;
}

gboolean
ak_sync_is_doubtful (const AkSync *sync)
{
  return sync->health < FAIR_HEALTH;
}

/* Looks along the whole line, in steps of 2 µs. */
static void
survey (const AkSync *sync, AkSpan *span)
{
  gfloat points[SURVEY], slice = ak_clamp_slice_level (&sync->clamp),
                         peak = slice;
  gdouble step = sync->period / SURVEY;

  look (sync, span->start + step / 2, step, points, SURVEY);
  for (gsize half = 0; half < 2; half++)
    span->broad[half] = count_below (points + 16 * half + 3, 10, slice) >= 8;
  span->dips = count_below (points + 4, 26, slice);
  /* It takes two points, so that overshoot does not count. */
  for (gsize i = 5; i < 30; i++)
    peak = MAX (peak, MIN (points[i], points[i + 1]));
  span->peak = peak - span->blanking;
}

AkSpan
ak_sync_next_line (AkSync *sync)
{
  AkSpan span = { sync->edge.value, sync->edge.rate, sync->clamp.blanking.value,
    sync->clamp.depth.value, sync->has_sync };

  survey (sync, &span);
  ak_flywheel_advance (&sync->edge);
  if (track (sync) == FOLLOWED)
    span.length = sync->edge.value - span.start;
  if (sync->health > 0)
    ak_mean_add (&sync->mean_period, span.length, PERIOD_MEMORY);
  return span;
}
