/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The colour system. */

#include "common/cvbs/color.h"

#include "common/cvbs/identify.h"
#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* Once the count of cycles has stood for so many blocks, one in so many
 * measures the frequency. */
#define SETTLING_BLOCKS 4
#define FREQUENCY_INTERVAL 13

/* The other kind of source is taken when it leaves less scatter by both these:
 * an amount that is 2 degrees RMS, and a share. */
#define LEAST_SCATTER 0.0006
#define LEAST_GAIN 0.15

/* The share of a line at which its burst is. */
#define BURST_PLACE (AK_BURST_CENTRE / 861.0)

/* In cycles a line: what the burst lock cannot pull in by itself. */
#define LOCK_RANGE 0.2

void
ak_color_init (AkColor *color)
{
  ak_gate_init (&color->gate);
}

void
ak_color_restart (AkColor *color, AkScan scan, gdouble sample_rate)
{
  ak_burst_block_start (&color->block, TRUE);
  color->from_crystal = color->is_tone = FALSE;
  color->last_length = 0;
  color->sample_rate = sample_rate;
  color->scan = scan;
  color->norm = AK_NORM_AUTO;
}

void
ak_color_allow (AkColor *color, guint candidates)
{
  color->candidates = candidates;
  if (color->norm != AK_NORM_AUTO && (candidates & (1u << color->norm)))
    return;
  color->norm = ak_first_candidate (candidates, color->scan);
  color->identified = FALSE;
  if (color->norm != AK_NORM_AUTO)
    ak_burst_lock_reset (&color->lock, ak_cycles_of_norm (color->norm));
}

/* Tells a subcarrier that follows the lines from one that follows a crystal,
 * by which explains the bursts better. While the lines are steady, both do. */
static AkCoherence
choose_source (AkColor *color)
{
  const AkBurstBlock *block = &color->block;
  AkCoherence kept = ak_burst_block_coherence (block, color->from_crystal);
  AkCoherence other;

  if (kept.scatter < LEAST_SCATTER)
    return kept;
  other = ak_burst_block_coherence (block, !color->from_crystal);
  if (kept.scatter - other.scatter <
          MAX (LEAST_SCATTER, LEAST_GAIN * kept.scatter) ||
      other.scatter > 0.6)
    return kept;
  color->from_crystal = !color->from_crystal;
  AK_DEBUG ("The subcarrier follows %s: the bursts scatter by %.4f, not %.4f",
      color->from_crystal ? "a crystal, as from a VCR" : "the lines",
      other.scatter, kept.scatter);
  return other;
}

static void
take_norm (AkColor *color, AkNorm norm, const AkCoherence *coherence)
{
  gboolean is_new = norm != color->norm || !color->identified;
  gboolean from_crystal =
      color->from_crystal && ak_norm_info (norm)->color != AK_COLOR_SECAM;
  AkBurstLock *lock = &color->lock;
  AkCycles *cycles = &color->cycles;

  if (is_new)
    *cycles = (AkCycles){ 0 };
  ak_cycles_update (cycles, &color->block,
      &(AkSubcarrier){ norm, color->sample_rate, from_crystal, *coherence });
  if (is_new)
    AK_DEBUG ("The colour is %s, with %.3f cycles a line",
        ak_norm_info (norm)->nick, cycles->count);
  if (is_new ||
      fabs (cycles->count - ak_burst_lock_predict (lock, cycles->period)) >
          LOCK_RANGE)
    ak_burst_lock_reset (lock, cycles->count);
  if (from_crystal != (lock->crystal_period > 0)) {
    lock->phase.rate = cycles->count;
    lock->crystal_period = from_crystal ? cycles->period : 0;
  }
  color->norm = norm;
}

static AkNorm
identify (AkColor *color, const AkCoherence *coherence)
{
  const AkBurstBlock *block = &color->block;
  AkNorm found = ak_identify (block, coherence, color->candidates, color->scan);
  gboolean was_tone = color->is_tone;

  if (found != AK_NORM_AUTO && color->tips && block->measures_frequency)
    color->is_tone = ak_identify_tone (block, color->tips);
  if (color->is_tone && !was_tone)
    AK_DEBUG ("What looks like burst is a steady tone");
  return color->is_tone ? AK_NORM_AUTO : found;
}

/* Once there is a norm, it takes two blocks alike to change it. */
static void
end_block (AkColor *color)
{
  AkBurstBlock *block = &color->block;
  AkCoherence coherence = choose_source (color);
  AkNorm found = identify (color, &coherence);

  if (!color->identified || found == color->proposed) {
    if (found != AK_NORM_AUTO)
      take_norm (color, found, &coherence);
    else if (color->identified)
      AK_DEBUG ("The colour has gone: bursts of %.1f codes scatter by %.2f",
          sqrt (block->power[ak_burst_block_carrier (block)] / block->n_lines),
          coherence.scatter);
    color->identified = found != AK_NORM_AUTO;
  }
  color->proposed = found;
  ak_burst_block_start (block,
      !color->identified || found != color->norm ||
          color->cycles.n_blocks < SETTLING_BLOCKS ||
          color->cycles.n_blocks % FREQUENCY_INTERVAL == 0);
}

static AkBurstTiming
time_burst (AkColor *color, const AkSpan *span)
{
  gdouble last = color->last_length > 0 ? color->last_length : span->length;

  color->last_length = span->length;
  return (AkBurstTiming){
    last + span->skew + BURST_PLACE * (span->length - last), span->length
  };
}

void
ak_color_read_line (AkColor *color, const AkSpan *span,
    const AkSamples *samples, gboolean is_picture)
{
  AkBurstTiming timing = time_burst (color, span);
  AkBurst bursts[AK_N_CARRIERS] = { 0 };

  if (span->has_sync)
    ak_gate_measure_burst (&color->gate, samples, bursts);
  if (is_picture && span->has_sync)
    ak_burst_block_add (&color->block, &color->gate, samples, bursts, timing);
  else
    ak_burst_block_skip (&color->block);
  if (color->block.n_lines == AK_BLOCK_LINES)
    end_block (color);

  ak_burst_lock_update (&color->lock, ak_norm_info (color->norm)->color,
      bursts[ak_carrier_of_norm (color->norm)], timing);
}

void
ak_color_describe (const AkColor *color, gdouble nominal_burst, AkLine *line)
{
  line->norm = color->norm;
  line->phase = color->lock.phase.value;
  line->cycles = ak_burst_lock_predict (&color->lock, color->lock.length);
  line->alternation = color->lock.alternation;
  line->chroma_gain = nominal_burst > 0 && color->identified
      ? ak_burst_lock_gain (&color->lock, nominal_burst)
      : 1;
}

void
ak_color_rewind (AkColor *color, guint lines)
{
  ak_burst_block_start (&color->block, TRUE);
  color->last_length = 0;
  ak_burst_lock_skip (&color->lock, lines);
}
