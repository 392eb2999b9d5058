/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cycles of subcarrier in a line. */

#include "common/cvbs/cycles.h"

#include "common/log/log.h"
#include "common/raster/raster.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* The blocks of lines over which the frequency is averaged. */
#define AVERAGED_BLOCKS 16

/* Shares of the step between possible counts: how close the norm's count must
 * be to fit, and how close any other expectation. */
#define NORM_TOLERANCE 0.04
#define TOLERANCE 0.3

/* The picture is believed from this weight, if its areas agree so well. */
#define LEAST_WEIGHT 600
#define LEAST_AGREEMENT 0.9

/* In cycles a line: the most that a channel biases the bursts' frequency. */
#define BURST_BIAS 1.5

/* The share by which a tape's speed may be off. */
#define MOST_SPEED_ERROR 0.035

/* The counts that the bursts of a block allow: @base plus any whole steps. */
typedef struct
{
  gdouble base, step;
} Candidates;

static Candidates
candidates_of (const AkSubcarrier *source)
{
  guint lag = ak_norm_info (source->norm)->color == AK_COLOR_PAL ? 2 : 1;

  return (Candidates){
    carg (source->coherence.lagged[lag - 1]) / (2 * G_PI * lag), 1.0 / lag
  };
}

static gdouble
nearest (Candidates candidates, gdouble count)
{
  return count + remainder (candidates.base - count, candidates.step);
}

static gboolean
fits (Candidates candidates, gdouble count, gdouble tolerance)
{
  return fabs (nearest (candidates, count) - count) <
      tolerance * candidates.step;
}

/* The count of a crystal at the norm's frequency, or 0 without a rate. */
static gdouble
count_by_rate (const AkCycles *cycles, const AkSubcarrier *source)
{
  return source->sample_rate > 0 ? ak_norm_info (source->norm)->subcarrier /
          source->sample_rate * cycles->period
                                 : 0;
}

static gdouble
guess (
    const AkCycles *cycles, const AkSubcarrier *source, Candidates candidates)
{
  gdouble count = ak_cycles_of_norm (source->norm);

  if (fits (candidates, count, NORM_TOLERANCE))
    return count;
  if (source->sample_rate > 0)
    return count_by_rate (cycles, source);
  /* 227.5 lies midway between 227 and 228. Many consoles have 228 cycles and
   * none has 227, so this tips the choice upwards. */
  if (source->norm == AK_NORM_NTSC || source->norm == AK_NORM_NTSC_J)
    return count + 0.05;
  return count;
}

static gdouble
samples_in_line (AkNorm norm)
{
  return ak_raster_get (ak_norm_info (norm)->scan, AK_V_BITS_LONG)->samples;
}

/* The turn of chroma that @count cycles a line make. */
static AkComplex
turn_of_count (gdouble count, AkNorm norm)
{
  return cexp (2 * G_PI * I * count * AK_CHROMA_LAG / samples_in_line (norm));
}

static void
add_measurements (AkCycles *cycles, const AkBurstBlock *block, AkNorm norm)
{
  const AkChromaTurn *picture = &block->picture[ak_carrier_of_norm (norm)];
  gdouble samples = samples_in_line (norm), fading = 1 - 1.0 / AVERAGED_BLOCKS;
  gdouble nominal = ak_cycles_of_norm (norm) / samples;
  gdouble peak = ak_spectrum_peak (&block->bursts,
      nominal * (1 - MOST_SPEED_ERROR), nominal * (1 + MOST_SPEED_ERROR));

  ak_mean_add (
      &cycles->burst_offset, peak * samples - cycles->count, AVERAGED_BLOCKS);
  cycles->picture.turn = fading * cycles->picture.turn +
      picture->turn * turn_of_count (-cycles->count, norm);
  cycles->picture.weight = fading * cycles->picture.weight + picture->weight;
}

/* Sets @offset to what the picture adds to the count, if it is clear. */
static gboolean
ask_picture (const AkCycles *cycles, AkNorm norm, gdouble *offset)
{
  const AkChromaTurn *picture = &cycles->picture;

  *offset = carg (picture->turn) / carg (turn_of_count (1, norm));
  return picture->weight > LEAST_WEIGHT &&
      cabs (picture->turn) > LEAST_AGREEMENT * picture->weight;
}

/* The cycles by which the measurements ask to change the count. */
static gdouble
find_correction (
    const AkCycles *cycles, const AkSubcarrier *source, gdouble step)
{
  gdouble by_rate = count_by_rate (cycles, source) - cycles->count;
  gdouble by_burst = cycles->burst_offset.value, by_picture, correction;
  gboolean is_expected = fabs (by_rate) < TOLERANCE * step ||
      fabs (cycles->count - ak_cycles_of_norm (source->norm)) <
          NORM_TOLERANCE * step;

  if (!ask_picture (cycles, source->norm, &by_picture))
    return !is_expected && fabs (by_burst) > BURST_BIAS
        ? step * round (by_burst / step)
        : 0;
  correction = step * round (by_picture / step);
  if (fabs (by_picture - correction) > TOLERANCE * step)
    correction = step * trunc (by_picture / step);
  if (!is_expected)
    return fabs (correction - by_burst) < 2 * BURST_BIAS ? correction : 0;
  /* A count that fits the norm or the sample rate is changed only if the rate
   * or the bursts confirm the correction that the picture asks for. */
  return fabs (correction - by_rate) < TOLERANCE * step ||
          fabs (correction - by_burst) < 0.45 * fabs (correction)
      ? correction
      : 0;
}

static void
correct (AkCycles *cycles, AkNorm norm, gdouble correction)
{
  gdouble by_picture;
  gboolean is_clear = ask_picture (cycles, norm, &by_picture);

  AK_DEBUG ("A line has %.2f cycles of subcarrier, not %.2f: the bursts say "
            "%.2f, and the picture %s %.2f",
      cycles->count + correction, cycles->count,
      cycles->count + cycles->burst_offset.value,
      is_clear ? "says" : "hints at", cycles->count + by_picture);
  cycles->count += correction;
  cycles->burst_offset.value -= correction;
  cycles->picture.turn *= turn_of_count (-correction, norm);
  cycles->n_blocks = 0;
}

void
ak_cycles_update (
    AkCycles *cycles, const AkBurstBlock *block, const AkSubcarrier *source)
{
  gdouble period = ak_burst_block_period (block), count = cycles->count;
  Candidates candidates = candidates_of (source);
  gdouble correction;

  if (ak_norm_info (source->norm)->color == AK_COLOR_SECAM) {
    *cycles = (AkCycles){ ak_cycles_of_norm (source->norm), period,
      cycles->n_blocks + 1 };
    return;
  }
  if (count > 0 && source->from_crystal)
    count *= period / cycles->period;
  cycles->period = period;
  if (count == 0 || !fits (candidates, count, TOLERANCE) ||
      fabs (count / ak_cycles_of_norm (source->norm) - 1) >
          2 * MOST_SPEED_ERROR) {
    *cycles = (AkCycles){ .period = period };
    count = guess (cycles, source, candidates);
  }
  cycles->count = nearest (candidates, count);
  cycles->n_blocks++;
  if (!block->measures_frequency)
    return;
  add_measurements (cycles, block, source->norm);
  correction = find_correction (cycles, source, candidates.step);
  if (correction != 0)
    correct (cycles, source->norm, correction);
}
