/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sound carriers. */

#include "common/cvbs/sound.h"

#include "common/line/filter.h"
#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

#define LEAST_TIPS 24

/* In Hz. The search starts lower, so that a leak of PAL's subcarrier is seen
 * for what it is. */
#define SEARCH_START 4.2e6
#define LOWEST_CARRIER 4.465e6
#define HIGHEST_CARRIER 6.7e6

/* The filter is flat up to twice this far below the carrier. It is 40 dB down
 * from 0.1 MHz below it, which leaves room for the deviation. */
#define CUTOFF_DISTANCE 0.25e6
#define KAISER_BETA 3.6

/* A carrier has this amplitude in codes, and so many times the power of the
 * noise below it. Once found, it may fade to half of each. */
#define LEAST_AMPLITUDE 1.5
#define LEAST_PROMINENCE 6
#define NOISE_DISTANCE 0.65e6

void
ak_sound_add_tip (AkSound *sound, const AkPulseFinder *finder,
    const AkPolyphase *filter, const AkStretch *stretch)
{
  /* A point of the finder is four samples. */
  gint first = (4 * finder->width - AK_SPECTRUM_RUN) / 2;
  AkStretch tip = *stretch;
  gfloat run[AK_SPECTRUM_RUN];

  if (first < 4)
    return;
  tip.step /= 2;
  tip.position += (first - AK_PLANE_ORIGIN) * tip.step;
  ak_resample (
      finder->input, filter, &tip, AK_CODE_LIMIT, run, AK_SPECTRUM_RUN);
  ak_spectrum_add (&sound->gathered, run);
}

static void
design_filter (AkSound *sound)
{
  gdouble cutoff = (sound->carrier - CUTOFF_DISTANCE) / AK_PIXEL_RATE, sum = 0;

  for (gint t = 0; t <= AK_SOUND_REACH; t++) {
    sound->taps[t] = ak_windowed_sinc (t, cutoff, AK_SOUND_REACH, KAISER_BETA);
    sum += (t > 0 ? 2 : 1) * sound->taps[t];
  }
  for (gint t = 0; t <= AK_SOUND_REACH; t++)
    sound->taps[t] /= sum;
}

static gdouble
power_at (const AkSpectrum *tips, gdouble hertz)
{
  return ak_spectrum_power (tips, hertz / AK_PIXEL_RATE);
}

/* Returns the carrier's frequency, or 0. */
static gdouble
find_carrier (const AkSpectrum *tips, gdouble leniency)
{
  gdouble peak = AK_PIXEL_RATE *
      ak_spectrum_peak (
          tips, SEARCH_START / AK_PIXEL_RATE, HIGHEST_CARRIER / AK_PIXEL_RATE);
  gdouble power = leniency * power_at (tips, peak);
  gdouble noise = MIN (power_at (tips, peak - NOISE_DISTANCE),
      power_at (tips, peak - 1.5 * NOISE_DISTANCE));

  return peak >= LOWEST_CARRIER && power > LEAST_AMPLITUDE * LEAST_AMPLITUDE &&
          power > LEAST_PROMINENCE * noise
      ? peak
      : 0;
}

void
ak_sound_update (AkSound *sound)
{
  gdouble carrier;

  if (sound->gathered.n_runs < LEAST_TIPS)
    return;
  sound->tips = sound->gathered;
  sound->gathered = (AkSpectrum){ 0 };
  carrier = find_carrier (&sound->tips, sound->carrier > 0 ? 2 : 1);
  /* The filter stays while the carrier only swings with its sound. */
  if (fabs (carrier - sound->carrier) < CUTOFF_DISTANCE / 4)
    return;
  sound->carrier = carrier;
  if (carrier == 0) {
    AK_DEBUG ("The sound carrier has gone");
    return;
  }
  AK_DEBUG ("Removing a sound carrier of %.1f codes at %.2f MHz",
      sqrt (power_at (&sound->tips, carrier)), carrier / 1e6);
  design_filter (sound);
}

void
ak_sound_read_line (const AkSound *sound, const AkInput *input,
    const AkPolyphase *filter, const AkStretch *stretch, AkSamples *samples)
{
  gfloat wide[2 * (AK_PLANE_SIZE + AK_SOUND_REACH)], clean[2 * AK_PLANE_SIZE];
  AkStretch all = *stretch;

  if (sound->carrier == 0) {
    ak_resample_line (input, filter, stretch, samples);
    return;
  }
  all.step /= 2;
  all.position -= AK_SOUND_REACH * all.step;
  ak_resample (input, filter, &all, AK_CODE_LIMIT, wide, G_N_ELEMENTS (wide));
  ak_front_kernels ()->filter_evenly (clean, wide + AK_SOUND_REACH, sound->taps,
      AK_SOUND_REACH, G_N_ELEMENTS (clean));
  for (gsize i = 0; i < AK_PLANE_SIZE; i++) {
    samples->even[i] = clean[2 * i];
    samples->odd[i] = clean[2 * i + 1];
  }
}
