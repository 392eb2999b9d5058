/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the data services say about the programme. */

#pragma once

#include <glib.h>

typedef enum
{
  AK_PROGRAM_TITLE,
  AK_PROGRAM_DESCRIPTION,
  AK_PROGRAM_RATING,
  AK_PROGRAM_LABEL, /* its announced start, as "MM-DD hh:mm" */
  AK_PROGRAM_NETWORK,
  AK_PROGRAM_CALL_LETTERS,
  AK_N_PROGRAM_TEXTS
} AkProgramText;

/* XDS has eight rows of description, of 32 characters of up to three bytes. */
#define AK_PROGRAM_TEXT_SIZE 800

/* Whatever has not been received is zero or empty. */
typedef struct
{
  gchar texts[AK_N_PROGRAM_TEXTS][AK_PROGRAM_TEXT_SIZE]; /* UTF-8 */
  guint cni; /* the network's number in VPS or teletext */
  gint64 clock; /* the station's, in seconds since 1970 UTC */
  gint utc_offset; /* in seconds east */
  gint64 clock_time; /* of the frame that the clock was read from */
  gboolean has_changed; /* set by the functions below, for the user to clear */
} AkProgramInfo;

/* Spaces at either end of @text are dropped. */
void ak_program_info_set_text (
    AkProgramInfo *info, AkProgramText which, const gchar *text);

/* Ignores a label that is not a date and a time. */
void ak_program_info_set_label (
    AkProgramInfo *info, guint month, guint day, guint hour, guint minute);

/* Ignores a clock that merely keeps step with the frames' @time, so that a
 * change marks the start of a recording. */
void ak_program_info_set_clock (
    AkProgramInfo *info, gint64 clock, gint utc_offset, gint64 time);
