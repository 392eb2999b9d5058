/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What libgpiod 1 and 2 spell differently. A failure sets errno. */

#pragma once

#include <glib.h>
#include <gpiod.h>

#define AK_GPIOD_CONSUMER "akdec"

typedef struct gpiod_chip AkGpiodChip;
typedef struct AkGpiodOutput AkGpiodOutput;

/* Either string may be NULL. */
typedef struct
{
  gchar *name;
  gchar *consumer;
} AkGpiodInfo;

/* Fails with EINVAL past the chip's last line. */
gboolean ak_gpiod_get_info (AkGpiodChip *chip, guint offset, AkGpiodInfo *info);

/* @chip stays open until the output is released. */
AkGpiodOutput *ak_gpiod_request (
    AkGpiodChip *chip, guint offset, gboolean high);
gboolean ak_gpiod_set (AkGpiodOutput *output, gboolean high);
void ak_gpiod_release (AkGpiodOutput *output);

static inline void
ak_gpiod_info_clear (AkGpiodInfo *info)
{
  g_free (info->name);
  g_free (info->consumer);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (AkGpiodInfo, ak_gpiod_info_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (AkGpiodChip, gpiod_chip_close)
