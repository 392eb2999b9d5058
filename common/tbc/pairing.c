/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pairs fields into frames. */

#include "common/tbc/pairing.h"

/* Pairs by field sync alone, where it is not plain. If every field is of one
 * kind, as from a games console, they pair up as they come. */
static AkTbcPair
pair_unlisted (const AkTbcWindow *window, const AkTbcLayout *layout,
    const AkTbcParity seen[2])
{
  gint64 size = ak_tbc_field_size (layout->system);
  AkTbcParity third;

  if (seen[0] != seen[1])
    return seen[0] == AK_TBC_FIRST_FIELD || seen[1] == AK_TBC_SECOND_FIELD
        ? AK_TBC_PAIR_FRAME
        : AK_TBC_PAIR_LONE_FIELD;
  if (seen[0] == AK_TBC_PARITY_UNKNOWN)
    return AK_TBC_PAIR_FRAME;
  if (!ak_tbc_window_reaches (window, 3 * size))
    return AK_TBC_PAIR_NEEDS_MORE;
  third = ak_tbc_window_read_parity (window, layout, 2 * size);
  return third != AK_TBC_PARITY_UNKNOWN && third != seen[0]
      ? AK_TBC_PAIR_LONE_FIELD
      : AK_TBC_PAIR_FRAME;
}

/* Field sync decides if it shows one field of each kind, and otherwise the
 * metadata does. */
AkTbcPair
ak_tbc_pair (AkTbcSource *source, const AkTbcWindow *window,
    const AkTbcLayout *layout, const AkTbcParity seen[2],
    const AkTbcFieldInfo listed[2])
{
  gboolean is_plain = seen[0] != seen[1] && seen[0] != AK_TBC_PARITY_UNKNOWN &&
      seen[1] != AK_TBC_PARITY_UNKNOWN;

  if (listed[0].parity == AK_TBC_PARITY_UNKNOWN ||
      listed[1].parity == AK_TBC_PARITY_UNKNOWN)
    return pair_unlisted (window, layout, seen);
  if (!is_plain)
    return listed[0].parity == AK_TBC_FIRST_FIELD &&
            listed[1].parity == AK_TBC_SECOND_FIELD
        ? AK_TBC_PAIR_FRAME
        : AK_TBC_PAIR_LONE_FIELD;
  if (listed[0].parity != seen[0] || listed[1].parity != seen[1])
    ak_tbc_source_warn (source, AK_TBC_FAULT_FIELD_ORDER,
        "The JSON file's isFirstField contradicts the field sync at field "
        "%" G_GINT64_FORMAT ". The field sync is followed.",
        window->offset / ak_tbc_field_size (layout->system) + 1);
  return pair_unlisted (window, layout, seen);
}
