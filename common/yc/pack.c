/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture controls and rounding. */

#include "common/yc/pack.h"

#include "common/decoder/picture.h"

#include <math.h>
#include <string.h>

static const AkPhasors grey;

/* Takes the setup off the luma and adds the code of black. */
static AkLevels
plain_levels (const AkLine *line)
{
  gdouble gain = 1 / ak_line_picture_share (line);

  return (AkLevels){ .luma = { gain, AK_BLACK + AK_WHITE_SPAN * (1 - gain) },
    .cosine = 1,
    .cb = AK_NO_CHROMA,
    .cr = AK_NO_CHROMA };
}

/* Only a subcarrier that is modulated in phase has a hue control. */
static gboolean
has_hue (const AkRendering *rendering, const AkLine *line)
{
  AkColorSystem system = ak_norm_info (line->norm)->color;

  return rendering->connection != AK_CONNECTION_COMPONENT &&
      (system == AK_COLOR_NTSC || system == AK_COLOR_PAL);
}

/* The formulas are those of ak_picture_adjust(). */
static AkLevels
picture_levels (const AkRendering *rendering, const AkLine *line)
{
  const AkBalance *balance = &rendering->balance;
  AkLevels levels = plain_levels (line);

  levels.luma.gain *= balance->contrast;
  levels.luma.offset = levels.luma.offset * balance->contrast +
      128 * (1 - balance->contrast + balance->brightness);
  if (rendering->controls.sepia) {
    levels = (AkLevels){ levels.luma, .cb = AK_SEPIA_CB, .cr = AK_SEPIA_CR };
  } else if (rendering->controls.monochrome) {
    levels.cosine = 0;
  } else if (balance->hue != 0 && has_hue (rendering, line)) {
    levels.cosine = balance->saturation * cos (balance->hue * G_PI / 4);
    levels.sine = balance->saturation * sin (balance->hue * G_PI / 4);
  } else {
    levels.cosine = balance->saturation;
  }
  return levels;
}

/* @luma_delay is in samples. */
static AkPacking
find_planes (const AkLine *line, const AkSamples *luma, const AkPhasors *chroma,
    gint luma_delay)
{
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gint first = raster->active_start - AK_PLANE_ORIGIN;

  return (AkPacking){ .even = ak_samples_shifted (luma, first - luma_delay),
    .odd = ak_samples_shifted (luma, first - luma_delay + 1),
    .cb = chroma->re + first / 2,
    .cr = chroma->im + first / 2 };
}

void
ak_pack_widen (const guint8 *bytes, guint16 *words, gsize count)
{
  for (gsize i = 0; i < count; i++)
    words[i] = bytes[i] << 2;
}

static void
pack_data (const AkCvbsControls *controls, const AkLine *line,
    const AkSamples *luma, AkPackedLine *out)
{
  static const AkSlicer slicer = { AK_SLICE_25_IRE, AK_BLACK, 235 };
  AkPacking packing = find_planes (line, luma, &grey, 0);
  gsize count = 2 * line->data_width;
  guint16 words[4 * AK_PACKED_PAIRS];
  guint8 bytes[4 * AK_PACKED_PAIRS];

  packing.levels = plain_levels (line);
  if (controls->vbi_mode == AK_VBI_MODE_LUMA && controls->ten_bits) {
    ak_kernels ()->pack_10 (words, &packing);
    memcpy (out->uyvy, words, count * sizeof *words);
    return;
  }
  if (controls->vbi_mode == AK_VBI_MODE_BLACK)
    packing.levels.luma = (AkScale){ 0, AK_BLACK };
  ak_kernels ()->pack_8 (bytes, &packing);
  if (controls->vbi_mode == AK_VBI_MODE_SLICED)
    ak_picture_slice (&slicer, bytes, line->data_width);
  if (controls->ten_bits)
    ak_pack_widen (bytes, out->uyvy, count);
  else
    memcpy (out->uyvy, bytes, count);
}

static AkOverflow
pack_picture (const AkRendering *rendering, const AkLine *line,
    AkPacking packing, guint16 *uyvy)
{
  AkScale plain = plain_levels (line).luma;

  packing.levels = picture_levels (rendering, line);
  packing.luma_limit = (255.5f - plain.offset) / plain.gain;
  return rendering->controls.ten_bits ? ak_kernels ()->pack_10 (uyvy, &packing)
                                      : ak_kernels ()->pack_8 (uyvy, &packing);
}

void
ak_pack_line (const AkRendering *rendering, const AkLine *line,
    const AkSamples *luma, const AkPhasors *chroma, AkPackedLine *out)
{
  gint delay = line->data_width == 0 ? rendering->controls.yc_delay : 0;

  out->overflow = 0;
  if (line->data_width < AK_WIDTH)
    out->overflow = pack_picture (rendering, line,
        find_planes (line, luma, chroma ? chroma : &grey, delay), out->uyvy);
  if (line->data_width > 0)
    pack_data (&rendering->controls, line, luma, out);
}
