/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end: turns the spans that sync finds into clamped, levelled lines
 * at the raster's rate, with the subcarrier's phase on each. */

#pragma once

#include "common/cvbs/agc.h"
#include "common/cvbs/color.h"
#include "common/cvbs/droop.h"
#include "common/cvbs/macrovision.h"
#include "common/cvbs/porch.h"
#include "common/cvbs/probe.h"
#include "common/cvbs/sound.h"

typedef struct
{
  AkPolyphase smooth, sharp, half_band;
  AkLine previewed;
  const AkSettings *settings;
  AkLock lock;
  AkRaster raster;
  guint n_lines; /* since the lock */
  AkDroop droop;
  AkPorch porch;
  AkSound sound;
  AkAgc agc;
  AkColor color;
  AkFlywheel chroma_blanking[2];
  AkMacrovision macrovision;
  gdouble gain; /* codes per input unit */
  AkStatus status;
} AkFront;

/* @front starts as zeros, and reads @settings as they are at each line. */
void ak_front_init (AkFront *front, const AkSettings *settings);

/* Goes on from @lock. If that has a signal, the lines ahead are previewed, so
 * that norm, gain and colour are right from the first. */
void ak_front_start (AkFront *front, const AkLock *lock);

/* If @lock is the one that the front end has, this ends the doubt and returns
 * TRUE. A long dropout can pass for field sync, for instance. */
gboolean ak_front_confirm (AkFront *front, const AkLock *lock);

/* The norms that the settings allow, a bit for each. */
guint ak_front_candidates (const AkFront *front);

/* Whether acquisition should have another look. */
gboolean ak_front_is_doubtful (const AkFront *front);

/* Fills in @line, and the cycles of the line before. */
void ak_front_read_line (AkFront *front, AkLine *line, AkLine *previous);

AkStatus ak_front_get_status (const AkFront *front);
