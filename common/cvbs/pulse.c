/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Single sync pulses. Indices count points from the first that is in the pulse.
 */

#include "common/cvbs/pulse.h"

#include "common/cvbs/mean.h"

#include <float.h>
#include <math.h>

/* Points that an edge takes to settle. */
#define SETTLING 3

/* Points from the trailing edge to the back porch, and the most on it. */
#define PORCH_DELAY 4
#define PORCH_POINTS 8

/* A view starts LEAD points before a pulse is due. The pulse may be REACH
 * points early or late, and each edge is timed within EDGE_REACH of it. */
#define LEAD 15
#define REACH 8
#define EDGE_REACH 3

#define ROUND_UP(count) \
  (((count) + AK_MAX_LANES - 1) / AK_MAX_LANES * AK_MAX_LANES)

/* Points that have been read around a pulse. */
typedef struct
{
  const AkPulseFinder *finder;
  AkPulseLevels levels;
  gdouble position, step; /* of the points, in samples */
  gfloat points[ROUND_UP (LEAD + AK_SYNC_POINTS + AK_MOST_WIDTH + 16)];
} View;

void
ak_pulse_look (const AkPulseFinder *finder, gdouble position, gdouble step,
    gfloat *points, gsize count)
{
  AkStretch stretch = { 0, position, step, { finder->polarity, 0 } };

  ak_resample (finder->input, finder->filter, &stretch, FLT_MAX, points, count);
}

/* The points are not read yet. */
static void
place_view (View *view, const AkPulseFinder *finder, AkPulseLevels levels,
    gdouble position)
{
  view->finder = finder;
  view->levels = levels;
  view->step = finder->period * (1.0 / AK_SYNC_POINTS);
  view->position = position;
}

/* Reads from point @first to the porch of a pulse that starts at @latest. */
static void
read_view (View *view, gint first, gint latest)
{
  gint end = latest + view->finder->width + PORCH_DELAY + PORCH_POINTS;

  ak_pulse_look (view->finder, view->position + first * view->step, view->step,
      view->points + first, ROUND_UP (end - first));
}

static gint
tip_points (const View *view)
{
  return view->finder->width - 2 * SETTLING;
}

/* A wide pulse leaves less room before the picture. */
static gint
porch_points (const View *view)
{
  return CLAMP (27 - view->finder->width, 3, PORCH_POINTS);
}

/* The variance of a point, from a flat run of them. Neighbours overlap. */
static gdouble
noise_of (const gfloat *points, gint count)
{
  gfloat sum = 0;

  for (gint i = 2; i < count; i++)
    sum += (points[i] - points[i - 2]) * (points[i] - points[i - 2]);
  return sum / (2.0 * (count - 2));
}

/* Whether a pulse at least as long as an equalising pulse begins at @at. */
static gboolean
begins_pulse (const gfloat *at, gfloat slice)
{
  return at[-1] >= slice && at[0] < slice &&
      ak_count_below (at + 1, 4, slice) == 4;
}

static gboolean
begins_line_sync (const View *view, const gfloat *at)
{
  const gfloat *tip = at + SETTLING;
  const gfloat *porch = at + view->finder->width + PORCH_DELAY;
  gint n_tip = tip_points (view), n_porch = porch_points (view);
  gfloat slice = view->levels.slice;

  return (gint) ak_count_below (tip, n_tip, slice) >= n_tip - 1 &&
      ak_count_below (porch, n_porch, slice) <= 1 &&
      ak_mean_of (porch, n_porch) > slice && ak_mean_of (tip, n_tip) < slice;
}

/* How far the signal falls at @at, whatever its level. */
static gfloat
fall_at (const gfloat *at)
{
  return (at[-3] + at[-2] - at[1] - at[2]) / 2;
}

/* The offset from @at of the nearest point that is the first past @slice, or
 * G_MAXINT. @sign is 1 for a falling edge and -1 for a rising one. */
static gint
find_crossing (const gfloat *at, gfloat slice, gfloat sign)
{
  for (gint n = 0; n <= 2 * EDGE_REACH; n++) {
    gint i = n & 1 ? (n + 1) / 2 : -n / 2;

    if (sign * (at[i - 1] - slice) >= 0 && sign * (at[i] - slice) < 0)
      return i;
  }
  return G_MAXINT;
}

/* Where between point @i and the one before it the signal crosses @slice, from
 * 0 to 1. */
static gdouble
refine_crossing (const View *view, gint i, gfloat slice, gfloat sign)
{
  gfloat fine[AK_MAX_LANES], drop;
  guint n = 1;

  ak_pulse_look (view->finder, view->position + (i - 1) * view->step,
      view->step / (AK_MAX_LANES - 1), fine, AK_MAX_LANES);
  while (n < AK_MAX_LANES - 1 && sign * (fine[n] - slice) >= 0)
    n++;
  drop = fine[n - 1] - fine[n];
  if (sign * drop <= 0)
    return n / (AK_MAX_LANES - 1.0);
  return (n - 1 + CLAMP ((fine[n - 1] - slice) / drop, 0, 1)) /
      (AK_MAX_LANES - 1);
}

/* Half the depth above @tip. As far as noise explains the difference, the
 * clamp's level is the better one, since it is a mean over many lines. */
static gfloat
local_slice (const View *view, gfloat tip)
{
  gdouble shift = tip + view->levels.depth / 2 - view->levels.slice;

  return view->levels.slice +
      shift * shift * shift /
      (shift * shift + 6.0 * view->levels.noise + DBL_MIN);
}

/* Times the edge near point @i at the level @slice. */
static gboolean
time_edge (const View *view, gint i, gfloat slice, gfloat sign, AkEdge *edge)
{
  gint offset = find_crossing (view->points + i, slice, sign);
  gfloat fraction, tip = slice - view->levels.depth / 2;

  if (offset == G_MAXINT)
    return FALSE;
  i += offset;
  fraction = refine_crossing (view, i, slice, sign);
  edge->position = view->position + (i - 1.0 + fraction) * view->step;
  for (gint n = 0; n < 2; n++) {
    const gfloat *at = view->points + i - (gint) sign * (2 + n);

    edge->outside[n] = at[-1] + fraction * (at[0] - at[-1]) - tip;
  }
  return TRUE;
}

/* Measures the leading edge, in the same way for pulses of every width. */
static gboolean
measure_start (const View *view, gint i, AkPulse *pulse)
{
  const gfloat *at = view->points + i;

  pulse->is_line_sync = FALSE;
  pulse->slope =
      MAX (at[-2] - at[1], view->levels.depth / 2) / (1.5 * view->step);
  pulse->slice = local_slice (view, ak_mean_of (at + SETTLING, 3));
  return time_edge (view, i, pulse->slice, 1, &pulse->leading);
}

static gboolean
measure_line_sync (const View *view, gint i, AkPulse *pulse)
{
  gint width = view->finder->width, settled = (tip_points (view) + 1) / 2;
  const gfloat *end = view->points + i + width;

  if (!measure_start (view, i, pulse))
    return FALSE;
  for (gint n = 0; n < AK_RIPPLE_POINTS; n++) {
    const gfloat *at =
        view->points + i + SETTLING + MIN (n, tip_points (view) - 3);

    pulse->ripple[n] = at[2] - at[0];
  }
  /* Ringing and close ghosts spoil the first half of the tip. */
  pulse->tip = ak_mean_of (end - SETTLING - settled, settled);
  pulse->porch = ak_mean_of (end + PORCH_DELAY, porch_points (view));
  pulse->is_line_sync = time_edge (
      view, i + width, local_slice (view, pulse->tip), -1, &pulse->trailing);
  return pulse->is_line_sync;
}

/* The point nearest to where it is due at which a pulse begins, or 0. */
static gint
find_by_level (const View *view)
{
  for (gint n = 0; n <= 2 * REACH; n++) {
    gint i = LEAD + (n & 1 ? -(n + 1) / 2 : n / 2);

    if (begins_pulse (view->points + i, view->levels.slice))
      return i;
  }
  return 0;
}

/* The point with the best pair of edges the width of line sync apart, or 0.
 * Noise has such pairs too, but no flat tip between them. */
static gint
find_by_edges (const View *view)
{
  gfloat depth = view->levels.depth, best_score = 0;
  gint best = 0;

  for (gint i = LEAD - REACH; i <= LEAD + REACH; i++) {
    const gfloat *at = view->points + i;
    gfloat fall = fall_at (at), rise = -fall_at (at + view->finder->width);
    gfloat score = MIN (fall, depth) + 2 * MIN (rise, depth) +
        (at[view->finder->width] - at[view->finder->width - 1]) / 8;

    if (MIN (fall, rise) > 0.45f * depth && score > best_score &&
        noise_of (at + SETTLING, tip_points (view)) < 0.09 * depth * depth) {
      best_score = score;
      best = i;
    }
  }
  return best;
}

/* Finds an equalising or broad pulse right where it is due, at any level. */
static gboolean
measure_step (const View *view, AkPulse *pulse)
{
  gfloat fall = fall_at (view->points + LEAD) / view->levels.depth;

  return fall > 0.6f && fall < 1.5f && measure_start (view, LEAD, pulse);
}

/* Most pulses are right where they are due, and take half as many points. */
static gboolean
measure_on_time (View *view, AkPulse *pulse)
{
  const gint first = LEAD - EDGE_REACH - 1;
  const gfloat *at = view->points + LEAD;

  read_view (view, first, LEAD);
  for (gint i = first - EDGE_REACH; i < first; i++)
    view->points[i] = view->points[first];
  return begins_pulse (at, view->levels.slice) && begins_line_sync (view, at) &&
      measure_line_sync (view, LEAD, pulse);
}

gboolean
ak_pulse_find_near (const AkPulseFinder *finder, AkPulseLevels levels,
    gdouble due, AkPulse *pulse)
{
  gint by_level, by_edges;
  View view;

  place_view (&view, finder, levels,
      due - (LEAD - 0.5) / AK_SYNC_POINTS * finder->period);
  if (measure_on_time (&view, pulse))
    return TRUE;
  read_view (&view, 0, LEAD + REACH);
  by_level = find_by_level (&view);
  if (by_level && begins_line_sync (&view, view.points + by_level) &&
      measure_line_sync (&view, by_level, pulse))
    return TRUE;
  by_edges = find_by_edges (&view);
  if (by_edges && measure_line_sync (&view, by_edges, pulse))
    return TRUE;
  return (by_level && measure_start (&view, by_level, pulse)) ||
      measure_step (&view, pulse);
}

gboolean
ak_pulse_find_anywhere (const AkPulseFinder *finder, AkPulseLevels levels,
    gdouble due, AkPulse *pulse)
{
  const gint first = LEAD - REACH, last = first + AK_SYNC_POINTS;
  View view;

  place_view (&view, finder, levels,
      due - finder->period * (0.5 + (first - 2.0) / AK_SYNC_POINTS));
  read_view (&view, 0, last);
  for (gint i = first; i < last; i++) {
    if (begins_pulse (view.points + i, levels.slice) &&
        begins_line_sync (&view, view.points + i) &&
        measure_line_sync (&view, i, pulse))
      return TRUE;
  }
  return FALSE;
}
