/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* From a frame's samples to the back end's lines. */

#include "common/tbc/decoder.h"

#include "common/cvbs/color.h"
#include "common/cvbs/identify.h"
#include "common/cvbs/resample.h"
#include "common/line/classify.h"
#include "common/log/log.h"
#include "common/yc/back.h"

#include <math.h>
#include <stdlib.h>

#define AK_LOG_CATEGORY "tbcdec"

/* The samples of the raster that the burst lies within. */
#define BURST_START (AK_BURST_CENTRE - 16)
#define BURST_END (AK_BURST_CENTRE + 16)

/* A field is worth a preview if so many of its lines average this share of the
 * nominal burst. */
#define SAMPLED_LINES 4
#define LEAST_BURST 0.2

/* What the metadata lists for a line. */
typedef struct
{
  AkDropoutList dropouts;
  gboolean hits_burst;
} Damage;

struct AkTbcDecoder
{
  AkPolyphase filter;
  AkLine previewed;
  AkColor color;
  AkBack *back;
  AkSettings settings, next_settings; /* they change between frames */
  const AkTbcLayout *layout;
  AkFormat format;
  AkRaster raster;
  gdouble step; /* the file's samples to one of the raster's */
  gboolean has_previewed; /* since the last break */
  gboolean color_has_faltered; /* in the field before */
  AkStatus status;
  Damage damage[AK_MAX_LINES + 2]; /* by line number */
};

AkTbcDecoder *
ak_tbc_decoder_new (
    const AkTbcFrame *frame, AkCvbsSink sink, gpointer user_data)
{
  AkTbcDecoder *decoder = ak_alloc_aligned (sizeof *decoder);
  const AkTbcLayout *layout = frame->layout;

  decoder->back = ak_back_new (
      frame->chroma ? AK_CONNECTION_SVIDEO : AK_CONNECTION_COMPOSITE, sink,
      user_data);
  decoder->next_settings = AK_SETTINGS_DEFAULT;
  decoder->layout = layout;
  decoder->format = ak_format_of_scan (layout->system->scan);
  decoder->raster = ak_format_raster (decoder->format);
  decoder->step = layout->line_length / decoder->raster.samples;
  ak_resample_design_sharp (&decoder->filter, decoder->step);
  ak_color_init (&decoder->color);
  ak_color_restart (&decoder->color, layout->system->scan,
      layout->line_length * ak_format_line_rate (decoder->format));
  return decoder;
}

void
ak_tbc_decoder_free (AkTbcDecoder *decoder)
{
  ak_back_free (decoder->back);
  free (decoder);
}

void
ak_tbc_decoder_configure (AkTbcDecoder *decoder, const AkSettings *settings,
    const AkCvbsControls *controls)
{
  decoder->next_settings = *settings;
  ak_back_configure (decoder->back, settings, controls);
}

/* The norms that the settings allow. Among them the file's own go first: those
 * of its system, and NTSC-J if its black is at blanking. */
static guint
find_candidates (const AkTbcDecoder *decoder)
{
  const AkTbcLayout *layout = decoder->layout;
  guint allowed =
      ak_norms_allowed (decoder->settings.norm, decoder->settings.candidates);
  guint likely = allowed & layout->system->norms;

  if (!ak_tbc_layout_has_setup (layout) && (likely & (1u << AK_NORM_NTSC_J)))
    likely &= ~(1u << AK_NORM_NTSC);
  return ak_first_candidate (likely, layout->system->scan) != AK_NORM_AUTO
      ? likely
      : allowed;
}

/* The level that the back end is to take for blanking, so that it finds black
 * where the file has it. If the user has chosen between NTSC and NTSC-J against
 * the file, black is where that norm has it. */
static gdouble
find_zero (const AkTbcDecoder *decoder)
{
  const AkTbcLayout *layout = decoder->layout;
  AkNorm norm = decoder->color.norm;
  gboolean has_setup = ak_norm_info (norm)->setup;

  if ((norm == AK_NORM_NTSC || norm == AK_NORM_NTSC_J) &&
      has_setup != ak_tbc_layout_has_setup (layout))
    return layout->blanking;
  return has_setup ? (layout->black - AK_SETUP * layout->white) / (1 - AK_SETUP)
                   : layout->black;
}

/* Codes to a step of the file's samples. */
static gdouble
find_gain (const AkTbcDecoder *decoder)
{
  return AK_WHITE_SPAN / (decoder->layout->white - find_zero (decoder));
}

/* The sample of the frame at which the line's sync falls. */
static gdouble
line_start (const AkTbcDecoder *decoder, guint number)
{
  return decoder->layout->edge + (number - 1) * decoder->layout->line_length;
}

static void
resample (const AkTbcDecoder *decoder, const gint16 *words, guint number,
    AkScale scale, AkSamples *samples)
{
  AkInput input = ak_input_of_words (words - AK_TBC_MARGIN,
      ak_tbc_field_size (decoder->layout->system) + AK_TBC_MARGIN +
          AK_TBC_MARGIN);
  gdouble position = AK_TBC_MARGIN + line_start (decoder, number) +
      AK_PLANE_ORIGIN * decoder->step;

  ak_resample_line (&input, &decoder->filter,
      &(AkStretch){ 0, position, 2 * decoder->step, scale }, samples);
}

static void
read_samples (AkTbcDecoder *decoder, const AkTbcFrame *frame, AkLine *line)
{
  gdouble gain = find_gain (decoder);

  resample (decoder, frame->luma, line->number,
      (AkScale){ gain, -(find_zero (decoder) + G_MININT16) * gain },
      &line->luma);
  if (frame->chroma)
    resample (decoder, frame->chroma, line->number, (AkScale){ gain },
        &line->subcarrier);
}

/* In codes. From peak to peak, the burst is as high as sync is deep. */
static gdouble
nominal_burst (const AkTbcDecoder *decoder)
{
  const AkTbcLayout *layout = decoder->layout;

  return find_gain (decoder) * (layout->blanking - layout->sync_tip) / 2;
}

static void
read_color (AkTbcDecoder *decoder, const AkTbcFrame *frame, AkLine *line)
{
  const AkTbcLayout *layout = decoder->layout;
  gdouble burst = nominal_burst (decoder);
  AkSpan span = { .length = layout->line_length,
    .has_sync = !decoder->damage[line->number].hits_burst };

  if (decoder->status.signal)
    ak_color_read_line (&decoder->color, &span,
        frame->chroma ? &line->subcarrier : &line->luma,
        line->kind == AK_LINE_PICTURE);
  ak_color_describe (&decoder->color, decoder->settings.acc ? burst : 0, line);
  line->has_color = line->kind == AK_LINE_PICTURE &&
      (decoder->color.identified || !decoder->settings.color_killer);
  line->has_setup = ak_norm_info (line->norm)->setup;
}

static void
update_status (AkTbcDecoder *decoder, gboolean is_padding)
{
  decoder->status = (AkStatus){ .unknown = AK_STATUS_PEAK_AGC };
  if (is_padding || !ak_tbc_decoder_has_norm (decoder))
    return;
  decoder->status.signal = decoder->status.vertical_lock = TRUE;
  decoder->status.interlaced = TRUE;
  decoder->status.norm = decoder->color.norm;
  decoder->status.monochrome = !decoder->color.identified;
  decoder->status.clock_mode = AK_CLOCK_LINE_LOCKED;
}

static void
read_line (
    AkTbcDecoder *decoder, const AkTbcFrame *frame, guint number, AkLine *line)
{
  guint height = decoder->layout->system->height;

  /* The programs correct each field by itself, and a frame may follow an edit,
   * so the subcarrier's phase does not carry over. */
  if (number % height == 1)
    ak_burst_lock_skip (&decoder->color.lock, 0);
  update_status (decoder, frame->fields[number > height].is_padding);
  line->format = decoder->format;
  line->number = number;
  line->position = (gdouble) frame->offset;
  line->dropouts = decoder->damage[number].dropouts;
  line->has_status = TRUE;
  line->status = decoder->status;
  ak_line_classify (line, &decoder->raster, decoder->status.signal);
  if (decoder->status.signal)
    read_samples (decoder, frame, line);
  read_color (decoder, frame, line);
}

static void
add_dropout (AkTbcDecoder *decoder, guint first_line, AkTbcDropout dropout)
{
  guint number = first_line + dropout.row;
  Damage *damage = &decoder->damage[number];
  gdouble edge = line_start (decoder, number) -
      (gdouble) (number - 1) * decoder->layout->system->width;
  gdouble start = (dropout.start - edge) / decoder->step;
  gdouble end = (dropout.end - edge) / decoder->step;

  damage->hits_burst |= start < BURST_END && end > BURST_START;
  ak_dropout_list_add_samples (&damage->dropouts, start, end);
}

static void
sort_dropouts (AkTbcDecoder *decoder, const AkTbcFrame *frame)
{
  memset (decoder->damage, 0, sizeof decoder->damage);
  for (guint field = 0; field < 2; field++) {
    const GArray *dropouts = frame->fields[field].dropouts;

    for (guint i = 0; dropouts && i < dropouts->len; i++)
      add_dropout (decoder, 1 + field * decoder->layout->system->height,
          g_array_index (dropouts, AkTbcDropout, i));
  }
}

static gboolean
has_burst (AkTbcDecoder *decoder, const AkTbcFrame *frame, AkLineRange video)
{
  AkLine *line = &decoder->previewed;
  gdouble power = 0;

  for (guint i = 1; i <= SAMPLED_LINES; i++) {
    AkBurst bursts[AK_N_CARRIERS];

    line->number =
        video.first + i * ak_line_range_length (video) / (SAMPLED_LINES + 1);
    read_samples (decoder, frame, line);
    ak_gate_measure_burst (&decoder->color.gate,
        frame->chroma ? &line->subcarrier : &line->luma, bursts);
    for (guint c = 0; c < AK_N_CARRIERS; c++)
      power += ak_power (ak_burst_phasor (bursts[c])) / SAMPLED_LINES;
  }
  return sqrt (power) > LEAST_BURST * nominal_burst (decoder);
}

/* Reads a field ahead and locks to it afresh, so that it has the right colour
 * from its top. If that finds no colour, the lock that there was is kept. */
static void
preview (AkTbcDecoder *decoder, const AkTbcFrame *frame, AkLineRange lines)
{
  AkColor before = decoder->color;

  decoder->color.identified = FALSE;
  ak_color_rewind (&decoder->color, 0);
  for (guint number = lines.first; number <= lines.last; number++)
    read_line (decoder, frame, number, &decoder->previewed);
  ak_color_rewind (&decoder->color, ak_line_range_length (lines));
  decoder->has_previewed = decoder->status.signal;
  if (decoder->color.identified)
    AK_DEBUG ("Colour is locked afresh at line %u of the frame at byte "
              "%" G_GINT64_FORMAT,
        lines.first, frame->offset);
  else if (before.identified)
    decoder->color = before;
}

static void
decode_line (AkTbcDecoder *decoder, const AkTbcFrame *frame, guint number)
{
  AkLine *line = ak_back_free_line (decoder->back);
  AkLine *previous = ak_back_newest_line (decoder->back);

  read_line (decoder, frame, number, line);
  if (previous->norm == line->norm)
    previous->cycles = decoder->color.lock.cycles;
  ak_back_advance (decoder->back);
  decoder->color_has_faltered |= decoder->color.proposed != decoder->color.norm;
}

/* Snow or monochrome leaves the lock and the burst's level wrong for the field
 * after it. */
static void
decode_field (AkTbcDecoder *decoder, const AkTbcFrame *frame, guint field)
{
  guint height = decoder->layout->system->height;
  guint first = 1 + field * height;
  guint last = field == 0 ? height : decoder->raster.lines;
  AkLineRange video = decoder->raster.video[field];

  if (!frame->fields[field].is_padding && ak_tbc_decoder_has_norm (decoder)) {
    if (!decoder->has_previewed ||
        (decoder->color_has_faltered && has_burst (decoder, frame, video)))
      preview (decoder, frame, (AkLineRange){ first, video.last });
    decoder->color_has_faltered = FALSE;
  }
  for (guint number = first; number <= last; number++)
    decode_line (decoder, frame, number);
}

void
ak_tbc_decoder_decode (AkTbcDecoder *decoder, const AkTbcFrame *frame)
{
  decoder->settings = decoder->next_settings;
  ak_color_allow (&decoder->color, find_candidates (decoder));
  sort_dropouts (decoder, frame);
  if (frame->follows_break)
    decoder->has_previewed = FALSE;
  decode_field (decoder, frame, 0);
  decode_field (decoder, frame, 1);
  AK_LOG ("Frame at byte %" G_GINT64_FORMAT ": %s, burst %.1f codes",
      frame->offset, ak_norm_info (decoder->color.norm)->nick,
      decoder->color.lock.amplitude.value);
}

void
ak_tbc_decoder_drain (AkTbcDecoder *decoder)
{
  ak_back_drain (decoder->back);
}

AkStatus
ak_tbc_decoder_get_status (const AkTbcDecoder *decoder)
{
  return ak_back_get_status (decoder->back, decoder->status);
}

guint64
ak_tbc_decoder_get_dropouts (const AkTbcDecoder *decoder)
{
  return ak_back_get_dropouts (decoder->back);
}

gboolean
ak_tbc_decoder_has_norm (const AkTbcDecoder *decoder)
{
  return decoder->color.norm != AK_NORM_AUTO;
}
