/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The FM detector that links and discs share: an optional band-pass, the phase
 * change from each sample to the next, de-emphasis and a low-pass. Its video is
 * the carrier's frequency in Hz. */

#pragma once

#include "common/rf/fftfilter.h"

/* Frequencies are in Hz. */
typedef struct
{
  gdouble low, high;
  gdouble edge_width; /* see ak_rf_edge() */
  gdouble tilt; /* dB a MHz */
} AkRfBand;

typedef struct
{
  gdouble pole, zero; /* the time constants of the de-emphasis, in seconds */
  gdouble cutoff, edge_width;
} AkRfVideoShape;

typedef struct
{
  /* The caller sets these. Frequencies are told apart within half the rate of
   * the centre. The DC is taken off after the band-pass, if there is one. */
  gdouble centre;
  double complex dc;
  gboolean is_wide; /* the video may go a little beyond that */

  AkRfRates rates;
  guint band_down; /* input samples in one at the discriminator */
  gdouble rate; /* there */
  AkRfFilter *band_filter, *video_filter;
  AkRfPlanes band; /* the last batch after the band-pass, with margins */
  gfloat *angles; /* from the centre, in radians a sample; with margins */
} AkRfDiscriminator;

/* With a @band_width, which real samples need, a band-pass of up to that width
 * must be set. With 0 there is none. */
void ak_rf_discriminator_init (
    AkRfDiscriminator *self, const AkRfRates *rates, gdouble band_width);
void ak_rf_discriminator_clear (AkRfDiscriminator *self);

void ak_rf_discriminator_set_band (
    AkRfDiscriminator *self, const AkRfBand *band);
void ak_rf_discriminator_set_video (
    AkRfDiscriminator *self, const AkRfVideoShape *shape);

void ak_rf_discriminator_run (
    AkRfDiscriminator *self, const AkRfSignal *batch, gfloat *video);

/* How far sample @index of the last batch was from the centre, in Hz. */
gdouble ak_rf_discriminator_offset (
    const AkRfDiscriminator *self, gssize index);

/* The centre that leaves the most room around the frequencies in @signal. */
gdouble ak_rf_discriminator_find_centre (
    AkRfDiscriminator *self, const AkRfSignal *signal);
