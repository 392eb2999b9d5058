/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves registers to and from a chip, in an order that its datasheet allows.
 *
 * The link keeps a copy of the chip's registers, so that ak_link_apply() writes
 * only what has changed. After a failed transfer or a reset of the chip, that
 * copy is not trusted, and the next ak_link_apply() writes everything. */

#pragma once

#include "common/bus/i2c.h"
#include "common/chip/registers.h"

typedef struct
{
  AkI2c *i2c;
  AkRegisters seen; /* as last written or read */
  gboolean trusted; /* that the chip's settings are those in @seen */
  guint checked; /* the register that ak_link_check() read last */
} AkLink;

/* Checks the ID of the @expected chip on @i2c, or finds out which chip answers
 * if @expected is NULL. Nothing is written. */
gboolean ak_link_init (
    AkLink *link, AkI2c *i2c, const AkChip *expected, GError **error);

/* Writes the settings that differ, or all unless the link is trusted, and reads
 * them back. */
gboolean ak_link_apply (
    AkLink *link, const AkRegisters *target, GError **error);

/* Distrusts the link if the chip has lost its settings, as in a reset. */
gboolean ak_link_check (AkLink *link, GError **error);

/* Reads the registers with any of these status roles into @seen, once each. */
gboolean ak_link_fetch (
    AkLink *link, const AkRole *roles, gsize n_roles, GError **error);

/* Reads every register that can be read, from the chip itself. */
gboolean ak_link_dump (AkLink *link, AkRegisters *registers, GError **error);
