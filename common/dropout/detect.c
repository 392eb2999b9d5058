/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds dropouts; detect.h describes the method. Levels are in codes, and
 * distances along the line in elements, of which a microsecond has 6.75. */

#include "common/dropout/detect.h"

#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* A level beyond the limits proves nothing if the line above is this near. */
#define LEAST_CONTRAST 36

/* Overshoot and ghosts put an inverted copy after a bright detail. Within such
 * a distance of it, the limits are lower by this share of its brightness. */
#define OVERSHOOT 0.09f
#define OVERSHOOT_REACH 12
#define GHOST 0.25f
#define GHOST_REACH 68

/* A dropout goes on through so many elements that look right by chance. */
#define LONGEST_GAP 6
/* Its edges ring, and de-emphasis gives it a tail. */
#define LEAD 3
#define TAIL 5

#define SHORTEST_STREAK 16
#define SHORTEST_BRIGHT_STREAK 6

/* A head switch moves sync into the picture on a field's last lines. */
#define HEAD_SWITCH_LINES 12
#define SYNC_WIDTH 40
#define BELOW_SYNC (-130)

/* After this many lines in a row, what looks like a dropout is the signal. */
#define MOST_LINES 32

/* Frames for which proof lets streaks count, and for which they are recorded.
 */
#define DAMAGED_FRAMES 15
#define WATCHED_FRAMES 250

/* One line under examination. */
typedef struct
{
  AkPlane departure; /* from the lines above and below */
  AkLine *line;
  const AkProfile *above, *own, *below;
  AkExtremes limits;
  gfloat ceiling; /* of luma, even in a thin detail */
  gfloat noise;
  gint end; /* of the picture */
  gboolean near_field_end;
  gboolean starts_without_sync, ends_without_sync;
} Examination;

static gboolean
is_beyond (AkExtremes extremes, AkExtremes limits)
{
  return extremes.low < limits.low || extremes.high > limits.high ||
      extremes.luma_low < limits.luma_low;
}

static gfloat
swing (const AkProfile *profile, gint i)
{
  return profile->high[i] - profile->low[i];
}

static gboolean
is_flat (const Examination *exam, gint i)
{
  return swing (exam->own, i) < 10 + 5 * exam->noise;
}

/* How far below black the picture around the element @i could push it. */
static gfloat
undershoot_at (const Examination *exam, gint i)
{
  gint end = MIN (i + LEAD, exam->end);
  gfloat most = 0;

  for (gint k = MAX (i - GHOST_REACH, AK_PLANE_FIRST); k < end; k++) {
    gfloat luma = MIN (exam->own->luma[k], (gfloat) AK_WHITE_SPAN);

    most = MAX (most, GHOST * (luma - MAX (exam->above->luma[k], 0)));
    if (k >= i - OVERSHOOT_REACH)
      most = MAX (most, OVERSHOOT * luma);
  }
  return most;
}

static gboolean
is_proof (const Examination *exam, gint i)
{
  const AkProfile *own = exam->own, *above = exam->above;
  gfloat luma = MIN (exam->limits.luma_low, above->luma[i] - LEAST_CONTRAST);
  gfloat low = MIN (exam->limits.low, above->low[i] - LEAST_CONTRAST);
  gfloat depth = MAX (luma - own->luma[i], low - own->low[i]);

  if (own->high[i] > MAX (exam->limits.high, above->high[i] + LEAST_CONTRAST))
    return TRUE;
  return depth > 0 &&
      (depth > GHOST * AK_WHITE_SPAN || depth > undershoot_at (exam, i));
}

/* Whether the element @i can belong to a dropout that lies flat at @level,
 * which is NAN if it has not been flat. */
static gboolean
looks_spoilt (const Examination *exam, gint i, gfloat level)
{
  gfloat own = swing (exam->own, i), above = swing (exam->above, i);
  gboolean has_lost_color =
      MIN (above, swing (exam->below, i)) > own + 40 + 2 * exam->noise;

  if (exam->departure[i] > 14 + 2 * exam->noise ||
      exam->own->luma[i] < exam->limits.luma_low ||
      own > above + 70 + 4 * exam->noise)
    return TRUE;
  return is_flat (exam, i) &&
      (has_lost_color || fabsf (exam->own->luma[i] - level) < 4 + exam->noise);
}

/* The last element of the dropout that has the element @from, going in the
 * @direction 1 or -1. */
static gint
find_edge (const Examination *exam, gint from, gint direction)
{
  gint last = from;
  gfloat level = NAN;

  for (gint i = from;
       i >= AK_PLANE_FIRST && i < exam->end && ABS (i - last) <= LONGEST_GAP;
       i += direction) {
    if (i != from && !looks_spoilt (exam, i, level))
      continue;
    last = i;
    if (isnan (level) && is_flat (exam, i))
      level = exam->own->luma[i];
  }
  return last;
}

static AkDropout
extend (const Examination *exam, gint from)
{
  gint first = find_edge (exam, from, -1), last = find_edge (exam, from, 1);

  return (AkDropout){ first, last + 1 };
}

static void
add (const Examination *exam, AkDropout found)
{
  ak_dropout_list_add (&exam->line->dropouts, found.first - LEAD,
      found.end >= exam->end ? AK_PLANE_SIZE : found.end + TAIL);
}

static gboolean
may_be_sync (const Examination *exam, AkDropout found)
{
  gint at_sync_level = 0;

  for (gint i = found.first; i < found.end; i++) {
    if (exam->own->luma[i] < BELOW_SYNC)
      return FALSE;
    at_sync_level += exam->own->luma[i] < exam->limits.luma_low;
  }
  return exam->near_field_end && at_sync_level <= SYNC_WIDTH;
}

/* These two return whether there was proof. */
static gboolean
find_by_level (const Examination *exam)
{
  gboolean any = FALSE;

  for (gint i = AK_PLANE_FIRST; i < exam->end; i++) {
    AkDropout found;

    if (!is_proof (exam, i))
      continue;
    found = extend (exam, i);
    i = found.end - 1;
    if (!may_be_sync (exam, found)) {
      add (exam, found);
      any = TRUE;
    }
  }
  return any;
}

static gboolean
find_from_sync (const Examination *exam, gint from)
{
  AkDropout found = extend (exam, from);

  for (gint i = found.first; i < found.end; i++) {
    if (exam->departure[i] > 16 + 2 * exam->noise) {
      add (exam, found);
      return TRUE;
    }
  }
  return FALSE;
}

typedef enum
{
  NO_STREAK,
  LEGAL_STREAK,
  BRIGHT_STREAK,
  IMPOSSIBLE_STREAK, /* above the ceiling */
} Streak;

static Streak
classify (const Examination *exam, AkDropout run)
{
  const AkProfile *own = exam->own;
  gint length = run.end - run.first, bright = 0, flat = 0, rough = 0;
  gint impossible = 0;
  gfloat lowest = G_MAXFLOAT, wander = 0;

  for (gint i = run.first; i < run.end; i++) {
    gfloat luma = own->luma[i];

    bright += luma > exam->limits.luma_high;
    impossible += luma > exam->ceiling;
    flat += is_flat (exam, i) &&
        (luma < 6 + exam->noise || luma > 0.93 * AK_WHITE_SPAN);
    rough += swing (own, i) > 80 + 4 * exam->noise;
    lowest = MIN (lowest, own->low[i]);
    wander += fabsf (own->luma[i + 1] - luma);
  }
  if (impossible >= SHORTEST_BRIGHT_STREAK)
    return IMPOSSIBLE_STREAK;
  if (bright >= SHORTEST_BRIGHT_STREAK)
    return BRIGHT_STREAK;
  if (length < SHORTEST_STREAK)
    return NO_STREAK;
  /* Saturated colour swings as much as noise does, but its luma is steady. */
  if (2 * flat > length ||
      (4 * rough > 3 * length && lowest < -25 && wander > 6.0f * length))
    return LEGAL_STREAK;
  return NO_STREAK;
}

/* The next stretch from the element @from on that differs from both neighbours.
 * It is empty if there is none. */
static AkDropout
next_departure (const Examination *exam, gint from)
{
  gfloat least = 24 + 2 * exam->noise;
  AkDropout run = { from };

  while (run.first < exam->end && exam->departure[run.first] <= least)
    run.first++;
  run.end = run.first;
  for (gint i = run.first; i < MIN (exam->end, run.end + LONGEST_GAP); i++) {
    if (exam->departure[i] > least)
      run.end = i + 1;
  }
  return run;
}

static gboolean
is_damaged (const AkDropoutDetector *detector)
{
  return detector->frames < detector->damaged_until;
}

static void
note_proof (AkDropoutDetector *detector, const AkLine *line)
{
  if (!is_damaged (detector))
    AK_DEBUG ("Line %u has a dropout, so streaks count too", line->number);
  detector->damaged_until = detector->frames + DAMAGED_FRAMES;
  detector->watched_until = detector->frames + WATCHED_FRAMES;
}

static gboolean
is_dropout (const AkDropoutDetector *detector, Streak streak, gboolean is_new)
{
  if (streak == LEGAL_STREAK)
    return is_damaged (detector) && is_new;
  return streak == IMPOSSIBLE_STREAK ||
      (streak == BRIGHT_STREAK && is_damaged (detector));
}

/* Adds the streaks that are dropouts to the line's list, and returns all. */
static AkStreaks
find_streaks (AkDropoutDetector *detector, const Examination *exam)
{
  const AkStreakRecord *record = &detector->record;
  const AkLine *line = exam->line;
  gboolean has_record =
      ak_streak_record_has_line (record, detector->frames, line);
  AkDropoutList certain = line->dropouts;
  AkStreaks streaks = { 0 };

  for (AkDropout run = next_departure (exam, AK_PLANE_FIRST);
       run.first < run.end; run = next_departure (exam, run.end)) {
    Streak streak;

    if (run.end - run.first < SHORTEST_BRIGHT_STREAK)
      continue;
    ak_streaks_add (&streaks, &certain, run);
    streak = classify (exam, run);
    if (!is_dropout (detector, streak, has_record) ||
        ak_streak_record_has_like (record, detector->frames, line, run))
      continue;
    add (exam, run);
    add (exam, extend (exam, (run.first + run.end) / 2));
    if (streak == IMPOSSIBLE_STREAK)
      note_proof (detector, line);
  }
  return streaks;
}

/* The profile of the line whose count is @offset from the present one's. */
static const AkProfile *
profile_of (AkDropoutDetector *detector, gint offset, const AkSamples *samples)
{
  guint64 count = detector->lines + 1 + offset;
  AkProfile *profile = &detector->profiles[count % 3];

  if (detector->profiled[count % 3] != count)
    ak_profile_kernels ()->profile (profile, samples);
  detector->profiled[count % 3] = count;
  return profile;
}

/* Where a neighbour is missing or damaged, the other stands in for it. */
static gboolean
choose_neighbours (AkDropoutDetector *detector, Examination *exam,
    const AkSamples *above, const AkLine *next)
{
  gboolean has_below = next->kind == AK_LINE_PICTURE &&
      next->dropouts.length == 0 && !exam->ends_without_sync &&
      !is_beyond (ak_profile_kernels ()->extremes (&next->luma, exam->end),
          exam->limits);

  exam->own = profile_of (detector, 0, &exam->line->luma);
  if (above)
    exam->above = exam->below = profile_of (detector, -1, above);
  if (has_below)
    exam->below = profile_of (detector, 1, &next->luma);
  if (!above)
    exam->above = exam->below;
  return above || has_below;
}

/* What little lies between two dropouts is seldom sound. */
static void
close_gaps (AkDropoutList *list)
{
  for (guint k = list->length; k > 1; k--) {
    gint first = list->items[k - 2].end, end = list->items[k - 1].first;

    if (end - first <= 2 * LONGEST_GAP)
      ak_dropout_list_add (list, first, end);
  }
}

static void
examine (AkDropoutDetector *detector, Examination *exam, AkExtremes extremes)
{
  gfloat departure = ak_profile_kernels ()->departure (
      exam->departure, exam->own, exam->above, exam->below);
  gboolean proof = is_beyond (extremes, exam->limits) && find_by_level (exam);
  AkStreaks streaks = { 0 };

  if (exam->starts_without_sync)
    proof |= find_from_sync (exam, AK_PLANE_FIRST);
  if (exam->ends_without_sync)
    proof |= find_from_sync (exam, exam->end - 1);
  if (proof)
    note_proof (detector, exam->line);
  if (departure > LEAST_CONTRAST && exam->above != exam->below)
    streaks = find_streaks (detector, exam);
  ak_streak_record_set (
      &detector->record, detector->frames, exam->line, streaks);
  close_gaps (&exam->line->dropouts);
}

/* Sets the part of the line that is picture. The last line of a field may end
 * half way, with the first equalising pulse. */
static void
locate (Examination *exam, const AkLine *line)
{
  AkRaster raster = ak_format_raster (line->format);
  guint last = raster.video[line->number > raster.video[0].last].last;
  guint end = line->number >= last ? raster.samples / 2 - 16
                                   : raster.active_start + AK_WIDTH;

  exam->end = (gint) (end - AK_PLANE_ORIGIN) / 2;
  exam->near_field_end = line->number + HEAD_SWITCH_LINES > last;
}

static void
detect_in_picture (AkDropoutDetector *detector, Examination *exam,
    const AkSamples *above, const AkLine *next)
{
  AkLine *line = exam->line;
  AkExtremes extremes =
      ak_profile_kernels ()->extremes (&line->luma, exam->end);

  exam->limits = ak_signal_levels_limits (&detector->levels, line);
  /* It takes a whole frame to learn how bright the picture is. */
  exam->ceiling = detector->signal_lines > line->format.lines
      ? ak_signal_levels_ceiling (&detector->levels, line)
      : G_MAXFLOAT;
  exam->noise = detector->levels.noise;
  if (extremes.luma_high > exam->limits.luma_high || line->dropouts.length > 0)
    detector->watched_until = detector->frames + WATCHED_FRAMES;
  if ((is_beyond (extremes, exam->limits) || exam->starts_without_sync ||
          exam->ends_without_sync ||
          detector->frames < detector->watched_until) &&
      detector->spoilt_lines < MOST_LINES &&
      choose_neighbours (detector, exam, above, next))
    examine (detector, exam, extremes);

  if (line->dropouts.length == 0) {
    ak_signal_levels_add_peak (&detector->levels, extremes.luma_high);
    detector->spoilt_lines = 0;
  } else {
    /* Concealment is about to change what the next line is compared with. */
    detector->profiled[(detector->lines + 1) % 3] = 0;
    detector->spoilt_lines++;
  }
}

void
ak_dropout_detect (AkDropoutDetector *detector, AkLine *line,
    const AkSamples *above, const AkLine *next)
{
  gboolean has_signal =
      line->kind == AK_LINE_DATA || line->kind == AK_LINE_PICTURE;
  gboolean sync_is_missing = has_signal && next->kind != AK_LINE_NONE &&
      ak_signal_levels_add_blanking (&detector->levels, line);

  detector->lines++;
  detector->signal_lines =
      line->kind == AK_LINE_NO_SIGNAL ? 0 : detector->signal_lines + 1;
  detector->frames += line->number < detector->last_number;
  detector->last_number = line->number;
  if (line->kind == AK_LINE_PICTURE && line->data_width == 0 &&
      line->number <= AK_MAX_LINES &&
      ak_signal_levels_are_known (&detector->levels)) {
    Examination exam;

    exam.line = line;
    exam.above = exam.below = NULL;
    locate (&exam, line);
    exam.starts_without_sync =
        detector->sync_was_missing && !exam.near_field_end;
    exam.ends_without_sync = sync_is_missing && !exam.near_field_end;
    detect_in_picture (detector, &exam, above, next);
  }
  detector->sync_was_missing = sync_is_missing;
}
