/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order of the back end's stages.
 *
 * A line's pixels need the decoded chroma of the lines next to it, and that
 * needs the demodulated band of two more lines each way. So the three stages
 * move down the stripe together, each a little behind the one before, and only
 * a few rows are in use at a time. They stay in the cache.
 *
 * With separation=3d, the spectral filter and the frame comb come between the
 * line comb and the decoding. They work on many rows at once, so each stage
 * then goes through the whole stripe before the next. */

#include "common/yc/render.h"

#include "common/yc/chroma.h"
#include "common/yc/luma.h"
#include "common/yc/pack.h"
#include "common/yc/separate.h"
#include "common/yc/spectral.h"
#include "common/yc/temporal.h"

#include <stdlib.h>

/* The lines that are read beyond a stripe, without and with 3d. */
#define MARGIN (1 + AK_NEIGHBOURS)
#define MARGIN_3D (1 + AK_SPECTRAL_MARGIN + AK_NEIGHBOURS)

/* A power of two that covers the lines from -1 to MARGIN. */
#define N_ROWS 8

G_STATIC_ASSERT (AK_STRIPE_LINES + 2 == AK_MOTION_ROWS);

typedef struct
{
  AkRow rows[AK_STRIPE_LINES + 2 * MARGIN_3D];
  AkSpectral spectral;
  AkTemporal temporal;
} Workspace3d;

struct AkRenderer
{
  AkRow rows[N_ROWS];
  AkSeparator separator;
  AkChroma chroma;
  AkLuma luma;
  Workspace3d *space_3d; /* allocated when it is first needed */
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
  free (renderer->space_3d);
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
demodulate (AkRenderer *renderer, const AkHeldLine *held, AkRow *row)
{
  const AkLine *line = &held->line;

  row->line = line;
  row->demodulated = held->is_demodulated ? &held->demodulated : &row->storage;
  if (is_modulated (renderer, line) && !held->is_demodulated)
    ak_separate_demodulate (&renderer->separator, line,
        needs_separation (renderer, line) ? &line->luma : &line->subcarrier,
        &row->storage);
}

static void
comb_lines (AkRenderer *renderer, AkRow *const *window)
{
  if (needs_separation (renderer, window[0]->line))
    ak_separate_chroma (&renderer->separator,
        renderer->rendering->controls.separation, window,
        &window[0]->separated);
}

static void
decode (AkRenderer *renderer, AkRow *row)
{
  if (needs_separation (renderer, row->line)) {
    ak_separate_luma (&renderer->separator, &row->separated, row);
    ak_chroma_decode (&renderer->chroma, &row->separated, row);
  } else if (is_modulated (renderer, row->line)) {
    ak_chroma_decode (&renderer->chroma, &row->demodulated->band.wide, row);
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

static const AkHeldLine *
held_at (const AkStripe *stripe, gint y)
{
  return ak_history_get (stripe->history, stripe->first + y);
}

static void
run_2d (AkRenderer *renderer, AkStripe *stripe)
{
  AkRow *rows[AK_STRIPE_LINES + 2 * MARGIN], **window = rows + MARGIN;
  gboolean continues = stripe->first == renderer->next && !stripe->starts_frame;

  for (gint y = -MARGIN; y < AK_STRIPE_LINES + MARGIN; y++)
    window[y] = &renderer->rows[(stripe->first + y) & (N_ROWS - 1)];
  for (gint y = continues ? 0 : -2 * MARGIN; y < stripe->count; y++) {
    demodulate (renderer, held_at (stripe, y + MARGIN), window[y + MARGIN]);
    if (y + 1 >= -1) {
      comb_lines (renderer, window + y + 1);
      decode (renderer, window[y + 1]);
    }
    if (y >= 0)
      pack (renderer, window + y, &stripe->packed[y]);
  }
  renderer->next = stripe->first + stripe->count;
}

/* The first line that 3d can work on, or NULL. Should the norm change within
 * the stripe, the lines of the other norm keep the line comb's result. */
static const AkLine *
find_model (const AkStripe *stripe)
{
  for (gint y = 0; ak_rendering_is_3d (stripe->rendering) && y < stripe->count;
       y++) {
    const AkLine *line = &held_at (stripe, y)->line;

    if (ak_line_can_be_combed (line, line->norm) &&
        ak_temporal_supports (line->norm))
      return line;
  }
  return NULL;
}

/* A short stripe is treated as a whole one that has no lines at its end. */
static void
comb_stripe (AkRenderer *renderer, const AkStripe *stripe, AkRow *const *window)
{
  const gint end = AK_STRIPE_LINES + MARGIN_3D;

  for (gint y = -MARGIN_3D; y < end; y++)
    demodulate (renderer,
        y < stripe->count + MARGIN_3D ? held_at (stripe, y)
                                      : &stripe->history->none,
        window[y]);
  for (gint y = AK_NEIGHBOURS - MARGIN_3D; y < end - AK_NEIGHBOURS; y++) {
    window[y]->upcoming =
        &window[MIN (y + AK_NEIGHBOURS + 1, end - 1)]->demodulated->band;
    comb_lines (renderer, window + y);
  }
}

static void
run_3d (AkRenderer *renderer, AkStripe *stripe, const AkLine *model)
{
  Workspace3d *space = renderer->space_3d;
  AkRow *rows[G_N_ELEMENTS (space->rows)], **window = rows + MARGIN_3D;

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++)
    rows[i] = &space->rows[i];
  comb_stripe (renderer, stripe, window);
  ak_spectral_refine (
      &space->spectral, model->norm, window - 1, AK_MOTION_ROWS);
  if (model->format.lines <= stripe->frame_lines)
    ak_temporal_refine (&space->temporal, stripe, model, window - 1);
  for (gint y = -1; y <= stripe->count; y++) {
    decode (renderer, window[y]);
    if (y > 0)
      pack (renderer, window + y - 1, &stripe->packed[y - 1]);
  }
}

void
ak_renderer_run (AkRenderer *renderer, AkStripe *stripe)
{
  const AkLine *model = find_model (stripe);

  renderer->rendering = stripe->rendering;
  if (!model) {
    run_2d (renderer, stripe);
    return;
  }
  if (!renderer->space_3d) {
    renderer->space_3d = ak_alloc_aligned (sizeof (Workspace3d));
    ak_temporal_init (&renderer->space_3d->temporal);
  }
  run_3d (renderer, stripe, model);
}

gint
ak_renderer_reach (const AkRendering *rendering, guint frame_lines)
{
  if (!ak_rendering_is_3d (rendering))
    return MARGIN;
  return AK_TEMPORAL_FRAMES * frame_lines + AK_MAX_RISE + MARGIN_3D;
}
