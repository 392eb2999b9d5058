/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The forms in which a capture can store the words of the bus.
 *
 * A bus has one, two or three lanes of 8 or 10 bits, and a word is what it
 * carries in one clock. A form says where in the file each lane of each word
 * lies, and which lanes carry the timing codes. Everything else reads the
 * stream through the functions here, and so works for any form.
 *
 * A position is that of the first byte of a code's first word. Its anchor is
 * the byte of that word which is all ones, and is what a search looks for. */

#pragma once

#include "common/bt656/code.h"
#include "common/raster/raster.h"

/* The values of bt656parse's layout property. */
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
  AK_LAYOUT_8_IN_32,
  AK_LAYOUT_16_IN_32,
  AK_LAYOUT_10_IN_32LE,
  AK_LAYOUT_10_IN_32BE,
  AK_LAYOUT_10_MSB_16LE,
  AK_LAYOUT_10_MSB_16BE,
  AK_N_LAYOUTS
} AkLayout;

/* How one lane of a word is stored. */
typedef enum
{
  AK_STORAGE_BYTE,
  AK_STORAGE_REVERSED, /* a byte with its bits in reverse order */
  AK_STORAGE_LOW_LE, /* from here on, ten bits at one end of 16 */
  AK_STORAGE_LOW_BE,
  AK_STORAGE_HIGH_LE,
  AK_STORAGE_HIGH_BE,
} AkStorage;

typedef struct
{
  const gchar *name;
  AkLayout layout;
  AkStorage storage;
  guint8 bus_width; /* 8 for each lane */
  guint8 word_size; /* bytes that one word of the bus takes */
  guint8 code_lanes;
  guint8 swap; /* bytes in a swapped group, less one */
  guint8 skew; /* words of its group that come before a code */
  /* The codes have @channel in place of their protection bits. */
  guint8 numbered, channel;
} AkForm;

/* The order of a line's components once it is unpacked. */
typedef enum
{
  AK_PACKING_UYVY,
  AK_PACKING_YUYV,
  AK_PACKING_GBR,
  AK_PACKING_GBRX,
} AkPacking;

/* The narrowest line that is read. */
#define AK_MIN_WIDTH 4
/* Room for any unpacked line. */
#define AK_MAX_LINE_SIZE (AK_MAX_WIDTH * 4)
/* ORC needs its elements, which have up to this size, to be aligned. */
#define AK_LINE_ALIGNMENT 4
/* The most bytes from one line to the next. */
#define AK_MAX_PITCH 32768
/* The same for a BT.601 raster on a bus of its own. */
#define AK_MAX_601_PITCH (864 * 4)
/* No code reaches further from its position. */
#define AK_MAX_CODE_SIZE 16

#define AK_N_CHANNELS 16

/* The forms with protection bits, in the order in which to try them: one that
 * asks more of the bytes comes before those that would match them too. */
#define AK_N_FORMS 26
extern const AkForm ak_forms[AK_N_FORMS];

/* @form, which is one of ak_forms, with @channel in its codes. */
const AkForm *ak_form_for_channel (const AkForm *form, guint channel);

/* Forms of one family differ only in skew, which any lost byte changes. */
static inline gboolean
ak_form_same_family (const AkForm *a, const AkForm *b)
{
  return a - a->skew == b - b->skew;
}

gboolean ak_form_has_layout (const AkForm *form, AkLayout layout);
AkPacking ak_form_packing (const AkForm *form, gboolean luma_first);

static inline guint
ak_form_bit_depth (const AkForm *form)
{
  return form->storage >= AK_STORAGE_LOW_LE ? 10 : 8;
}

static inline gint
ak_form_lane_size (const AkForm *form)
{
  return form->storage >= AK_STORAGE_LOW_LE ? 2 : 1;
}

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

/* The bytes that ak_unpack_8_bits() makes of @width samples. */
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

/* The codes need not be in the first bytes of their words. The last bytes that
 * the form counts to a line may then lie beyond it, by up to so many. */
static inline gint
ak_form_overhang (const AkForm *form)
{
  return form->word_size - form->code_lanes * ak_form_lane_size (form);
}

/* Where the anchor of a code lies, from the code's position. */
static inline gint
ak_form_anchor (const AkForm *form)
{
  return (form->skew ^ form->swap) +
      (form->storage == AK_STORAGE_LOW_BE ||
          form->storage == AK_STORAGE_HIGH_LE);
}

/* The top eight bits of the lane that is stored at @at. */
static inline guint8
ak_form_lane (const AkForm *form, const guint8 *at)
{
  switch (form->storage) {
    case AK_STORAGE_REVERSED:
      return ((*at * 0x80200802ULL) & 0x0884422110ULL) * 0x0101010101ULL >> 32;
    case AK_STORAGE_LOW_LE:
      return at[1] << 6 | at[0] >> 2;
    case AK_STORAGE_LOW_BE:
      return at[0] << 6 | at[1] >> 2;
    case AK_STORAGE_HIGH_LE:
      return at[1];
    default:
      return *at;
  }
}

/* The codes' lane of the word that comes @index clocks after the start of the
 * code at @code. */
static inline guint8
ak_form_word (const AkForm *form, const guint8 *code, gssize index)
{
  return ak_form_lane (
      form, code + ((index + form->skew) ^ form->swap) * form->word_size);
}

typedef struct
{
  guint found : 1;
  guint corrected : 1; /* one bit was wrong */
  /* An EAV with another channel's number. It ends a line where channels take
   * turns by lines, but its flags are the other channel's. Such a SAV has this
   * set too, but is not found. */
  guint foreign : 1;
  guint flags : 3; /* AkCodeFlags */
} AkCode;

AkCode ak_form_read_code (const AkForm *form, const guint8 *code);
