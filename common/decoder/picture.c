/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture adjustment, the no-signal picture and VBI slicing. */

#include "common/decoder/picture.h"

#include "common/decoder/balance-orc.h"

#include <math.h>
#include <string.h>

#define ONE (1 << 12)

/* The datasheets name this colour and give no codes for it. */
static const guint8 blue[4] = { 240, 41, 110, 41 };

static const guint8 black[4] = { AK_NO_CHROMA, AK_BLACK, AK_NO_CHROMA,
  AK_BLACK };

static void
adjust_luma (const AkPicture *picture, guint8 *uyvy, gsize width)
{
  const AkBalance *balance = &picture->balance;
  gdouble pivot = picture->contrast_from_black ? 0 : 128;
  gint gain = lround (balance->contrast * ONE);
  gint offset = lround (
      (pivot * (1 - balance->contrast) + balance->brightness * 128) * ONE);

  if (gain != ONE || offset != 0)
    ak_orc_adjust_luma (uyvy, gain, offset + ONE / 2, width);
}

static void
adjust_chroma (const AkBalance *balance, guint8 *uyvy, gsize width)
{
  gdouble angle = balance->hue * G_PI / 4;
  gint cosine = lround (balance->saturation * cos (angle) * ONE);
  gint sine = lround (balance->saturation * sin (angle) * ONE);

  if (cosine != ONE || sine != 0)
    ak_orc_adjust_chroma (uyvy, cosine, sine, width / 2);
}

static void
set_chroma (guint8 cb, guint8 cr, guint8 *uyvy, gsize width)
{
  for (guint8 *pair = uyvy; pair < uyvy + 2 * width; pair += 4) {
    pair[0] = cb;
    pair[2] = cr;
  }
}

static void
adjust (const AkPicture *picture, guint8 *uyvy, gsize width)
{
  adjust_luma (picture, uyvy, width);
  if (picture->sepia)
    set_chroma (AK_SEPIA_CB, AK_SEPIA_CR, uyvy, width);
  else if (picture->monochrome)
    set_chroma (AK_NO_CHROMA, AK_NO_CHROMA, uyvy, width);
  else
    adjust_chroma (&picture->balance, uyvy, width);
}

void
ak_picture_adjust (const AkPicture *picture, guint8 *uyvy, gsize width)
{
  guint32 aligned[AK_WIDTH / 2];

  g_assert (width <= AK_WIDTH);
  if ((guintptr) uyvy % sizeof *aligned == 0) {
    adjust (picture, uyvy, width);
    return;
  }
  /* ORC cannot work on elements that are out of alignment. */
  adjust (picture, memcpy (aligned, uyvy, 2 * width), width);
  memcpy (uyvy, aligned, 2 * width);
}

void
ak_picture_draw_no_signal (
    AkNoSignal kind, guint32 *seed, guint8 *uyvy, gsize width)
{
  const guint8 *pair = kind == AK_NO_SIGNAL_BLUE ? blue : black;

  for (gsize i = 0; i < 2 * width; i++)
    uyvy[i] = pair[i % 4];
  if (kind != AK_NO_SIGNAL_NOISE)
    return;
  for (gsize x = 0; x < width; x++) {
    *seed = *seed * 1664525 + 1013904223;
    uyvy[2 * x + 1] = AK_BLACK + ((*seed >> 16) * 220 >> 16);
  }
}

void
ak_picture_slice (const AkSlicer *slicer, guint8 *uyvy, gsize width)
{
  for (guint8 *sample = uyvy; sample < uyvy + 2 * width; sample += 2) {
    sample[1] = sample[1] > slicer->threshold ? slicer->high : slicer->low;
    sample[0] = sample[1];
  }
}
