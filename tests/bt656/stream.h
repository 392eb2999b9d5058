/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes test streams from the standards' own numbers, with none of the plugin's
 * tables or code, and says what frames they hold. */

#pragma once

#include "tests/support/check.h"

#include <gst/video/video.h>

typedef struct
{
  const gchar *name;
  guint width, height, samples, lines;
  guint f_low[2]; /* the first and last line with F = 0 */
  guint v_low[2][2];
  guint top[2]; /* the lines of rows 0 and 1; the second is 0 if progressive */
  gint fps_n, fps_d;
} Raster;

enum
{
  R_525I,
  R_525I_656_3,
  R_625I,
  R_525P,
  R_525P_SMPTE,
  R_625P,
  N_STANDARD_RASTERS,
  R_240P = N_STANDARD_RASTERS,
  R_240P_263,
  R_240P_F_HIGH,
  R_288P,
  R_525I_PICTURE_ONLY,
  R_524I,
  N_UNSCALED_RASTERS,
  R_VGA = N_UNSCALED_RASTERS,
  R_QVGA,
  R_CIF,
  R_QCIF,
  R_ROTATED_QVGA,
  R_ROTATED_CIF,
  N_RASTERS,
  R_CIF_525 = N_RASTERS, /* too long a frame for the general tests */

  /* Those of other makers' decoders, of sensors and of FPGAs. */
  R_525I_SQUARE,
  R_625I_SQUARE,
  R_525I_704,
  R_525I_960H,
  R_625I_960H,
  R_625I_928,
  R_507P, /* deinterlaced BT.656-3 */
  R_SENSOR_VGA,
  R_SENSOR_SVGA,
  R_SENSOR_720, /* the chips' width, with one line of blanking */
  R_SENSOR_256, /* 625-line timing, but fewer rows than 288p */
  R_SENSOR_INTERLACED,
  R_SENSOR_TINY,
  R_720P,
  R_1080I,
  R_1080P,
  N_READABLE_RASTERS,
  R_TOO_WIDE = N_READABLE_RASTERS,
  R_TOO_TALL,
};

extern const Raster rasters[];

typedef enum
{
  F_8,
  F_8_SWAP16,
  F_8_SWAP32,
  F_8_REVERSED,
  F_8_IN_16_LOW,
  F_8_IN_16_HIGH,
  F_10_LE,
  F_10_BE,
  F_10_HIGH_BITS,
  F_8_IN_32,
  F_8_LUMA_FIRST,
  N_8_BIT_FORMS,
  F_16_CY = N_8_BIT_FORMS,
  F_16_YC,
  F_16_CY_BOTH_LANES,
  F_16_YC_BOTH_LANES,
  F_16_CY_CHROMA_LANE,
  F_24,
  F_24_PAD_00,
  F_24_PAD_FF_FIRST,
  N_FORMS
} Form;

typedef struct
{
  guint raster;
  Form form;
  guint32 seed;
  gboolean still; /* every frame has the same picture */
  gboolean smooth; /* each row resembles its neighbours, as in a real picture */
  gboolean black_edges; /* and chroma that changes only now and then */
  guint jitter; /* pairs of samples by which blanking may vary */
  gboolean ancillary;
  gboolean no_codes;
  gboolean blank_vbi; /* lines with V = 1 hold blanking instead of noise */
  guint channel; /* 1 more than the number that replaces the protection bits */
  guint divider; /* V stays 1 in all but every so many frames */
  guint lead; /* bytes of blanking before the stream, which shift its swaps */
} Spec;

typedef struct
{
  Spec spec;
  GByteArray *bytes;
  GArray *eavs, *savs; /* the offset of each, by line */
} Stream;

Stream *stream_new (Spec spec, guint n_frames);
void stream_free (Stream *stream);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Stream, stream_free)

guint stream_eav (const Stream *stream, guint frame, guint line);
guint stream_sav (const Stream *stream, guint frame, guint line);

/* Replaces @removed bytes at @offset; @data may be NULL for seeded noise. */
void replace_bytes (GByteArray *bytes, guint offset, guint removed,
    const guint8 *data, guint added);

gboolean spec_is_rgb (const Spec *spec);
guint spec_line_of_row (const Spec *spec, guint row);

/* What a line holds, as UYVY or RGB. */
void spec_get_line (const Spec *spec, guint frame, guint line, guint8 *pixels);

/* Rows of @sample, which is UYVY or RGB, that differ from those of @frame. */
guint count_wrong_rows (GstSample *sample, const Spec *spec, guint frame);
