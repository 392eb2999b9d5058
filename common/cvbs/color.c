/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The colour system. */

#include "common/cvbs/color.h"

#include "common/cvbs/cycles.h"
#include "common/cvbs/identify.h"

#include <math.h>

#define BLOCK_LINES 96

/* In cycles a line: what the burst lock cannot pull in by itself. */
#define LOCK_RANGE 0.2

void
ak_color_init (AkColor *color)
{
  for (AkCarrier c = 0; c < AK_N_CARRIERS; c++)
    ak_burst_gate_init (&color->gates[c], c);
}

void
ak_color_restart (AkColor *color, AkScan scan, gdouble sample_rate)
{
  color->block = (AkBurstBlock){ 0 };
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

static void
take_norm (AkColor *color, AkNorm norm)
{
  gboolean is_new = norm != color->norm || !color->identified;
  gdouble cycles = ak_count_cycles (&color->block, norm, color->sample_rate,
      is_new ? 0 : color->lock.phase.rate);

  if (is_new || fabs (cycles - color->lock.phase.rate) > LOCK_RANGE)
    ak_burst_lock_reset (&color->lock, cycles);
  color->norm = norm;
}

/* Once there is a norm, it takes two blocks alike to change it. */
static void
end_block (AkColor *color)
{
  AkNorm found = ak_identify (&color->block, color->candidates, color->scan);

  if (!color->identified || found == color->proposed) {
    if (found != AK_NORM_AUTO)
      take_norm (color, found);
    color->identified = found != AK_NORM_AUTO;
  }
  color->proposed = found;
  color->block = (AkBurstBlock){ 0 };
}

void
ak_color_read_line (AkColor *color, const AkSpan *span,
    const AkSamples *samples, gboolean is_picture)
{
  AkBurst bursts[AK_N_CARRIERS] = { 0 };

  for (AkCarrier c = 0; span->has_sync && c < AK_N_CARRIERS; c++)
    bursts[c] = ak_burst_measure (&color->gates[c], samples);
  if (is_picture && span->has_sync)
    ak_burst_block_add (
        &color->block, color->gates, samples, bursts, span->length);
  else
    ak_burst_block_skip (&color->block);
  if (color->block.lines == BLOCK_LINES)
    end_block (color);

  ak_burst_lock_update (&color->lock, ak_norm_info (color->norm)->color,
      bursts[ak_carrier_of_norm (color->norm)]);
}

void
ak_color_describe (const AkColor *color, gdouble nominal_burst, AkLine *line)
{
  line->norm = color->norm;
  line->phase = color->lock.phase.value;
  line->cycles = color->lock.phase.rate;
  line->alternation = color->lock.alternation;
  line->chroma_gain = nominal_burst > 0 && color->identified
      ? ak_burst_lock_gain (&color->lock, nominal_burst)
      : 1;
}

void
ak_color_rewind (AkColor *color, guint lines)
{
  color->block = (AkBurstBlock){ 0 };
  ak_burst_lock_skip (&color->lock, lines);
}
