/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Holds the lines, cuts them into stripes, and sends the results.
 *
 * Lines are numbered by their index in the stream. A line joins a stripe when
 * all the lines that its rendering reads have come in. A stripe ends when it is
 * full, or with line 1 of a frame. At line 1 the caller waits for every stripe,
 * so the frame is sent at the same point of the input however many threads
 * there are, and the settings can change while no thread reads them. */

#include "common/yc/back.h"

#include "common/dropout/dropouts.h"
#include "common/log/log.h"
#include "common/yc/output.h"
#include "common/yc/pool.h"
#include "common/yc/render.h"
#include "common/yc/temporal.h"

#include <stdlib.h>

#define AK_LOG_CATEGORY "cvbsdec"

/* An overflow flag is set by this many lines in a frame, and cleared by a frame
 * that has none. */
#define OVERFLOW_LINES 16

typedef struct
{
  guint lines; /* in this frame */
  gboolean is_set;
} OverflowFlag;

struct AkBack
{
  AkHistory history;
  AkDropouts dropouts;
  AkSeparator separator; /* for the frame comb's references */
  gint64 stripe_start, stripe_end; /* indices of the stripe being gathered */

  AkRendering rendering, next_rendering;
  AkNoSignal next_no_signal;
  gboolean starts_frame;
  guint frame_lines; /* of the newest line's format */
  AkPool *pool;

  AkOutput output;
  const AkLine *sending; /* while the sink runs */
  OverflowFlag luma_overflow, chroma_overflow;
};

guint
ak_back_latency_frames (const AkCvbsControls *controls)
{
  return controls->separation == AK_SEPARATION_3D ? AK_TEMPORAL_FRAMES : 0;
}

guint
ak_back_preroll_frames (const AkCvbsControls *controls)
{
  return ak_back_latency_frames (controls);
}

static void
count_overflow (OverflowFlag *flag, gboolean overflows, gboolean ends_frame)
{
  flag->lines += overflows;
  if (!ends_frame)
    return;
  flag->is_set = flag->lines >= (flag->is_set ? 1 : OVERFLOW_LINES);
  flag->lines = 0;
}

static void
send_line (AkBack *back, const AkLine *line, const AkPackedLine *packed)
{
  AkOverflow overflow = line->kind == AK_LINE_PICTURE ? packed->overflow : 0;
  gboolean ends_frame = line->number == line->format.lines;

  count_overflow (
      &back->luma_overflow, (overflow & AK_OVERFLOW_LUMA) != 0, ends_frame);
  count_overflow (
      &back->chroma_overflow, (overflow & AK_OVERFLOW_CHROMA) != 0, ends_frame);
  if (ends_frame)
    AK_LOG ("Sending a frame of %s that ends at sample %.0f",
        ak_norm_info (line->norm)->nick, line->position);
  back->sending = line;
  ak_output_send (&back->output, line, packed->uyvy);
  back->sending = NULL;
}

static void
send_stripe (const AkStripe *stripe, gpointer user_data)
{
  AkBack *back = user_data;

  for (gint y = 0; y < stripe->count; y++) {
    const AkLine *line = ak_history_line (&back->history, stripe->first + y);

    if (line->kind != AK_LINE_NONE)
      send_line (back, line, &stripe->packed[y]);
  }
  ak_history_release (&back->history,
      stripe->first + stripe->count -
          ak_renderer_reach (&back->rendering, AK_MAX_LINES));
}

/* No stripe may be in flight. */
static void
apply_settings (AkBack *back)
{
  const AkCvbsControls *old = &back->rendering.controls;
  const AkCvbsControls *next = &back->next_rendering.controls;

  if (next->n_threads != old->n_threads)
    g_clear_pointer (&back->pool, ak_pool_free);
  if (next->n_threads != old->n_threads || next->ten_bits != old->ten_bits ||
      next->separation != old->separation)
    AK_DEBUG ("Rendering %d bits on %u thread(s), with %u frame(s) of delay",
        next->ten_bits ? 10 : 8, CLAMP (next->n_threads, 1, AK_MAX_THREADS),
        ak_back_latency_frames (next));
  if (!back->pool)
    back->pool = ak_pool_new (next->n_threads, send_stripe, back);
  back->rendering = back->next_rendering;
  back->output.pixels = next->ten_bits ? AK_PIXELS_UYVY10 : AK_PIXELS_UYVY;
  back->output.no_signal = back->next_no_signal;
  back->starts_frame = TRUE;
}

void
ak_back_configure (
    AkBack *back, const AkSettings *settings, const AkCvbsControls *controls)
{
  back->next_rendering.controls = *controls;
  back->next_rendering.balance = settings->balance;
  back->next_no_signal = settings->no_signal;
  if (back->history.end == 0)
    apply_settings (back);
}

AkBack *
ak_back_new (AkConnection connection, AkCvbsSink sink, gpointer user_data)
{
  AkBack *back = ak_alloc_aligned (sizeof *back);

  ak_history_init (&back->history);
  back->next_rendering.connection = connection;
  back->output = (AkOutput){ sink, user_data };
  ak_back_configure (back, &AK_SETTINGS_DEFAULT, &(AkCvbsControls){ 0 });
  return back;
}

void
ak_back_free (AkBack *back)
{
  ak_pool_free (back->pool);
  ak_history_clear (&back->history);
  free (back);
}

AkLine *
ak_back_free_line (AkBack *back)
{
  return &back->history.free_line->line;
}

AkLine *
ak_back_newest_line (AkBack *back)
{
  return ak_history_line (&back->history, back->history.end - 1);
}

static void
submit_stripe (AkBack *back)
{
  AkStripe *stripe = ak_pool_next_stripe (back->pool);

  stripe->history = &back->history;
  stripe->rendering = &back->rendering;
  stripe->frame_lines = back->frame_lines;
  stripe->first = back->stripe_start;
  stripe->count = back->stripe_end - back->stripe_start;
  stripe->starts_frame = back->starts_frame;
  back->starts_frame = FALSE;
  back->stripe_start = back->stripe_end;
  ak_pool_submit (back->pool);
}

/* Short stripes stay in the cache and share the work more evenly, but 3d spends
 * too much on their margins. */
static gint
stripe_lines (const AkBack *back)
{
  return ak_rendering_is_3d (&back->rendering) ? AK_STRIPE_LINES
                                               : AK_STRIPE_LINES / 2;
}

/* Adds to the stripe every line that can be rendered by now. The newest line
 * may still be changed, so none may read it. */
static void
gather_stripes (AkBack *back)
{
  while (back->stripe_end +
          ak_renderer_reach (&back->rendering, back->frame_lines) <
      back->history.end - 1) {
    const AkLine *line = ak_history_line (&back->history, back->stripe_end++);

    if (line->number == 1) {
      submit_stripe (back);
      ak_pool_finish (back->pool);
      apply_settings (back);
    } else if (back->stripe_end - back->stripe_start == stripe_lines (back)) {
      submit_stripe (back);
    }
  }
}

/* The line before the newest is final, once its dropouts are concealed. */
static void
settle_line (AkBack *back)
{
  AkHeldLine *held = ak_history_get (&back->history, back->history.end - 2);

  if (held->line.kind == AK_LINE_NONE)
    return;
  ak_dropouts_process (&back->dropouts, back->rendering.connection, &held->line,
      ak_back_newest_line (back), !back->rendering.controls.keep_dropouts);
  if (ak_rendering_is_3d (&back->rendering))
    ak_temporal_keep (&back->separator, held);
}

void
ak_back_advance (AkBack *back)
{
  back->frame_lines =
      MIN (ak_back_free_line (back)->format.lines, AK_MAX_LINES);
  ak_history_append (&back->history);
  settle_line (back);
  gather_stripes (back);
}

void
ak_back_drain (AkBack *back)
{
  gint64 end = back->history.end;

  while (back->stripe_start < end) {
    ak_history_append_none (&back->history);
    settle_line (back);
    gather_stripes (back);
  }
  ak_pool_finish (back->pool);
}

AkStatus
ak_back_get_status (const AkBack *back, AkStatus current)
{
  const AkLine *line = back->sending;
  AkStatus status = line && line->has_status ? line->status : current;

  status.luma_overflow = status.signal && back->luma_overflow.is_set;
  status.chroma_overflow = status.signal && back->chroma_overflow.is_set;
  return status;
}

guint64
ak_back_get_dropouts (const AkBack *back)
{
  return back->dropouts.count;
}
