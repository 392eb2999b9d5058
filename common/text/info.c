/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the data services say about the programme. */

#include "common/text/info.h"

#include "common/text/frame.h"

/* In seconds. XDS sends whole minutes. */
#define CLOCK_TOLERANCE 90

void
ak_program_info_set_text (
    AkProgramInfo *info, AkProgramText which, const gchar *text)
{
  g_autofree gchar *stripped = g_strstrip (g_strdup (text));

  info->has_changed |= !g_str_equal (stripped, info->texts[which]);
  g_strlcpy (info->texts[which], stripped, AK_PROGRAM_TEXT_SIZE);
}

void
ak_program_info_set_label (
    AkProgramInfo *info, guint month, guint day, guint hour, guint minute)
{
  g_autofree gchar *label =
      g_strdup_printf ("%02u-%02u %02u:%02u", month, day, hour, minute);

  if (month >= 1 && month <= 12 && day >= 1 && hour < 24 && minute < 60)
    ak_program_info_set_text (info, AK_PROGRAM_LABEL, label);
}

void
ak_program_info_set_clock (
    AkProgramInfo *info, gint64 clock, gint utc_offset, gint64 time)
{
  gint64 expected = info->clock + (time - info->clock_time) / AK_TEXT_SECOND;

  if (ABS (clock - expected) <= CLOCK_TOLERANCE &&
      utc_offset == info->utc_offset)
    return;
  info->clock = clock;
  info->utc_offset = utc_offset;
  info->clock_time = time;
  info->has_changed = TRUE;
}
