/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Unpacking. The usual forms need none, and are used where they lie. */

#include "common/bt656/unpack.h"

#include "common/bt656/kernels.h"

#include <string.h>

/* Room for a line as it is stored, at up to eight bytes a sample. */
typedef struct
{
  _Alignas(16) guint8 data[2 * AK_MAX_LINE_SIZE + AK_LINE_ALIGNMENT];
} StoredLine;

static const guint8 *
align (const guint8 *samples, gsize size, guint8 *scratch)
{
  if (GPOINTER_TO_SIZE (samples) % AK_LINE_ALIGNMENT == 0)
    return samples;
  return memmove (scratch, samples, size);
}

static gboolean
is_native_order (const AkForm *form)
{
  return (form->storage == AK_STORAGE_LOW_BE ||
             form->storage == AK_STORAGE_HIGH_BE) ==
      (G_BYTE_ORDER == G_BIG_ENDIAN);
}

/* Whether the components lie side by side, as bytes or as native words. */
static gboolean
is_plain (const AkForm *form)
{
  if (ak_form_bit_depth (form) == 10)
    return form->storage <= AK_STORAGE_LOW_BE && is_native_order (form) &&
        ak_form_sample_size (form) == 4;
  return form->layout == AK_LAYOUT_8 ||
      (form->bus_width > 8 && form->layout != AK_LAYOUT_16_IN_32);
}

static void
unpack_bytes (const AkForm *form, const guint8 *stored, gint count, guint8 *out)
{
  if (form->layout == AK_LAYOUT_8_SWAP16)
    ak_orc_swap_16 (out, stored, count / 2 + (form->skew != 0));
  else if (form->layout == AK_LAYOUT_8_SWAP32)
    ak_orc_swap_32 (out, stored, count / 4 + (form->skew != 0));
  else if (form->layout == AK_LAYOUT_8_REVERSED)
    ak_orc_reverse_bits (out, stored, count);
  else if (form->layout == AK_LAYOUT_16_IN_32)
    ak_orc_even_words (out, stored, count / 2);
  else if (form->word_size == 2)
    ak_orc_even_bytes (out, stored, count);
  else
    ak_orc_first_of_4_bytes (out, stored, count);
}

static const guint16 *
unpack_words (const AkForm *form, const guint8 *samples, guint width,
    AkLineBuffer *scratch)
{
  gsize size = width * ak_form_sample_size (form);
  gint shift = form->storage >= AK_STORAGE_HIGH_LE ? 6 : 0;
  StoredLine stored;
  AkLineBuffer gathered;

  if (is_plain (form))
    return (gconstpointer) align (samples, size, scratch->data);
  samples = align (samples, size, stored.data);
  if (ak_form_sample_size (form) == 8) {
    ak_orc_even_words (gathered.data, samples, 2 * width);
    samples = gathered.data;
  }
  (is_native_order (form) ? ak_orc_shift_words : ak_orc_swap_and_shift_words) (
      scratch->words, samples, shift, 2 * width);
  return scratch->words;
}

const guint8 *
ak_unpack_8_bits (const AkForm *form, const guint8 *samples, guint width,
    AkLineBuffer *scratch)
{
  gsize size = width * ak_form_sample_size (form);
  StoredLine stored;
  AkLineBuffer words;

  if (form->layout == AK_LAYOUT_24)
    return samples;
  if (ak_form_bit_depth (form) == 10) {
    ak_orc_top_of_10_bits (scratch->data,
        (gconstpointer) unpack_words (form, samples, width, &words), 2 * width);
    return scratch->data;
  }
  if (is_plain (form))
    return align (samples, size, scratch->data);
  unpack_bytes (form,
      align (samples, size + (form->skew ? form->swap + 1 : 0), stored.data),
      2 * width, scratch->data);
  return align (scratch->data + form->skew, 2 * width, scratch->data);
}

const guint16 *
ak_unpack_10_bits (const AkForm *form, const guint8 *samples, guint width,
    AkLineBuffer *scratch)
{
  AkLineBuffer bytes;

  if (ak_form_bit_depth (form) == 10)
    return unpack_words (form, samples, width, scratch);
  ak_orc_widen_to_10_bits (scratch->words,
      ak_unpack_8_bits (form, samples, width, &bytes), 2 * width);
  return scratch->words;
}
