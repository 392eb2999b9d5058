/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The shape of an AM television channel: which sideband holds the picture, and
 * where the sound is. */

#pragma once

#include "common/rf/periodogram.h"

/* Frequencies are in Hz from the vision carrier. */
typedef struct
{
  const gchar *system; /* or "unknown" without a sound carrier */
  AkRfSideband sideband;
  gdouble sound; /* or 0 */
  gdouble slope; /* the Nyquist slope reaches this far to each side */
  gdouble cutoff; /* of the video */
} AkRfChannelShape;

typedef struct
{
  const AkRfPeriodogram *spectrum;
  const AkRfRates *rates;
  gdouble carrier; /* its frequency */
  gdouble power; /* its mean */
  guint lines;
  gboolean is_positive; /* white is more carrier than sync */
} AkRfStation;

/* @sideband overrides what the spectrum says, unless it is AUTO. */
AkRfChannelShape ak_rf_channel_find (
    const AkRfStation *station, AkRfSideband sideband);

/* An AkRfResponse for an AkRfChannelShape. The real part of a signal that has
 * passed it is flat video. */
double complex ak_rf_channel_response (gdouble frequency, gconstpointer data);
