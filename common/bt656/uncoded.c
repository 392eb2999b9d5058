/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Streams without timing codes. The start of a line is the one offset at which
 * every line begins with blanking. The start of a frame is the line from which
 * on the lines that are always empty are so. */

#include "common/bt656/uncoded.h"

#include "common/bt656/unpack.h"

#include <string.h>

static AkLayout
layout_of_hints (const AkHints *hints)
{
  if (hints->layout != AK_LAYOUT_AUTO)
    return hints->layout;
  if (hints->bus_width == 24)
    return AK_LAYOUT_24;
  if (hints->bit_depth == 10)
    return AK_LAYOUT_10_IN_16LE;
  return hints->bus_width == 16 ? AK_LAYOUT_16 : AK_LAYOUT_8;
}

void
ak_uncoded_init (AkUncoded *uncoded, const AkHints *hints, gint64 position)
{
  const AkForm *form = ak_forms;

  /* Without codes, the lanes of a bus are stored like the words of a narrower
   * one, so any form of the layout will do. */
  while (!ak_form_has_layout (form, layout_of_hints (hints)))
    form++;
  *uncoded = (AkUncoded){ hints->uncoded, form,
    ak_hints_order (hints) == AK_ORDER_LUMA_FIRST, TRUE, position };
}

static gint
line_size (const AkUncoded *uncoded)
{
  const AkRaster *raster = uncoded->raster;

  return ak_form_sample_size (uncoded->form) *
      (uncoded->has_blanking ? raster->samples : raster->width);
}

gint64
ak_uncoded_frame_size (const AkUncoded *uncoded)
{
  const AkRaster *raster = uncoded->raster;

  return (gint64) line_size (uncoded) *
      (uncoded->has_blanking ? raster->lines : raster->height);
}

/* Blanking repeats every two samples; so does any flat colour, hence the test
 * of its first words. */
static gboolean
is_blank (const AkUncoded *uncoded, const guint8 *data, gint size)
{
  const AkForm *form = uncoded->form;
  gint period = 2 * ak_form_sample_size (form);
  AkLineBuffer scratch;
  const guint8 *first;

  if (memcmp (data, data + period, size - period) != 0)
    return FALSE;
  first = ak_unpack_8_bits (form, data, 2, &scratch);
  if (form->bus_width == 24)
    return first[0] == AK_BLACK && first[1] == AK_BLACK && first[2] == AK_BLACK;
  return first[!uncoded->luma_first] == AK_BLACK &&
      first[uncoded->luma_first] == AK_NO_CHROMA;
}

static gint
blanking_size (const AkUncoded *uncoded)
{
  return line_size (uncoded) -
      uncoded->raster->width * ak_form_sample_size (uncoded->form);
}

static gboolean
lines_start_at (const AkUncoded *uncoded, const guint8 *data, gint n_lines)
{
  for (gint line = 0; line < n_lines; line++) {
    if (!is_blank (uncoded, data + line * line_size (uncoded),
            blanking_size (uncoded)))
      return FALSE;
  }
  return TRUE;
}

/* Whether the lines that are always empty are so if line 1 is line @first. */
static gboolean
frame_starts_at (const AkRaster *raster, const gboolean *blank, guint first)
{
  for (guint number = 1; number <= raster->lines; number++) {
    if (!blank[(first + number - 1) % raster->lines] &&
        ak_raster_v_bit (raster, number) && !ak_raster_is_vbi (raster, number))
      return FALSE;
  }
  return TRUE;
}

/* Of the lines at which a frame could start: the very first, if @prefer_first,
 * or else the one that leaves the fewest empty lines in the picture. */
static gint
find_first_line (const AkUncoded *uncoded, const guint8 *data, guint n_lines,
    gboolean prefer_first)
{
  const AkRaster *raster = uncoded->raster;
  gboolean blank[AK_MAX_RASTER_LINES];
  guint fewest = G_MAXUINT;
  gint best = -1;

  for (guint line = 0; line < raster->lines; line++)
    blank[line] = line >= n_lines ||
        is_blank (
            uncoded, data + line * line_size (uncoded), line_size (uncoded));
  for (guint first = 0; first < raster->lines; first++) {
    guint empty = 0;

    if (!frame_starts_at (raster, blank, first))
      continue;
    if (first == 0 && prefer_first)
      return 0;
    for (guint row = 0; row < raster->height; row++)
      empty += blank[(first + ak_raster_line_of_row (raster, row) - 1) %
          raster->lines];
    if (empty <= fewest)
      best = empty < fewest ? (gint) first : -1;
    fewest = MIN (fewest, empty);
  }
  return best;
}

gboolean
ak_uncoded_align (AkUncoded *uncoded, const AkWindow *window)
{
  const guint8 *data = ak_window_at (window, uncoded->position);
  gint size = line_size (uncoded), phase = 0, phases = 0, first;
  gint n_lines = MIN (
      (window->now.end - uncoded->position) / size - 1, uncoded->raster->lines);

  for (gint byte = 0; byte < size && !(phases && phase == 0); byte++) {
    if (lines_start_at (uncoded, data + byte, n_lines)) {
      phase = byte;
      phases++;
    }
  }
  uncoded->has_blanking = phases > 0;
  if (phases != 1)
    return phases == 0;
  first = find_first_line (uncoded, data + phase, MAX (n_lines, 0), phase == 0);
  uncoded->position += phase + (gint64) first * size;
  return first >= 0;
}

gboolean
ak_uncoded_place (
    AkUncoded *uncoded, const AkWindow *window, AkPlacement *placement)
{
  const AkRaster *raster = uncoded->raster;
  guint rows_in_field = raster->height / raster->n_fields;
  guint count = uncoded->has_blanking ? raster->lines : raster->height;
  /* Lines are known by the place of a SAV, though there is none. */
  gint64 position = uncoded->position + blanking_size (uncoded) -
      ak_form_code_size (uncoded->form);
  gint64 size = MIN (
      ak_uncoded_frame_size (uncoded), window->now.end - uncoded->position);
  const guint8 *data = ak_window_at (window, uncoded->position);

  ak_placement_start (placement, raster);
  for (guint i = 0; i < count && (i + 1) * line_size (uncoded) <= size;
       i++, position += line_size (uncoded)) {
    guint number = uncoded->has_blanking
        ? i + 1
        : raster->picture_start[i / rows_in_field] + i % rows_in_field;

    placement->lines[number] =
        (AkLine){ position, uncoded->form, .intact = TRUE };
  }
  uncoded->position += ak_uncoded_frame_size (uncoded);
  return size >= line_size (uncoded) &&
      ((data[0] != 0 && data[0] != 0xff) ||
          memcmp (data, data + 1, size - 1) != 0);
}
