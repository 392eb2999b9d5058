/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sorts the byte pairs of one field of line 21, after CTA-608-E.
 *
 * A field carries two caption channels, two text channels and, in field 2, XDS.
 * A control code selects one of them, and the characters that follow belong to
 * it. Control codes are sent twice, in case one is lost. */

#pragma once

#include "common/text/frame.h"

/* The second bytes of the miscellaneous control codes. */
typedef enum
{
  AK_CC_RESUME_LOADING = 0x20,
  AK_CC_BACKSPACE = 0x21,
  AK_CC_DELETE_TO_END_OF_ROW = 0x24,
  AK_CC_ROLL_UP_2 = 0x25,
  AK_CC_ROLL_UP_3 = 0x26,
  AK_CC_ROLL_UP_4 = 0x27,
  AK_CC_FLASH_ON = 0x28,
  AK_CC_RESUME_DIRECT = 0x29,
  AK_CC_TEXT_RESTART = 0x2A,
  AK_CC_RESUME_TEXT = 0x2B,
  AK_CC_ERASE_DISPLAYED = 0x2C,
  AK_CC_CARRIAGE_RETURN = 0x2D,
  AK_CC_ERASE_NON_DISPLAYED = 0x2E,
  AK_CC_END_OF_CAPTION = 0x2F,
} AkCaptionCommand;

typedef enum
{
  AK_PAIR_PADDING,
  AK_PAIR_IGNORED, /* a control code that is repeated or damaged */
  AK_PAIR_XDS,
  AK_PAIR_CONTROL,
  AK_PAIR_CHARACTERS,
} AkPairKind;

typedef struct
{
  AkPairKind kind;
  guint channel; /* 0 or 1 */
  /* Without parity, and a control code's without its channel bit. A character
   * with a parity error is a solid block. */
  guint8 bytes[2];
} AkPair;

/* All zeros is the state before any pair. */
typedef struct
{
  guint16 last_control; /* 0 once it has been repeated or anything follows */
  gint64 control_time;
  guint channel;
  gboolean in_xds;
} AkPairSorter;

/* @field is 0 or 1, and the same at each call. */
AkPair ak_pair_sort (
    AkPairSorter *sorter, guint field, guint16 bits, gint64 time);

/* The AkCaptionCommand that @pair is, or 0. */
guint ak_pair_command (AkPair pair);
