/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The decoders' register maps, typed from the datasheets. They share nothing
 * with the tables in common/chip, so that each checks the other. */

#pragma once

#include <glib.h>

typedef enum
{
  AK8851,
  AK8856,
  AK8858,
  AK8859,
  N_CHIPS
} Chip;

typedef struct
{
  guint8 address;
  gchar access; /* 'w' for a setting, 'r' for read-only, 'q' for requests */
  guint8 reset;
  const gchar *bits; /* from bit 7 down: NAME or NAME:WIDTH; "-" is reserved */
} Register;

typedef struct
{
  const gchar *nick;
  const Register *registers; /* up to one without bits */
  const gchar *reserved_values; /* " NAME=BITS " for each */
  /* What differs from reset for 525 lines without setup, as "REG=VALUE": pins,
   * codes, AGC and ACC on, BT.656-4, and VBI to line 22 passed as luma. */
  const gchar *running;
} Datasheet;

extern const Datasheet datasheets[N_CHIPS];
