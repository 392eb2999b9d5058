/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds and removes the sound carrier that a tuner or a demodulator has left in
 * the video, from 4.5 MHz up.
 *
 * The sync tips carry no video, so a peak in their spectrum is a carrier. The
 * lines then go through a steep low-pass filter that ends just below it, which
 * also takes out a second sound carrier or NICAM above it. */

#pragma once

#include "common/cvbs/spectrum.h"
#include "common/cvbs/sync.h"

#define AK_SOUND_REACH 48

/* Starts as zeros. */
typedef struct
{
  AkSpectrum gathered;
  AkSpectrum tips; /* the last that was complete, in codes */
  gdouble carrier; /* Hz, or 0 */
  gfloat taps[AK_SOUND_REACH + 1]; /* from the centre outward */
} AkSound;

/* Takes a line's sync tip. @stretch is that of the line's even samples. */
void ak_sound_add_tip (AkSound *sound, const AkPulseFinder *finder,
    const AkPolyphase *filter, const AkStretch *stretch);

/* Looks for a carrier in the tips since the last call, if there are enough. */
void ak_sound_update (AkSound *sound);

/* Like ak_resample_line(), but leaves out the carrier if there is one. */
void ak_sound_read_line (const AkSound *sound, const AkInput *input,
    const AkPolyphase *filter, const AkStretch *stretch, AkSamples *samples);
