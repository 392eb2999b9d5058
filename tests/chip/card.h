/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the simulated board's test card off the rig's last frame. */

#pragma once

#include "tests/chip/rig.h"

#define CARD_PERIOD 80
#define CARD_WSS 0x1008
#define CARD_VBID 0x0400
#define PADDING 0x8080

typedef enum
{
  WHITE,
  YELLOW,
  CYAN,
  GREEN,
  MAGENTA,
  RED,
  BLUE,
  BLACK,
  N_BARS
} Bar;

/* Component 0, 1 or 2, at fractions of the width and the height. */
gint card_sample (Rig *rig, guint component, gdouble x, gdouble y);

void assert_bar (Rig *rig, Bar bar, gint first, gint second, gint third);

/* All are BT.601's 75 % bars, in Y'CbCr or RGB. */
void assert_bars (Rig *rig);

/* The frame's number within the period, from the place of the box. */
gint card_number (Rig *rig);

/* The input's first pin and the switch's input, from the white squares. */
gint card_pin (Rig *rig);
gint card_switch_input (Rig *rig);

/* The caption pair that frame @number sends in @field, 0 or 1. */
gint card_pair (guint field, guint number);
