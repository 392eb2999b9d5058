/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The television norms. */

#pragma once

#include "common/raster/raster.h"

/* Where a norm has setup, black is this share of white above blanking. */
#define AK_SETUP 0.075

typedef enum
{
  AK_NORM_AUTO, /* in a status: none detected */
  AK_NORM_NTSC,
  AK_NORM_NTSC_J,
  AK_NORM_NTSC_443,
  AK_NORM_PAL,
  AK_NORM_PAL_M,
  AK_NORM_PAL_NC,
  AK_NORM_PAL_60,
  AK_NORM_SECAM,
  AK_NORM_525P,
  AK_NORM_625P,
  AK_N_NORMS
} AkNorm;

typedef enum
{
  AK_COLOR_NTSC,
  AK_COLOR_PAL,
  AK_COLOR_SECAM,
  AK_COLOR_COMPONENT,
} AkColorSystem;

typedef struct
{
  const gchar *nick;
  const gchar *description;
  AkScan scan;
  AkColorSystem color;
  gdouble subcarrier; /* Hz; for SECAM, the bell filter's centre */
  gboolean setup; /* black is 7.5 IRE above blanking */
} AkNormInfo;

const AkNormInfo *ak_norm_info (AkNorm norm);

/* The norms that a decoder may take, a bit for each: @norm, or if that is
 * AK_NORM_AUTO its @candidates. */
static inline guint
ak_norms_allowed (AkNorm norm, guint candidates)
{
  return norm == AK_NORM_AUTO ? candidates : 1u << norm;
}

typedef enum
{
  AK_CARRIER_358,
  AK_CARRIER_443, /* and SECAM's */
  AK_N_CARRIERS
} AkCarrier;

AkCarrier ak_carrier_of_norm (AkNorm norm);
