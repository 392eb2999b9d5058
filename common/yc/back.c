/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The back end. */

#include "common/yc/back.h"

#include "common/decoder/picture.h"

#include <string.h>

#define NEWEST (AK_HELD_LINES - 1)

/* An overflow flag is set by this many lines in a frame, and cleared by none.
 */
#define OVERFLOW_LINES 16

void
ak_back_init (AkBack *back, AkConnection connection, const AkSettings *settings,
    const AkCvbsControls *controls, AkOutput *output)
{
  for (gsize i = 0; i < AK_HELD_LINES; i++)
    back->lines[i] = &back->storage[i];
  back->connection = connection;
  back->settings = settings;
  back->controls = controls;
  back->output = output;
  ak_chroma_init (&back->chroma);
  ak_luma_init (&back->luma);
}

AkLine *
ak_back_free_line (AkBack *back)
{
  return back->lines[0];
}

AkLine *
ak_back_newest_line (AkBack *back)
{
  return back->lines[NEWEST];
}

static AkColorSystem
system_of (const AkBack *back, const AkLine *line)
{
  return back->connection == AK_CONNECTION_COMPONENT
      ? AK_COLOR_COMPONENT
      : ak_norm_info (line->norm)->color;
}

static gboolean
is_modulated (const AkBack *back, const AkLine *line)
{
  return line->has_color && system_of (back, line) != AK_COLOR_COMPONENT;
}

static void
demodulate (AkBack *back, AkLine *line)
{
  gboolean apart = back->connection == AK_CONNECTION_SVIDEO;

  if (is_modulated (back, line))
    ak_separate_demodulate (
        &back->separator, apart ? &line->subcarrier : &line->luma, line);
}

static void
separate (AkBack *back, AkLine *const *window)
{
  const AkPhasors *chroma = &window[0]->band.wide;

  if (!is_modulated (back, window[0]))
    return;
  if (back->connection == AK_CONNECTION_COMPOSITE) {
    ak_separate (
        &back->separator, back->controls->separation, window, &back->separated);
    chroma = &back->separated;
  }
  ak_chroma_decode (&back->chroma, chroma, window[0]);
}

static AkOverflow
pack (AkBack *back, AkLine *const *window, guint8 *uyvy)
{
  static const AkPhasors grey;
  AkLine *line = window[0];
  const AkRaster *raster = ak_raster_get (line->format.scan, AK_V_BITS_LONG);
  gint first = raster->active_start - AK_PLANE_ORIGIN, luma_first = first;
  gdouble gain = 1 / ak_line_picture_share (line);
  const AkPhasors *chroma = &grey;

  if (line->has_color)
    chroma = ak_chroma_finish (
        &back->chroma, back->controls, system_of (back, line), window);
  if (line->data_width == 0) {
    ak_luma_filter (&back->luma, back->controls, &line->luma);
    luma_first -= back->controls->yc_delay;
  }
  return ak_kernels ()->pack (uyvy,
      (const gfloat *[]){ chroma->re + first / 2,
          ak_samples_shifted (&line->luma, luma_first), chroma->im + first / 2,
          ak_samples_shifted (&line->luma, luma_first + 1) },
      (AkScale){ gain, AK_BLACK + AK_WHITE_SPAN * (1 - gain) });
}

static void
present_data (AkVbiMode mode, guint8 *uyvy, gsize width)
{
  static const AkSlicer slicer = { AK_SLICE_25_IRE, AK_BLACK, 235 };
  static const AkPicture grey = { { .contrast = 1 }, .monochrome = TRUE };
  guint32 seed = 0;

  if (mode == AK_VBI_MODE_SLICED)
    ak_picture_slice (&slicer, uyvy, width);
  else if (mode == AK_VBI_MODE_BLACK)
    ak_picture_draw_no_signal (AK_NO_SIGNAL_BLACK, &seed, uyvy, width);
  else
    ak_picture_adjust (&grey, uyvy, width);
}

static void
present (AkBack *back, const AkLine *line, guint8 *uyvy)
{
  AkColorSystem system = system_of (back, line);
  AkPicture picture = { back->settings->balance,
    .monochrome = back->controls->monochrome, .sepia = back->controls->sepia };

  if (system != AK_COLOR_NTSC && system != AK_COLOR_PAL)
    picture.balance.hue = 0;
  if (line->data_width > 0)
    present_data (back->controls->vbi_mode, uyvy, line->data_width);
  ak_picture_adjust (
      &picture, uyvy + 2 * line->data_width, AK_WIDTH - line->data_width);
}

static void
settle_overflow (guint *lines, gboolean *flag)
{
  *flag = *lines >= (*flag ? 1 : OVERFLOW_LINES);
  *lines = 0;
}

static void
send (AkBack *back, AkLine *const *window)
{
  const AkLine *line = window[0];
  guint8 uyvy[4 * AK_PACKED_PAIRS];

  if (line->kind == AK_LINE_NONE)
    return;
  if (line->kind >= AK_LINE_DATA) {
    AkOverflow overflow = pack (back, window, uyvy);

    if (line->kind == AK_LINE_PICTURE) {
      back->luma_overflows += (overflow & AK_OVERFLOW_LUMA) != 0;
      back->chroma_overflows += (overflow & AK_OVERFLOW_CHROMA) != 0;
    }
    present (back, line, uyvy);
  }
  if (line->number == line->format.lines) {
    settle_overflow (&back->luma_overflows, &back->luma_overflow);
    settle_overflow (&back->chroma_overflows, &back->chroma_overflow);
  }
  ak_output_send (back->output, line, back->settings->no_signal, uyvy);
}

void
ak_back_advance (AkBack *back)
{
  AkLine *filled = back->lines[0];

  memmove (back->lines, back->lines + 1, NEWEST * sizeof (AkLine *));
  back->lines[NEWEST] = filled;
  demodulate (back, back->lines[NEWEST - AK_DEMODULATE_DELAY]);
  separate (back, &back->lines[NEWEST - AK_SEPARATE_DELAY]);
  send (back, &back->lines[NEWEST - AK_OUTPUT_DELAY]);
}

void
ak_back_drain (AkBack *back)
{
  for (guint i = 0; i < AK_OUTPUT_DELAY; i++) {
    AkLine *line = ak_back_free_line (back);

    line->kind = AK_LINE_NONE;
    line->has_color = FALSE;
    ak_back_advance (back);
  }
}
