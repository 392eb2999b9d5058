/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The ways in which a capture stores the words of the bus. */

#pragma once

#include "common/bt656/code.h"
#include "common/raster/raster.h"

typedef enum
{
  AK_LAYOUT_AUTO,
  AK_LAYOUT_8,
  AK_LAYOUT_8_SWAP16,
  AK_LAYOUT_8_SWAP32,
  AK_LAYOUT_8_REVERSED,
  AK_LAYOUT_8_IN_16,
  AK_LAYOUT_10_IN_16LE,
  AK_LAYOUT_10_IN_16BE,
  AK_LAYOUT_16,
  AK_LAYOUT_16_CY, /* AK_LAYOUT_16 with the lanes given; no form has these */
  AK_LAYOUT_16_YC,
  AK_LAYOUT_24,
  AK_LAYOUT_24_IN_32,
} AkLayout;

typedef struct
{
  AkLayout layout;
  guint8 bus_width;
  guint8 word_size; /* bytes that one word of the bus takes */
  guint8 code_lanes;
  guint8 swap; /* bytes in a swapped group, less one */
  guint8 skew; /* words of its group that come before a code */
} AkForm;

/* The byte order of a line once it is unpacked. */
typedef enum
{
  AK_PACKING_UYVY,
  AK_PACKING_YUYV,
  AK_PACKING_GBR,
  AK_PACKING_GBRX,
} AkPacking;

/* Room for any unpacked line. */
#define AK_MAX_LINE_SIZE (AK_WIDTH * 4)
/* ORC needs its elements, which have up to this size, to be aligned. */
#define AK_LINE_ALIGNMENT 4
/* The longest line, blanking included, of any form. */
#define AK_MAX_PITCH (864 * 4)
/* No code reaches further from its position. */
#define AK_MAX_CODE_SIZE 16

/* Forms with more code lanes come first, since they match the others too. */
#define AK_N_FORMS 15
extern const AkForm ak_forms[AK_N_FORMS];

/* Forms of one family differ only in skew, which any lost byte changes. */
static inline gboolean
ak_form_same_family (const AkForm *a, const AkForm *b)
{
  return a->layout == b->layout && a->code_lanes == b->code_lanes;
}

gboolean ak_form_has_layout (const AkForm *form, AkLayout layout);
AkPacking ak_form_packing (const AkForm *form, gboolean luma_first);

static inline gint
ak_form_code_size (const AkForm *form)
{
  return AK_CODE_WORDS * form->word_size;
}

static inline gint
ak_form_sample_size (const AkForm *form)
{
  return form->word_size * (form->bus_width == 8 ? 2 : 1);
}

static inline guint
ak_form_unpacked_size (const AkForm *form, guint width)
{
  return width * (form->bus_width == 24 ? form->word_size : 2);
}

/* Bytes from the start of SAV to the start of EAV. */
static inline gint
ak_form_span (const AkForm *form, guint width)
{
  return ak_form_code_size (form) + width * ak_form_sample_size (form);
}

/* The code's lane need not be the first of its word, so that the last byte
 * which the form counts to a line may lie beyond it. */
static inline gboolean
ak_form_may_overhang (const AkForm *form)
{
  return form->code_lanes < form->word_size &&
      form->layout != AK_LAYOUT_10_IN_16LE &&
      form->layout != AK_LAYOUT_10_IN_16BE;
}

/* Where the byte of a code that is all ones lies, from the code's position. */
static inline gint
ak_form_anchor (const AkForm *form)
{
  return (form->skew ^ form->swap) + (form->layout == AK_LAYOUT_10_IN_16BE);
}

/* The word that comes @index clocks after the start of the code at @code. */
static inline guint8
ak_form_word (const AkForm *form, const guint8 *code, gssize index)
{
  const guint8 *at =
      code + ((index + form->skew) ^ form->swap) * form->word_size;

  switch (form->layout) {
    case AK_LAYOUT_8_REVERSED:
      return ((*at * 0x80200802ULL) & 0x0884422110ULL) * 0x0101010101ULL >> 32;
    case AK_LAYOUT_10_IN_16LE:
      return at[1] << 6 | at[0] >> 2;
    case AK_LAYOUT_10_IN_16BE:
      return at[0] << 6 | at[1] >> 2;
    default:
      return *at;
  }
}

typedef struct
{
  guint found : 1;
  guint corrected : 1; /* one bit was wrong */
  guint flags : 3; /* AkCodeFlags */
} AkCode;

AkCode ak_form_read_code (const AkForm *form, const guint8 *code);

/* Kernels may read a little beyond either end of a line. */
typedef struct
{
  guint8 before[16];
  _Alignas(16) guint8 data[AK_MAX_LINE_SIZE];
  guint8 after[16];
} AkLineBuffer;

/* Returns @width aligned samples in the form's packing, either in place or in
 * @scratch. @samples is the position of SAV plus the size of a code. */
const guint8 *ak_form_unpack (const AkForm *form, const guint8 *samples,
    guint width, AkLineBuffer *scratch);
