/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws data words as the waveforms that a video line carries. */

#include "common/vbi/draw.h"

#include <math.h>

/* A raised cosine of this many samples rises from 10 to 90 % in 240 ns. */
#define EDGE_SAMPLES 5.5
/* Picture may start 42.5 µs into a line that it shares with data. */
#define HALF_LINE_SAMPLES 441

/* Adds a raised-cosine step of @height, centred on sample @at, to the slopes of
 * a line. */
static void
add_edge (gdouble slopes[AK_WIDTH], gdouble at, gdouble width, gdouble height)
{
  gdouble before = 0;

  for (gint x = MAX ((gint) ceil (at - width / 2), 0);
       x < AK_WIDTH && before < 1; x++) {
    gdouble level = (1 + sin (G_PI * MIN ((x - at) / width, 0.5))) / 2;

    slopes[x] += height * (level - before);
    before = level;
  }
}

static void
draw_slot (const AkVbiSlot *slot, guint16 word, guint8 *luma, guint width)
{
  const AkVbiCoding *coding = slot->coding;
  guint8 elements[AK_VBI_MAX_ELEMENTS + 1] = { 0 };
  guint n = ak_vbi_spell (
      coding, ak_vbi_bits_of_word (slot->service, word), elements);
  gdouble slopes[AK_WIDTH] = { 0 };
  gdouble level = AK_BLACK;

  for (guint i = 0; i <= n; i++) {
    gint step = elements[i] - (i ? elements[i - 1] : 0);
    gboolean sine = coding->sine_length && i <= coding->sine_length;

    if (step)
      add_edge (slopes, slot->start + i * slot->element,
          sine ? slot->element : MIN (EDGE_SAMPLES, 2 * slot->element),
          step * coding->high * AK_VBI_LUMA_RANGE);
  }
  for (guint x = 0; x < width; x++) {
    level += slopes[x];
    luma[x] = (guint8) lround (level);
  }
}

guint
ak_vbi_draw_line (
    AkScan scan, guint line, const AkVbiWords *words, guint8 luma[AK_WIDTH])
{
  const AkVbiSlot *slot = ak_vbi_slot_of_line (scan, line);
  guint width = AK_WIDTH;

  if (!slot || !ak_vbi_words_has (words, slot->service))
    return 0;
  if (ak_raster_row_of_line (ak_raster_get (scan, AK_V_BITS_LONG), line) >= 0)
    width = HALF_LINE_SAMPLES;
  draw_slot (slot, words->word[slot->service], luma, width);
  return width;
}
