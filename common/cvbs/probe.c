/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Acquisition. */

#include "common/cvbs/probe.h"

#include "common/log/log.h"

#include <math.h>
#include <string.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* Three fields, or two progressive frames. */
#define MOST_LINES 1300
#define LINES_AT_A_TIME 170

/* A measured width within this many points of the standard one is taken for it.
 */
#define WIDTH_TOLERANCE 1.5

/* With sync on a smaller share of the lines than this, the train's depth may
 * have been measured to picture and not to a back porch. So it is tried again
 * with the share of it that would be sync if that picture were white. */
#define GOOD_SHARE 0.9
#define WHITE_PORCH_DEPTH 0.35

/* What running ahead along a train has shown. */
typedef struct
{
  guint lines, lines_with_sync;
  AkFieldSync last;
  guint n_field_syncs;
  AkFormat format;
  gboolean has_format;
} Findings;

/* The best of the trains that have been followed. */
typedef struct
{
  AkProbeResult result;
  gdouble share; /* of the lines that had sync */
  AkLock lock;
  gdouble retry;
} Best;

/* Each scale is twice the one before, from 2.7 MS/s up. */
static gdouble
period_of_scale (guint scale)
{
  return 170 << scale;
}

static gdouble
window_of_scale (guint scale)
{
  return period_of_scale (scale) / AK_SYNC_POINTS * AK_TRAIN_POINTS + AK_TAPS;
}

void
ak_probe_reset (AkProbe *probe)
{
  probe->has_trains = FALSE;
}

/* trains[0] is for sync downward, trains[1] for sync upward. */
static void
find_trains (AkProbe *probe, const AkInput *input, gdouble position,
    guint scale, AkTrain trains[2][AK_N_TRAIN_KINDS])
{
  AkPulseFinder finder = { input, &probe->scales[scale], 1 };

  if (position + window_of_scale (scale) > input->end) {
    memset (trains, 0, 2 * sizeof trains[0]);
    return;
  }
  for (; probe->n_designed <= scale; probe->n_designed++)
    ak_resample_design_smooth (
        &probe->scales[probe->n_designed], period_of_scale (probe->n_designed));
  ak_pulse_look (&finder, position, period_of_scale (scale) / AK_SYNC_POINTS,
      probe->points, AK_TRAIN_POINTS);
  ak_train_find (probe->points, trains[0]);
  for (gsize i = 0; i < AK_TRAIN_POINTS; i++)
    probe->points[i] = -probe->points[i];
  ak_train_find (probe->points, trains[1]);
}

/* Returns TRUE once the format is beyond doubt. A splice can pass for a single
 * field, so that takes two in a row. */
static gboolean
note_field_sync (Findings *findings, const AkFieldSync *sync)
{
  gboolean had_single_field = findings->has_format;

  findings->has_format = findings->n_field_syncs++ > 0 &&
      ak_format_from_spacing (&findings->last, sync, &findings->format);
  findings->last = *sync;
  return findings->has_format &&
      (had_single_field || !ak_format_is_single_field (findings->format));
}

static AkProbeResult
run_ahead (AkSync *sync, gdouble position, Findings *findings)
{
  AkFieldFinder finder = { 0 };
  AkFieldSync found;

  while (findings->lines < MOST_LINES && sync->health > 0 &&
      sync->edge.value < position + AK_INPUT_LOOKAHEAD - AK_INPUT_MARGIN) {
    AkSpan span;

    if (!ak_sync_has_line (sync)) {
      if (!sync->finder.input->finished)
        return AK_PROBE_NEEDS_MORE;
      if (findings->n_field_syncs == 1)
        findings->has_format =
            ak_format_from_length (&findings->last, &findings->format);
      break;
    }
    span = ak_sync_next_line (sync);
    findings->lines++;
    findings->lines_with_sync += span.has_sync;
    if (ak_field_finder_push (&finder, &span, &found) &&
        note_field_sync (findings, &found))
      break;
  }
  return findings->has_format && findings->lines_with_sync > 0
      ? AK_PROBE_FOUND
      : AK_PROBE_NO_FIELD_SYNC;
}

static gint
width_of_train (const AkTrain *train)
{
  gdouble width = train->width * AK_SYNC_POINTS / train->period;

  if (fabs (width - AK_STANDARD_WIDTH) < WIDTH_TOLERANCE)
    return AK_STANDARD_WIDTH;
  return (gint) CLAMP (round (width), AK_LEAST_WIDTH, AK_MOST_WIDTH);
}

/* Starts on the line of @train that begins nearest to the probe's position. */
static AkSync
start_on_train (AkProbe *probe, const AkInput *input, guint scale,
    gboolean is_upward, const AkTrain *train, gdouble depth_share)
{
  gdouble step = period_of_scale (scale) / AK_SYNC_POINTS;
  gdouble period = train->period * step, depth = depth_share * train->depth;
  gdouble start =
      probe->position + remainder (train->first_edge * step, period);
  AkSync sync = { { input, &probe->filter, is_upward ? -1 : 1, period,
      width_of_train (train) } };

  /* A line that began before the stream is not whole. */
  if (start < input->start - 0.05 * period)
    start += period;
  ak_resample_design_smooth (&probe->filter, period);
  ak_clamp_init (&sync.clamp, train->blanking - train->depth + depth, depth);
  ak_sync_start (&sync, start);
  return sync;
}

static void
log_findings (const AkSync *sync, const Findings *findings)
{
  AK_DEBUG ("Pulses at sample %.0f go %s, %.1f samples apart and %.1f %% wide: "
            "sync on %u of %u lines, %u field sync(s), the last %.1f lines "
            "long",
      sync->edge.value, sync->finder.polarity > 0 ? "down" : "up",
      sync->finder.period, 100.0 * sync->finder.width / AK_SYNC_POINTS,
      findings->lines_with_sync, findings->lines, findings->n_field_syncs,
      findings->last.length / 2.0);
}

/* Runs ahead from @sync, and improves on @best if it can. */
static void
follow_train (AkSync sync, gdouble position, Best *best)
{
  const AkInput *input = sync.finder.input;
  gdouble period = sync.finder.period;
  Findings findings = { 0 };
  AkSync ahead = sync;
  AkProbeResult result = run_ahead (&ahead, position, &findings);

  /* The lines may turn out to be longer than the train's. */
  if (result == AK_PROBE_FOUND && !input->finished &&
      !ak_sync_has_lines (&sync, AK_PREVIEW_LINES * 21 / 20))
    result = AK_PROBE_NEEDS_MORE;
  best->result = MAX (best->result, result);
  if (result == AK_PROBE_NEEDS_MORE) {
    best->retry = MIN (
        input->end + LINES_AT_A_TIME * period, position + AK_INPUT_LOOKAHEAD);
    return;
  }
  log_findings (&sync, &findings);
  best->retry = MAX (best->retry, position + findings.lines * period / 4);
  if (result != AK_PROBE_FOUND ||
      findings.lines_with_sync <= best->share * findings.lines)
    return;
  best->share = (gdouble) findings.lines_with_sync / findings.lines;
  ak_sync_learn_from (&sync, &ahead);
  best->lock = (AkLock){ sync,
    { findings.format,
        ak_format_line_at (findings.format, &findings.last, 0) } };
}

/* Upside down, a white bar looks like sync, but not on the blanked lines. So
 * every train is followed, and the best one taken. */
static void
follow_trains (AkProbe *probe, const AkInput *input, AkTrainKind kind,
    gdouble depth_share, Best *best)
{
  for (guint n = 0; n < 2 * AK_PROBE_SCALES; n++) {
    const AkTrain *train = &probe->trains[n / 2][n % 2][kind];

    if (train->coverage > 0 && best->result != AK_PROBE_NEEDS_MORE)
      follow_train (
          start_on_train (probe, input, n / 2, n % 2, train, depth_share),
          probe->position, best);
  }
}

/* A standard train is among those of any width too, and is followed once. */
static void
drop_repeated_train (AkTrain trains[AK_N_TRAIN_KINDS])
{
  AkTrain *odd = &trains[AK_TRAIN_ODD_WIDTH];

  if (odd->coverage > 0 && trains[AK_TRAIN_STANDARD].coverage > 0 &&
      width_of_train (odd) == width_of_train (&trains[AK_TRAIN_STANDARD]))
    odd->coverage = 0;
}

static void
read_trains (AkProbe *probe, const AkInput *input, gdouble position)
{
  if (probe->has_trains && probe->position == position)
    return;
  for (guint scale = 0; scale < AK_PROBE_SCALES; scale++) {
    find_trains (probe, input, position, scale, probe->trains[scale]);
    drop_repeated_train (probe->trains[scale][0]);
    drop_repeated_train (probe->trains[scale][1]);
  }
  probe->has_trains = TRUE;
  probe->position = position;
}

AkProbeResult
ak_probe_run (AkProbe *probe, const AkInput *input, gdouble position,
    AkLock *lock, gdouble *retry)
{
  Best best = { .retry = position + window_of_scale (AK_PROBE_SCALES - 1) };

  if (input->end < best.retry && !input->finished) {
    *retry = best.retry;
    return AK_PROBE_NEEDS_MORE;
  }
  read_trains (probe, input, position);
  for (AkTrainKind kind = 0;
       kind < AK_N_TRAIN_KINDS && best.result < AK_PROBE_FOUND; kind++) {
    follow_trains (probe, input, kind, 1, &best);
    if (best.share < GOOD_SHARE)
      follow_trains (probe, input, kind, WHITE_PORCH_DEPTH, &best);
  }
  *lock = best.lock;
  *retry = best.retry;
  return best.result;
}

gdouble
ak_probe_long_lines_end (gdouble position)
{
  return position + window_of_scale (AK_PROBE_ALL_SCALES - 1);
}

gdouble
ak_probe_find_long_lines (
    AkProbe *probe, const AkInput *input, gdouble position)
{
  gdouble coverage = 0, period = 0;

  for (guint scale = AK_PROBE_SCALES; scale < AK_PROBE_ALL_SCALES; scale++) {
    AkTrain trains[2][AK_N_TRAIN_KINDS];

    find_trains (probe, input, position, scale, trains);
    for (guint n = 0; n < 2 * AK_N_TRAIN_KINDS; n++) {
      const AkTrain *train = &trains[n % 2][n / 2];

      if (train->coverage > coverage) {
        coverage = train->coverage;
        period = train->period * period_of_scale (scale) / AK_SYNC_POINTS;
      }
    }
  }
  return period;
}
