/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The order of components. Blanking is 80 for chroma and 10 for luma, and so
 * shows which is which.
 *
 * On a 16-bit bus with codes on one lane only, the other lane has one sample
 * too many between SAV and EAV, and the one at either end is blanking. Taking
 * the wrong one swaps Cb and Cr, so the picture has to decide. */

#include "common/bt656/lanes.h"

#include "common/bt656/blanking.h"
#include "common/bt656/unpack.h"
#include "common/log/log.h"

#define AK_LOG_CATEGORY "bt656parse"

#define LINE_STEP 16
#define MIN_PAIR_EVIDENCE 2000
/* The bytes before a SAV and after an EAV that are read. */
#define MARGIN AK_MAX_CODE_SIZE

/* What the components at even or at odd places of some lines are like. */
typedef struct
{
  guint64 count;
  guint64 to_next, to_second; /* the differences to the next two of its kind */
  guint64 from_grey;
} Texture;

static const guint8 *
find_sav (const AkLine *line, const AkWindow *window, gsize size)
{
  const guint8 *bytes = line->intact
      ? ak_window_find (window, line->position - MARGIN, MARGIN + size)
      : NULL;

  return bytes ? bytes + MARGIN : NULL;
}

/* Counts the lanes of all words in turn, from the first word of the SAV. */
static gint
lane_at (const AkForm *form, const guint8 *sav, gssize index)
{
  gssize lane = index & 1, word = (index - lane) / 2;

  return ak_form_lane (
      form, sav + word * form->word_size + lane * ak_form_lane_size (form));
}

/* Colour that reaches the edge of the picture marks that end as no blanking. */
static void
weigh_edges (AkLanes *lanes, const AkForm *form, const guint8 *sav, guint width)
{
  gint blanking = lane_at (form, sav, 5);

  lanes->edges[0] += lane_at (form, sav, 7) != blanking;
  lanes->edges[1] += lane_at (form, sav, 7 + 2 * (gssize) width) != blanking;
}

/* The Cb and Cr of one pixel change together; those of neighbours less so. */
static void
weigh_pairs (AkLanes *lanes, const AkForm *form, const guint8 *sav, guint width)
{
  for (gssize i = 0; i + 3 < width; i++) {
    gssize at = 7 + 2 * i;
    gint step = lane_at (form, sav, at + 4) - lane_at (form, sav, at);
    gint next_step = lane_at (form, sav, at + 6) - lane_at (form, sav, at + 2);

    lanes->pairs[i % 2] += ABS (step * next_step);
  }
}

static void
decide_first_lane (AkLanes *lanes, gboolean codes_are_luma)
{
  for (guint first = 0; first < 2; first++) {
    if (lanes->edges[first] > 8 * lanes->edges[!first] + 2) {
      lanes->codes_first = first;
      lanes->certain = TRUE;
      return;
    }
    if (codes_are_luma &&
        lanes->pairs[first] > lanes->pairs[!first] * 5 / 4 + MIN_PAIR_EVIDENCE)
      lanes->codes_first = first;
  }
}

static void
update_two_lanes (AkLanes *lanes, AkOrder order, const AkPlacement *placement,
    const AkWindow *window)
{
  guint width = placement->raster->width;
  const AkForm *form = NULL;
  gint luma_votes = 0; /* for the first lane with codes being luma */

  for (guint number = 1; number <= placement->raster->lines;
       number += LINE_STEP) {
    const AkLine *line = &placement->lines[number];
    const guint8 *sav = line->intact
        ? find_sav (line, window, ak_form_span (line->form, width))
        : NULL;

    if (!sav)
      continue;
    form = line->form;
    if (!lanes->guessed)
      lanes->codes_first = line->position % form->word_size == 0;
    lanes->guessed = TRUE;
    luma_votes += (lane_at (form, sav, -2) < lane_at (form, sav, -1)) -
        (lane_at (form, sav, -2) > lane_at (form, sav, -1));
    if (form->code_lanes == 1) {
      weigh_edges (lanes, form, sav, width);
      weigh_pairs (lanes, form, sav, width);
    }
  }
  if (!form)
    return;

  if (order != AK_ORDER_AUTO) {
    lanes->luma_first = order == AK_ORDER_LUMA_FIRST;
    lanes->codes_first = lanes->luma_first == (luma_votes >= 0);
    lanes->certain = TRUE;
  } else if (form->code_lanes == 2) {
    lanes->luma_first = luma_votes > 0;
    lanes->certain = luma_votes != 0;
  } else {
    decide_first_lane (lanes, luma_votes >= 0);
    lanes->luma_first = lanes->codes_first == (luma_votes >= 0);
  }
}

/* Whether the blanking begins with luma after the line's EAV, or with the 00 of
 * an ancillary packet, and ends with chroma before its SAV. */
static gboolean
blanking_has_luma_first (const AkForm *form, const guint8 *sav, guint width)
{
  guint8 first =
      ak_form_word (form, sav + ak_form_span (form, width), AK_CODE_WORDS);

  return (ak_is_luma_blanking (first) || first == 0) &&
      ak_is_luma_blanking (ak_form_word (form, sav, -2)) &&
      ak_is_chroma_blanking (ak_form_word (form, sav, -1));
}

static void
add_texture (
    Texture textures[2], const AkForm *form, const guint8 *sav, guint width)
{
  AkLineBuffer scratch;
  const guint8 *samples =
      ak_unpack_8_bits (form, sav + ak_form_code_size (form), width, &scratch);

  for (gsize i = 0; i + 4 < 2 * width; i++) {
    Texture *texture = &textures[i % 2];

    texture->count++;
    texture->to_next += ABS (samples[i] - samples[i + 2]);
    texture->to_second += ABS (samples[i] - samples[i + 4]);
    texture->from_grey += ABS (samples[i] - AK_NO_CHROMA);
  }
}

/* Cb and Cr take turns, so chroma is more like its second neighbour than its
 * first. Where there is no colour, it stays at 128. */
static gboolean
looks_like_chroma (const Texture *texture)
{
  return texture->to_next > 2 * texture->to_second + texture->count ||
      texture->from_grey < 2 * texture->count;
}

/* Some sources have their blanking the wrong way round, so luma is first only
 * if the picture does not say otherwise. */
static void
update_one_lane (AkLanes *lanes, AkOrder order, const AkPlacement *placement,
    const AkWindow *window)
{
  const AkRaster *raster = placement->raster;
  Texture textures[2] = { 0 };
  guint seen = 0, votes = 0;

  for (guint row = 0; row < raster->height; row += LINE_STEP) {
    const AkLine *line = &placement->lines[ak_raster_line_of_row (raster, row)];
    const guint8 *sav = line->intact
        ? find_sav (line, window, ak_form_span (line->form, raster->width))
        : NULL;

    seen += sav != NULL;
    if (sav && blanking_has_luma_first (line->form, sav, raster->width)) {
      votes++;
      add_texture (textures, line->form, sav, raster->width);
    }
  }
  lanes->certain = seen > 0;
  lanes->luma_first = order != AK_ORDER_AUTO ? order == AK_ORDER_LUMA_FIRST
                                             : 2 * votes > seen &&
          (!looks_like_chroma (&textures[0]) ||
              looks_like_chroma (&textures[1]));
}

void
ak_lanes_update (AkLanes *lanes, const AkForm *form, AkOrder order,
    const AkPlacement *placement, const AkWindow *window)
{
  gboolean was_luma_first = lanes->luma_first;

  if (lanes->certain || form->bus_width == 24)
    return;
  (form->bus_width == 16 ? update_two_lanes : update_one_lane) (
      lanes, order, placement, window);
  if (lanes->certain || lanes->luma_first != was_luma_first)
    AK_DEBUG ("%s comes first, %s", lanes->luma_first ? "luma" : "chroma",
        order != AK_ORDER_AUTO ? "as was set"
            : lanes->certain   ? "by the blanking and the picture"
                               : "as far as the picture shows yet");
}
