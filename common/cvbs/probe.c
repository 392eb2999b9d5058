/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition. */

#include "common/cvbs/probe.h"

#include <math.h>
#include <stdlib.h>

#define N_BLOCKS 32
#define MAX_PULSES 256

/* Three fields, or two progressive frames. */
#define MOST_LINES 1300
#define LINES_AT_A_TIME 170

/* Each scale finds line periods within a factor of 1.45 of its own. */
#define SCALE_REACH 1.45

static gdouble
period_of_scale (guint scale)
{
  return 340 << scale;
}

/* A row of pulses that could be line sync. */
typedef struct
{
  gdouble coverage; /* of the window */
  gdouble first_edge, period;
  gdouble blanking, depth;
} Train;

typedef struct
{
  guint at, width;
} Dip;

void
ak_probe_init (AkProbe *probe)
{
  for (guint scale = 0; scale < AK_PROBE_SCALES; scale++)
    ak_resample_design_smooth (&probe->scales[scale], period_of_scale (scale));
}

static gint
compare_floats (gconstpointer a, gconstpointer b)
{
  gfloat first = *(const gfloat *) a, second = *(const gfloat *) b;

  return (first > second) - (first < second);
}

static gfloat
median (gfloat *values, gsize count)
{
  qsort (values, count, sizeof *values, compare_floats);
  return values[count / 2];
}

/* The lowest and highest level of a typical line, whatever spikes there are. */
static void
find_range (const gfloat *points, gfloat *low, gfloat *high)
{
  gfloat lows[N_BLOCKS], highs[N_BLOCKS];

  for (gsize block = 0; block < N_BLOCKS; block++) {
    gfloat least = *points, most = *points;

    for (gsize i = 0; i < AK_PROBE_POINTS / N_BLOCKS; i++, points++) {
      least = MIN (least, *points);
      most = MAX (most, *points);
    }
    lows[block] = least;
    highs[block] = most;
  }
  *low = median (lows, N_BLOCKS);
  *high = median (highs, N_BLOCKS);
}

/* Line sync takes 7.4 % of a line in every norm. */
static gboolean
is_sync_width (gdouble width, gdouble shortest_line, gdouble longest_line)
{
  return width > 0.055 * shortest_line && width < 0.095 * longest_line;
}

static guint
find_dips (const gfloat *points, gfloat slice, Dip dips[MAX_PULSES])
{
  guint count = 0, width = 0;

  for (guint i = 0; i < AK_PROBE_POINTS && count < MAX_PULSES; i++) {
    if (points[i] < slice) {
      width++;
      continue;
    }
    if (width > 0 &&
        is_sync_width (
            width, AK_SYNC_POINTS / SCALE_REACH, AK_SYNC_POINTS * SCALE_REACH))
      dips[count++] = (Dip){ i - width, width };
    width = 0;
  }
  return count;
}

/* The usual distance between dips, of those that could be a line; or 0. */
static gfloat
find_spacing (const Dip *dips, guint n_dips)
{
  gfloat spacings[MAX_PULSES];
  guint count = 0;

  for (guint i = 1; i < n_dips; i++) {
    guint spacing = dips[i].at - dips[i - 1].at;

    if (spacing > AK_SYNC_POINTS / SCALE_REACH &&
        spacing < AK_SYNC_POINTS * SCALE_REACH)
      spacings[count++] = spacing;
  }
  return count < 12 ? 0 : median (spacings, count);
}

/* The result is in points. */
static Train
find_train (const gfloat *points, gfloat slice)
{
  Dip dips[MAX_PULSES];
  gfloat values[MAX_PULSES];
  guint n_dips = find_dips (points, slice, dips), count = 0;
  gfloat spacing = find_spacing (dips, n_dips);
  Train train = { 0 };

  for (guint i = 0; i + 1 < n_dips; i++) {
    const gfloat *at = points + dips[i].at;
    guint length = dips[i + 1].at - dips[i].at, width = dips[i].width;
    gdouble porch;

    if (fabsf (length - spacing) > 0.02 * spacing ||
        !is_sync_width (width, spacing, spacing))
      continue;
    porch = ak_mean_of (at + width * 5 / 4, width * 2 / 5);
    if (count == 0)
      train = (Train){ .first_edge = dips[i].at - 0.5, .blanking = porch };
    values[count++] = porch - ak_mean_of (at + width / 4, width / 2);
    train.period += length;
  }
  if (count == 0)
    return train;
  train.coverage = train.period / AK_PROBE_POINTS;
  train.period /= count;
  train.depth = median (values, count);
  return train;
}

/* Improves on @best, if the points read from @position hold a fuller train. */
static void
try_slice_levels (
    const gfloat *points, gdouble position, gdouble step, Train *best)
{
  /* Sync is 30 % of the range under a white picture, and all of it under a
   * black one. */
  static const gfloat shares[] = { 0.14f, 0.25f, 0.5f };
  gfloat low, high;

  find_range (points, &low, &high);
  for (gsize i = 0; i < G_N_ELEMENTS (shares); i++) {
    Train train = find_train (points, low + shares[i] * (high - low));

    if (train.coverage > best->coverage &&
        train.depth > MAX (1e-9, 0.08 * (high - low))) {
      train.first_edge = position + train.first_edge * step;
      train.period *= step;
      *best = train;
    }
  }
}

static gdouble
window_of_scale (guint scale)
{
  return period_of_scale (scale) / AK_SYNC_POINTS * AK_PROBE_POINTS + AK_TAPS;
}

/* trains[0] is for sync downward, trains[1] for sync upward. */
static void
find_trains (
    AkProbe *probe, const AkInput *input, gdouble position, Train trains[2])
{
  for (guint scale = 0; scale < AK_PROBE_SCALES &&
       position + window_of_scale (scale) <= input->end;
       scale++) {
    gdouble step = period_of_scale (scale) / AK_SYNC_POINTS;

    ak_sync_look (input, &probe->scales[scale], 1, position, step,
        probe->points, AK_PROBE_POINTS);
    try_slice_levels (probe->points, position, step, &trains[0]);
    for (gsize i = 0; i < AK_PROBE_POINTS; i++)
      probe->points[i] = -probe->points[i];
    try_slice_levels (probe->points, position, step, &trains[1]);
  }
}

/* What running ahead along a train has shown. */
typedef struct
{
  guint lines, lines_with_sync;
  AkFieldSync last;
  guint n_field_syncs;
  AkFormat format;
  gboolean has_format;
  AkMean period;
} Survey;

/* Returns TRUE once the format is beyond doubt. A splice can pass for a single
 * field, so that takes two in a row. */
static gboolean
note_field_sync (Survey *survey, const AkFieldSync *sync)
{
  gboolean had_single_field = survey->has_format;

  survey->has_format = survey->n_field_syncs++ > 0 &&
      ak_format_from_spacing (&survey->last, sync, &survey->format);
  survey->last = *sync;
  return survey->has_format &&
      (had_single_field || !ak_format_is_single_field (survey->format));
}

static AkProbeResult
run_ahead (AkSync sync, gdouble position, Survey *survey)
{
  AkFieldFinder finder = { 0 };
  AkFieldSync found;

  while (survey->lines < MOST_LINES && sync.health > 0 &&
      sync.edge.value < position + AK_INPUT_LOOKAHEAD - AK_INPUT_MARGIN) {
    AkSpan span;

    if (!ak_sync_has_line (&sync)) {
      if (!sync.input->finished)
        return AK_PROBE_NEEDS_MORE;
      if (survey->n_field_syncs == 1)
        survey->has_format =
            ak_format_from_length (&survey->last, &survey->format);
      break;
    }
    span = ak_sync_next_line (&sync);
    survey->period = sync.mean_period;
    survey->lines++;
    survey->lines_with_sync += span.has_sync;
    if (ak_field_finder_push (&finder, &span, &found) &&
        note_field_sync (survey, &found))
      break;
  }
  return survey->has_format ? AK_PROBE_FOUND : AK_PROBE_NO_FIELD_SYNC;
}

static AkSync
start_on_train (const Train *train, const AkInput *input, AkPolyphase *filter,
    gfloat polarity, gdouble position)
{
  AkSync sync = { input, filter, polarity, train->period };
  gdouble lines_back = round ((train->first_edge - position) / train->period);
  gdouble start = train->first_edge - lines_back * train->period;

  /* A line that began before the stream is not whole. */
  if (start < -0.05 * train->period)
    start += train->period;
  ak_resample_design_smooth (filter, train->period);
  ak_clamp_init (&sync.clamp, train->blanking, train->depth);
  ak_sync_start (&sync, start);
  return sync;
}

AkProbeResult
ak_probe_run (AkProbe *probe, const AkInput *input, gdouble position,
    AkLock *lock, gdouble *retry)
{
  gdouble window = window_of_scale (AK_PROBE_SCALES - 1), best_share = 0;
  AkProbeResult best = AK_PROBE_NO_LINE_SYNC;
  Train trains[2] = { 0 };

  *retry = position + window;
  if (input->end < *retry && !input->finished)
    return AK_PROBE_NEEDS_MORE;
  find_trains (probe, input, position, trains);

  /* Upside down, a white bar looks like sync, but not on the blanked lines. */
  for (guint i = 0; i < 2; i++) {
    Survey survey = { 0 };
    AkProbeResult result;
    AkSync sync;

    if (trains[i].coverage < 0.4)
      continue;
    sync = start_on_train (
        &trains[i], input, &probe->filters[i], i ? -1 : 1, position);
    result = run_ahead (sync, position, &survey);
    if (result == AK_PROBE_NEEDS_MORE) {
      *retry = MIN (input->end + LINES_AT_A_TIME * sync.period,
          position + AK_INPUT_LOOKAHEAD);
      return result;
    }
    best = MAX (best, result);
    *retry = MAX (*retry, position + survey.lines * sync.period / 4);
    if (result == AK_PROBE_FOUND &&
        survey.lines_with_sync > best_share * survey.lines) {
      best_share = (gdouble) survey.lines_with_sync / survey.lines;
      sync.mean_period = survey.period;
      sync.period = survey.period.value;
      *lock = (AkLock){ sync,
        { survey.format, ak_format_line_at (survey.format, &survey.last, 0) } };
    }
  }
  return best == AK_PROBE_FOUND && best_share == 0 ? AK_PROBE_NO_FIELD_SYNC
                                                   : best;
}
