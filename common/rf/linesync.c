/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds line sync.
 *
 * The video is smoothed down to about 256 points a line, and all but its lowest
 * seventh is cut away, which leaves the sync pulses. Their component at the
 * line rate is measured in each line. How its phase advances gives the exact
 * line rate, and the phase itself says where the pulses are. The lines are then
 * averaged into one profile, which must have the shape of sync and porches. */

#include "common/rf/linesync.h"

#include "common/decoder/sort.h"
#include "common/log/log.h"
#include "common/rf/rfkernels.h"
#include "common/rf/statistics.h"

#include <math.h>

#define AK_LOG_CATEGORY "rfdemod"

#define BINS 256
#define FEWEST_LINES 8

/* In bins from the middle of the sync pulse. */
#define MOST_SHIFT 10
#define TIP_REACH 4
#define FRONT_PORCH (-13)
#define BACK_PORCH 17
#define PORCH_LENGTH 8

typedef struct
{
  gfloat *values; /* with sync pointing down */
  gfloat *pulses; /* how far each value is into the lowest levels */
  gsize count;
  gdouble rate, start; /* the time of the first, in seconds */
} Points;

/* A grid of lines on the points. */
typedef struct
{
  gdouble period, first; /* the middle of the first pulse */
  guint count;
  double complex phasors[AK_RF_MAX_LINES];
  gdouble strength; /* the mean size of the phasors */
} Grid;

static void
points_clear (Points *points)
{
  g_free (points->values);
  g_free (points->pulses);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Points, points_clear)

static Points
smooth (const gfloat *video, gsize count, gdouble rate, gint polarity)
{
  gsize width = MAX (lround (rate / (BINS * AK_RF_LINE_RATE)), 1);
  gsize n = count / width;
  Points points = { g_new0 (gfloat, n + 1), g_new0 (gfloat, n + 1),
    n > 4 ? n - 4 : 0, rate / width, (2.5 * width - 0.5) / rate };
  gfloat *v = points.values, gain = polarity / (8.0 * width);

  for (gsize i = 0; i < n; i++) {
    gfloat sum = 0;

    for (gsize j = 0; j < width; j++)
      sum += video[i * width + j];
    v[i] = sum * gain;
  }
  for (gsize i = 0; i < points.count; i++)
    v[i] = v[i] + 2 * (v[i + 1] + v[i + 2] + v[i + 3]) + v[i + 4];
  return points;
}

/* The levels come from a sample of the points. It is spread evenly over the
 * lines, and steps of the golden ratio spread it evenly along a line. */
static void
isolate_pulses (Points *points)
{
  gdouble period = points->rate / AK_RF_LINE_RATE;
  gsize n_lines = points->count / period;
  gfloat picks[300], top, bottom;

  for (gsize i = 0; i < G_N_ELEMENTS (picks); i++) {
    gsize line = i * n_lines / G_N_ELEMENTS (picks);

    picks[i] =
        points->values[(gsize) ((line + fmod (i * 0.6180339887, 1)) * period)];
  }
  ak_sort_floats (picks, G_N_ELEMENTS (picks));
  top = picks[G_N_ELEMENTS (picks) / 7];
  bottom = picks[G_N_ELEMENTS (picks) / 40];
  for (gsize i = 0; i < points->count; i++)
    points->pulses[i] = top - CLAMP (points->values[i], bottom, top);
}

static void
measure_phasors (const Points *points, Grid *grid)
{
  AkRfValue wave[2 * BINS];
  gsize length = MIN ((gsize) grid->period, G_N_ELEMENTS (wave));

  for (gsize i = 0; i < length; i++)
    wave[i] = ak_rf_value (ak_rf_phasor (i / grid->period));
  grid->count = MIN (points->count / grid->period, AK_RF_MAX_LINES);
  grid->strength = 0;
  for (guint line = 0; line < grid->count; line++) {
    gsize first = line * grid->period;
    AkRfValue sum = { 0 };

    for (gsize i = 0; i < length; i++) {
      sum.re += points->pulses[first + i] * wave[i].re;
      sum.im += points->pulses[first + i] * wave[i].im;
    }
    grid->phasors[line] =
        ak_rf_complex (sum) * ak_rf_phasor (first / grid->period);
    grid->strength += cabs (grid->phasors[line]) / grid->count;
  }
}

/* Corrects the period by how far the pulses move in @lag lines. Returns FALSE
 * unless they all move alike, and by at most a fifth of a line each line. */
static gboolean
refine_period (const Points *points, Grid *grid, guint lag)
{
  double complex sum = 0;
  gdouble sum_of_sizes = 0;

  for (guint line = lag; line < grid->count; line++) {
    double complex move =
        grid->phasors[line] * conj (grid->phasors[line - lag]);

    sum += move;
    sum_of_sizes += cabs (move);
  }
  if (!(cabs (sum) > 0.5 * sum_of_sizes) || fabs (carg (sum)) > 1.3 * lag)
    return FALSE;
  grid->period /= 1 - carg (sum) / (2 * G_PI * lag);
  measure_phasors (points, grid);
  return grid->count >= FEWEST_LINES;
}

static gboolean
find_grid (const Points *points, Grid *grid)
{
  double complex sum = 0;

  grid->period = points->rate / AK_RF_LINE_RATE;
  measure_phasors (points, grid);
  if (!refine_period (points, grid, 1) || !refine_period (points, grid, 3) ||
      !refine_period (points, grid, grid->count / 2))
    return FALSE;
  for (guint line = 0; line < grid->count; line++)
    sum += grid->phasors[line];
  grid->first = grid->period * (carg (sum) / (2 * G_PI) + (carg (sum) < 0));
  /* From here on, a line's real part says how well it fits the grid. */
  for (guint line = 0; line < grid->count; line++)
    grid->phasors[line] *= conj (sum) / (cabs (sum) + 1e-30);
  return TRUE;
}

/* Lists the middles of the pulses, in points. The lines of field sync have a
 * pulse every half line, so their phasors are small, and they are left out. */
static guint
list_pulses (const Points *points, const Grid *grid, gdouble *middles)
{
  guint count = 0;

  for (guint line = 0; line < grid->count; line++) {
    gdouble middle = grid->first + line * grid->period;

    if (creal (grid->phasors[line]) > 0.5 * grid->strength &&
        middle > 0.6 * grid->period &&
        middle + 0.6 * grid->period < points->count)
      middles[count++] = middle;
  }
  return count;
}

static gdouble
value_at (const Points *points, gdouble position)
{
  const gfloat *v = points->values + (gssize) position;

  return v[0] + (v[1] - v[0]) * (position - (gssize) position);
}

/* How far from @middle the two edges of a pulse are steepest, in bins. */
static gdouble
find_shift (const Points *points, gdouble middle, gdouble bin)
{
  gdouble best = 0, steepest = -G_MAXDOUBLE;

  for (gint halves = -2 * MOST_SHIFT; halves <= 2 * MOST_SHIFT; halves++) {
    gdouble at = middle + 0.5 * halves * bin;
    gdouble fall =
        value_at (points, at - 11.5 * bin) - value_at (points, at - 7.5 * bin);
    gdouble rise =
        value_at (points, at + 11.5 * bin) - value_at (points, at + 7.5 * bin);

    if (MIN (fall, rise) > steepest) {
      steepest = MIN (fall, rise);
      best = 0.5 * halves;
    }
  }
  return best;
}

/* In noise, dark parts of the picture pull the phasors aside. So the grid is
 * moved onto the straight line that best fits the pulses' own edges. */
static void
fit_to_edges (const Points *points, Grid *grid, gdouble *middles, guint count)
{
  gdouble bin = grid->period / BINS, centre = 0, mean = 0, xx = 0, xy = 0;

  for (guint line = 0; line < count; line++)
    centre += middles[line] / count;
  for (guint line = 0; line < count; line++) {
    gdouble x = middles[line] - centre;
    gdouble shift = find_shift (points, middles[line], bin) * bin;

    mean += shift / count;
    xx += x * x;
    xy += x * shift;
  }
  for (guint line = 0; line < count; line++)
    middles[line] += CLAMP (mean + (middles[line] - centre) * xy / xx,
        -MOST_SHIFT * bin, MOST_SHIFT * bin);
  grid->period *= 1 + xy / xx;
}

/* The mean and the variance of each bin. The pulse is near the middle. */
typedef struct
{
  gfloat means[BINS], variances[BINS];
} Profile;

static void
fold (const Points *points, gdouble period, const gdouble *middles, guint count,
    Profile *profile)
{
  for (gint bin = 0; bin < BINS; bin++) {
    gdouble offset = (bin - 0.5 * BINS) * period / BINS, sum = 0, squares = 0;

    for (guint line = 0; line < count; line++) {
      gdouble value = value_at (points, middles[line] + offset);

      sum += value;
      squares += value * value;
    }
    profile->means[bin] = sum / count;
    profile->variances[bin] = MAX (squares - sum * sum / count, 0) / count;
  }
}

static gint
find_middle (const gfloat *means)
{
  gint best = BINS / 2;

  for (gint bin = BINS / 2 - 24; bin <= BINS / 2 + 24; bin++) {
    if (ak_rf_mean (means + bin - 9, 19) < ak_rf_mean (means + best - 9, 19))
      best = bin;
  }
  return best;
}

/* How many bins from @middle, in @direction, the profile rises past @level. */
static gdouble
distance_to_edge (const gfloat *middle, gint direction, gfloat level)
{
  for (gint bins = 1; bins < BACK_PORCH; bins++) {
    gfloat inner = middle[(bins - 1) * direction];
    gfloat outer = middle[bins * direction];

    if (inner <= level && outer > level)
      return bins - (outer - level) / (outer - inner);
  }
  return BINS;
}

/* Levels are in depths of sync above its tip, so blanking is 1 and white about
 * 3.4. The tip and the back porch must be level, and the rest above sync. */
static gboolean
has_video_shape (const gfloat *means, gint middle, AkRfLevels levels)
{
  for (gint bin = 0; bin < BINS; bin++) {
    gdouble level = (means[bin] - levels.tip) / levels.depth;
    gint from_middle = bin - middle;
    gdouble low = 0.5, high = 6;

    if (ABS (from_middle) <= TIP_REACH)
      low = -0.3, high = 0.3;
    else if (from_middle >= BACK_PORCH &&
        from_middle < BACK_PORCH + PORCH_LENGTH)
      low = 0.7, high = 1.3;
    else if (from_middle == FRONT_PORCH)
      low = 0.4, high = 2.5;
    else if (from_middle >= FRONT_PORCH - 2 && from_middle < BACK_PORCH)
      continue;
    if (!(level > low && level < high)) {
      AK_LOG ("The level is %.2f at %d bins from sync", level, from_middle);
      return FALSE;
    }
  }
  return TRUE;
}

/* Sets the levels and the noise, and @edge to the bin where sync starts. */
static gboolean
read_profile (const Profile *profile, AkRfLines *lines, gdouble *edge)
{
  gint middle = find_middle (profile->means);
  const gfloat *at = profile->means + middle;
  gdouble tip = ak_rf_mean (at - TIP_REACH, 2 * TIP_REACH + 1);
  gdouble depth = ak_rf_mean (at + BACK_PORCH, PORCH_LENGTH) - tip;
  gdouble before = distance_to_edge (at, -1, tip + depth / 2);
  gdouble width = (before + distance_to_edge (at, 1, tip + depth / 2)) / BINS;

  AK_LOG ("Pulses from %g to %g take %.3f of a line", tip + depth, tip, width);
  if (!(depth > 1e-4 * fabs (tip)) || width < 0.053 || width > 0.095)
    return FALSE;
  lines->levels = (AkRfLevels){ tip, depth };
  lines->noise = sqrt (ak_rf_mean (profile->variances + middle - TIP_REACH,
                     2 * TIP_REACH + 1)) /
      depth;
  *edge = middle - before;
  return lines->noise < 0.7 &&
      has_video_shape (profile->means, middle, lines->levels);
}

/* NOLINTBEGIN(*.Malloc): the analyzer does not know g_auto. */
gboolean
ak_rf_lines_find (AkRfLines *lines, const gfloat *video, gsize count,
    gdouble rate, gint polarity)
{
  g_auto (Points) points = smooth (video, count, rate, polarity);
  Profile profile;
  Grid grid;
  gdouble middles[AK_RF_MAX_LINES], edge;

  if (points.count < FEWEST_LINES * points.rate / AK_RF_LINE_RATE)
    return FALSE;
  isolate_pulses (&points);
  if (!find_grid (&points, &grid))
    return FALSE;
  lines->count = list_pulses (&points, &grid, middles);
  if (lines->count < MAX (FEWEST_LINES, grid.count / 2))
    return FALSE;
  fit_to_edges (&points, &grid, middles, lines->count);
  fold (&points, grid.period, middles, lines->count, &profile);
  if (!read_profile (&profile, lines, &edge))
    return FALSE;

  for (guint line = 0; line < lines->count; line++)
    lines->edges[line] = points.start +
        (middles[line] + (edge / BINS - 0.5) * grid.period) / points.rate;
  lines->line_rate = points.rate / grid.period;
  lines->levels.tip *= polarity;
  lines->levels.depth *= polarity;
  return TRUE;
}
/* NOLINTEND(*.Malloc) */

gdouble
ak_rf_lines_mean (const AkRfLines *lines, const gfloat *samples, gdouble rate,
    gdouble from, gdouble to)
{
  gsize length = MAX (lround ((to - from) * rate), 1);
  gdouble sum = 0;

  for (guint line = 0; line < lines->count; line++)
    sum += ak_rf_mean (
        samples + lround ((lines->edges[line] + from) * rate), length);
  return sum / lines->count;
}
