/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sorts the byte pairs of one field of line 21. */

#include "common/text/pair.h"

#include <libzvbi.h>

#define SOLID_BLOCK 0x7F
#define CHANNEL_BIT 0x08
#define XDS_END 0x0F

/* The repeat is due in the next frame. Rate conversion may delay it by one. */
#define REPEAT_TIME (AK_TEXT_SECOND * 85 / 1000)

static AkPair
sort_control (AkPairSorter *sorter, guint16 bits, gint64 time, gboolean repeats)
{
  if (repeats || vbi_unpar8 (bits) < 0 || vbi_unpar8 (bits >> 8) < 0)
    return (AkPair){ AK_PAIR_IGNORED };
  sorter->last_control = bits;
  sorter->control_time = time;
  sorter->channel = (bits & CHANNEL_BIT) != 0;
  sorter->in_xds = FALSE;
  return (AkPair){ AK_PAIR_CONTROL, sorter->channel,
    { bits & 0x7F & ~CHANNEL_BIT, bits >> 8 & 0x7F } };
}

static guint8
character_of (guint8 byte)
{
  return vbi_unpar8 (byte) < 0 && byte != 0 ? SOLID_BLOCK : byte & 0x7F;
}

AkPair
ak_pair_sort (AkPairSorter *sorter, guint field, guint16 bits, gint64 time)
{
  guint first = bits & 0x7F;
  gboolean is_damaged = vbi_unpar8 (bits) < 0;
  guint16 last = sorter->last_control;
  gboolean repeats = last != 0 && time - sorter->control_time <= REPEAT_TIME &&
      (is_damaged ? bits >> 8 == last >> 8 : bits == last);

  if ((bits & 0x7F7F) == 0)
    return (AkPair){ AK_PAIR_PADDING };
  sorter->last_control = 0;
  if (repeats || (first >= 0x10 && first < 0x20))
    return sort_control (sorter, bits, time, repeats);
  if (field == 1 && first > 0 && first <= XDS_END && !is_damaged) {
    sorter->in_xds = first != XDS_END;
    return (AkPair){ AK_PAIR_XDS };
  }
  if (sorter->in_xds)
    return (AkPair){ AK_PAIR_XDS };
  return (AkPair){ AK_PAIR_CHARACTERS, sorter->channel,
    { character_of (bits), character_of (bits >> 8) } };
}

guint
ak_pair_command (AkPair pair)
{
  /* The first byte is 0x14 in field 1 and 0x15 in field 2. */
  return pair.kind == AK_PAIR_CONTROL && (pair.bytes[0] | 1) == 0x15 &&
          (pair.bytes[1] & 0xF0) == 0x20
      ? pair.bytes[1]
      : 0;
}
