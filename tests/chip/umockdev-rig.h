/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The element that $RIG_ELEMENT names, or else akdecsrc, on the mock board with
 * a decoder as its datasheet has it. */

#pragma once

#include "tests/chip/umockdev-datasheet.h"
#include "tests/chip/mock-board.h"

#define DECODER 0x44

typedef struct
{
  gchar name[16];
  const Register *reg;
  guint shift, width;
} Field;

extern GstElement *pipeline, *element;

/* Of Field. */
GArray *rig_list_fields (Chip chip);

/* Puts @chip at DECODER, fresh from reset. */
void rig_fit (Chip chip);
/* @values is a list of REG=VALUE, in hex. */
void rig_poke (const gchar *values);

/* Pauses the element with these properties. Returns whether it started. */
gboolean rig_start (const gchar *format, ...) G_GNUC_PRINTF (1, 2);
/* Every test must stop what it starts. Also checks that nothing reserved was
 * ever written. */
void rig_stop (void);

/* Waits until the settings are the datasheet's running ones but for @changes.
 */
void rig_await_registers (const gchar *changes);
/* Waits for a message of @type whose text matches the glob. */
void rig_await_message (GstMessageType type, const gchar *pattern);

/* Whether @whole has every field of @part, with the same value. */
gboolean rig_has_fields (const GstStructure *whole, const GstStructure *part);

/* For `while (!condition && rig_wait (&deadline))`, with @deadline at 0. */
gboolean rig_wait (gint64 *deadline);
