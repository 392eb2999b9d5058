/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order of the back end's stages.
 *
 * A line's pixels need the decoded chroma of the lines next to it, and that
 * needs the demodulated band of two more lines each way. So the three stages
 * move down the stripe together, each a little behind the one before, and only
 * a few rows are in use at a time. They stay in the cache. */

#include "common/yc/render.h"

#include "common/yc/chroma.h"
#include "common/yc/luma.h"
#include "common/yc/pack.h"
#include "common/yc/separate.h"

#include <stdlib.h>

/* A power of two that covers the lines from -1 to AK_RENDER_MARGIN. */
#define N_ROWS 8

G_STATIC_ASSERT (AK_RENDER_MARGIN == AK_NEIGHBOURS + 1);

struct AkRenderer
{
  AkRow rows[N_ROWS];
  AkPhasors separated;
  AkSeparator separator;
  AkChroma chroma;
  AkLuma luma;
  const AkRendering *rendering;
  gint64 next; /* the line after the last stripe, for which the rows are set */
};

AkRenderer *
ak_renderer_new (void)
{
  AkRenderer *renderer = ak_alloc_aligned (sizeof *renderer);

  ak_chroma_init (&renderer->chroma);
  ak_luma_init (&renderer->luma);
  renderer->next = -1;
  return renderer;
}

void
ak_renderer_free (AkRenderer *renderer)
{
  free (renderer);
}

static AkColorSystem
system_of (const AkRenderer *renderer, const AkLine *line)
{
  return renderer->rendering->connection == AK_CONNECTION_COMPONENT
      ? AK_COLOR_COMPONENT
      : ak_norm_info (line->norm)->color;
}

static gboolean
is_modulated (const AkRenderer *renderer, const AkLine *line)
{
  return line->has_color && system_of (renderer, line) != AK_COLOR_COMPONENT;
}

static gboolean
needs_separation (const AkRenderer *renderer, const AkLine *line)
{
  return is_modulated (renderer, line) &&
      renderer->rendering->connection == AK_CONNECTION_COMPOSITE;
}

static void
demodulate (AkRenderer *renderer, const AkLine *line, AkRow *row)
{
  row->line = line;
  if (is_modulated (renderer, line))
    ak_separate_demodulate (&renderer->separator,
        needs_separation (renderer, line) ? &line->luma : &line->subcarrier,
        row);
}

static void
decode (AkRenderer *renderer, AkRow *const *window)
{
  AkRow *row = window[0];

  if (needs_separation (renderer, row->line)) {
    ak_separate_chroma (&renderer->separator,
        renderer->rendering->controls.separation, window, &renderer->separated);
    ak_separate_luma (&renderer->separator, &renderer->separated, row);
    ak_chroma_decode (&renderer->chroma, &renderer->separated, row);
  } else if (is_modulated (renderer, row->line)) {
    ak_chroma_decode (&renderer->chroma, &row->band.wide, row);
  }
}

static void
pack (AkRenderer *renderer, AkRow *const *window, AkPackedLine *out)
{
  const AkCvbsControls *controls = &renderer->rendering->controls;
  const AkLine *line = window[0]->line;
  const AkSamples *luma =
      needs_separation (renderer, line) ? &window[0]->luma : &line->luma;
  const AkPhasors *chroma = NULL;

  if (line->kind < AK_LINE_DATA)
    return;
  if (line->has_color)
    chroma = ak_chroma_finish (
        &renderer->chroma, controls, system_of (renderer, line), window);
  if (line->data_width == 0)
    luma = ak_luma_filter (&renderer->luma, controls, luma);
  ak_pack_line (renderer->rendering, line, luma, chroma, out);
}

void
ak_renderer_run (AkRenderer *renderer, AkStripe *stripe)
{
  AkRow *rows[AK_STRIPE_LINES + 2 * AK_RENDER_MARGIN];
  AkRow **window = rows + AK_RENDER_MARGIN;
  gboolean continues = stripe->first == renderer->next && !stripe->starts_frame;

  renderer->rendering = stripe->rendering;
  for (gint y = -AK_RENDER_MARGIN; y < stripe->count + AK_RENDER_MARGIN; y++)
    window[y] = &renderer->rows[(stripe->first + y) & (N_ROWS - 1)];

  for (gint y = continues ? 0 : -2 * AK_RENDER_MARGIN; y < stripe->count; y++) {
    gint ahead = y + AK_RENDER_MARGIN;

    demodulate (renderer,
        ak_history_line (stripe->history, stripe->first + ahead),
        window[ahead]);
    if (y + 1 >= -1)
      decode (renderer, window + y + 1);
    if (y >= 0)
      pack (renderer, window + y, &stripe->packed[y]);
  }
  renderer->next = stripe->first + stripe->count;
}
