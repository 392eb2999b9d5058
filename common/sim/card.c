/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the test card as a decoder with a given tuning would show it. */

#include "common/sim/card.h"

#include "common/chip/standard.h"
#include "common/vbi/draw.h"

#include <string.h>

#define FRAMES_TO_LOCK 4
#define WHITE 235
#define BOX_WIDTH (AK_WIDTH - AK_CARD_STEP * AK_CARD_PERIOD)
#define SQUARE 24

typedef struct
{
  AkSimSignal signal;
  guint number; /* of the frame, since the capture began */
  AkVbiRecords records; /* of that frame */
  /* The decoder locks once the next three have stayed the same for a while. */
  guint steady_frames;
  AkNorm norm;
  AkScan scan;
  guint pin;
} Card;

typedef enum
{
  BAND_BARS,
  BAND_RAMP,
  BAND_BOX,
  BAND_INPUTS,
  N_BANDS
} Band;

static gboolean
in_squares (guint x, guint n_squares)
{
  return x / SQUARE % 2 && x / (2 * SQUARE) < n_squares;
}

static guint8
grey_at (const Card *card, const AkSimTuning *tuning, Band band, guint x)
{
  if (band == BAND_RAMP)
    return AK_BLACK + x * (WHITE - AK_BLACK) / (AK_WIDTH - 1);
  if (band == BAND_BOX)
    return x - card->number % AK_CARD_PERIOD * AK_CARD_STEP < BOX_WIDTH
        ? WHITE
        : AK_BLACK;
  return in_squares (x, tuning->pins.pin[0]) ||
          in_squares (AK_WIDTH - 1 - x, tuning->switch_input)
      ? WHITE
      : AK_BLACK;
}

static void
draw_band (const Card *card, const AkSimTuning *tuning, Band band,
    gboolean colored, guint8 *uyvy)
{
  static const guint8 bars[][3] = { { 235, 128, 128 }, { 162, 44, 142 },
    { 131, 156, 44 }, { 112, 72, 58 }, { 84, 184, 198 }, { 65, 100, 212 },
    { 35, 212, 114 }, { 16, 128, 128 } };

  for (guint x = 0; x < AK_WIDTH; x++) {
    const guint8 *bar = bars[x / 2 * 2 * G_N_ELEMENTS (bars) / AK_WIDTH];

    uyvy[2 * x] = band == BAND_BARS && colored ? bar[1 + x % 2] : AK_NO_CHROMA;
    uyvy[2 * x + 1] =
        band == BAND_BARS ? bar[0] : grey_at (card, tuning, band, x);
  }
}

static void
draw_picture (const Card *card, const AkSimTuning *tuning, gboolean colored,
    AkSimFrame *frame)
{
  const AkRaster *raster =
      ak_chip_raster (tuning->registers->chip, frame->scan, AK_V_BITS_LONG);
  guint8 bands[N_BANDS][2 * AK_WIDTH], blank[2 * AK_WIDTH];

  for (Band band = 0; band < N_BANDS; band++)
    draw_band (card, tuning, band, colored, bands[band]);
  for (gsize i = 0; i < sizeof blank; i++)
    blank[i] = i % 2 ? AK_BLACK : AK_NO_CHROMA;

  for (guint line = 1; line <= raster->lines; line++) {
    gint row = ak_raster_row_of_line (raster, line);
    /* The bars take five eighths of the height, and each other band one. */
    gint band = MAX (row * 8 / (gint) raster->height - 4, BAND_BARS);
    guint8 *uyvy = frame->lines[line - 1], luma[AK_WIDTH];
    guint n_samples = ak_vbi_draw_line (frame->scan, line, &frame->words, luma);

    if (!n_samples)
      n_samples = ak_vbi_draw_records (frame->scan, line, &card->records, luma);
    memcpy (uyvy, row < 0 ? blank : bands[band], sizeof blank);
    for (guint x = 0; x < n_samples; x++) {
      uyvy[2 * x] = AK_NO_CHROMA;
      uyvy[2 * x + 1] = luma[x];
    }
  }
}

static gboolean
same_color (AkNorm a, AkNorm b)
{
  return ak_norm_info (a)->color == ak_norm_info (b)->color &&
      ak_norm_info (a)->subcarrier == ak_norm_info (b)->subcarrier;
}

/* The norm that the decoder settles on, which need not be the card's. */
static AkNorm
decoded_norm (const AkSimTuning *tuning)
{
  AkNorm sent = tuning->card_norm;
  guint alike =
      tuning->candidates & ak_norms_of_scan (ak_norm_info (sent)->scan);

  if (tuning->norm)
    return tuning->norm;
  if (tuning->candidates & 1u << sent)
    return sent;
  return ak_norms_first (alike ? alike : tuning->candidates);
}

/* Whether a burst of the wrong frequency trips the colour killer. */
static gboolean
kills_unlocked_color (const AkSimTuning *tuning)
{
  const AkField *field =
      ak_chip_field (tuning->registers->chip, AK_ROLE_KILL_UNLOCKED_COLOR);

  return tuning->color_killer &&
      (!field || ak_registers_get_field (tuning->registers, field));
}

static gboolean
has_locked (Card *card, const AkSimTuning *tuning, AkScan scan)
{
  if (card->norm != tuning->card_norm || card->scan != scan ||
      card->pin != tuning->pins.pin[0])
    card->steady_frames = 0;
  card->norm = tuning->card_norm;
  card->scan = scan;
  card->pin = tuning->pins.pin[0];
  card->steady_frames += card->steady_frames <= FRAMES_TO_LOCK;
  return card->steady_frames > FRAMES_TO_LOCK;
}

static gboolean
next_frame (AkSimSignal *signal, const AkSimTuning *tuning, AkSimFrame *frame,
    GError **error)
{
  Card *card = (Card *) signal;
  const AkNormInfo *sent = ak_norm_info (tuning->card_norm);
  gboolean component = tuning->pins.n_pins == AK_COMPONENT_PINS;
  AkNorm norm = decoded_norm (tuning);
  gboolean locked = has_locked (card, tuning, ak_norm_info (norm)->scan);
  gboolean colored = component || same_color (norm, tuning->card_norm);

  if (sent->color == AK_COLOR_COMPONENT && !component)
    return TRUE;
  /* A component signal is taken to have setup only if the norm is set so. */
  frame->has_setup = sent->setup && (!component || tuning->norm);
  if (locked)
    frame->scan = ak_norm_info (norm)->scan;
  frame->status = (AkStatus){ .signal = TRUE,
    .vertical_lock = locked && frame->scan == sent->scan,
    .interlaced = sent->color != AK_COLOR_COMPONENT,
    .monochrome = !colored && kills_unlocked_color (tuning),
    .clock_mode = AK_CLOCK_LINE_LOCKED };
  if (frame->status.vertical_lock)
    frame->status.norm = norm;

  card->records.n = 0;
  if (tuning->capturing && frame->scan == sent->scan)
    ak_card_data_get (frame->scan, card->number, &frame->words, &card->records);
  draw_picture (card, tuning, colored, frame);
  if (tuning->capturing)
    card->number++;
  return TRUE;
}

static void
free_card (AkSimSignal *signal)
{
  g_free (signal);
}

AkSimSignal *
ak_sim_card_new (void)
{
  Card *card = g_new0 (Card, 1);

  card->signal = (AkSimSignal){ next_frame, free_card };
  return &card->signal;
}
