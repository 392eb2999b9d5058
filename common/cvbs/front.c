/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end: the order in which its stages see a line. */

#include "common/cvbs/front.h"

#include "common/log/log.h"

#include <math.h>

#define AK_LOG_CATEGORY "cvbsdec"

#define PORCH_POINTS 16

/* One sync tip in so many lines is looked at for a sound carrier. */
#define TIP_INTERVAL 64
#define FIRST_TIP_INTERVAL 8

/* The signal is back when this many more lines have had sync than not. */
#define RECOVERED_HEALTH 8

/* WSS shares the top line of a 625-line picture, up to 42.5 µs. */
#define WSS_WIDTH 442

void
ak_front_init (AkFront *front, const AkSettings *settings)
{
  front->settings = settings;
  ak_color_init (&front->color);
  front->color.tips = &front->sound.tips;
}

guint
ak_front_candidates (const AkFront *front)
{
  return ak_norms_allowed (front->settings->norm, front->settings->candidates);
}

static const AkSampling *
sampling_of (const AkFront *front)
{
  return &front->lock.sync.finder.input->sampling;
}

/* Component video has the levels of 625-line composite, whatever its scan. */
static gboolean
has_ntsc_levels (const AkFront *front)
{
  return front->raster.scan == AK_SCAN_525I &&
      sampling_of (front)->connection != AK_CONNECTION_COMPONENT;
}

/* The depth of sync, as a share of white. */
static gdouble
sync_share (const AkFront *front)
{
  return has_ntsc_levels (front) ? 40.0 / 100 : 300.0 / 700;
}

/* In codes. From peak to peak, the burst is as high as sync is deep. */
static gdouble
nominal_burst (const AkFront *front)
{
  return AK_WHITE_SPAN * sync_share (front) / 2;
}

static gboolean
has_subcarrier (const AkFront *front)
{
  return front->raster.scan <= AK_SCAN_625I &&
      sampling_of (front)->connection != AK_CONNECTION_COMPONENT;
}

static void
classify (const AkFront *front, AkLine *line)
{
  const AkRaster *raster = &front->raster;
  gboolean is_vbi = ak_raster_is_vbi (raster, line->number);
  gint row = ak_raster_row_of_line (raster, line->number);

  line->data_width = 0;
  if (is_vbi && row < 0) {
    line->kind = front->status.signal ? AK_LINE_DATA : AK_LINE_BLANK;
    line->data_width = AK_WIDTH;
  } else if (ak_raster_v_bit (raster, line->number)) {
    line->kind = AK_LINE_BLANK;
  } else {
    line->kind = front->status.signal ? AK_LINE_PICTURE : AK_LINE_NO_SIGNAL;
    if (is_vbi && row == 0 && raster->n_fields == 2)
      line->data_width = WSS_WIDTH;
  }
}

/* The even samples of a plane. */
static AkStretch
stretch_of (const AkFront *front, const AkSpan *span, guint channel)
{
  gdouble step = span->length / front->raster.samples;

  return (AkStretch){ channel, span->start + AK_PLANE_ORIGIN * step, 2 * step,
    { front->gain * front->lock.sync.finder.polarity } };
}

/* A channel without sync, less the level of its back porch. */
static AkStretch
clamp_stretch (
    AkFront *front, const AkSpan *span, guint channel, gdouble extra_gain)
{
  const AkPulseFinder *finder = &front->lock.sync.finder;
  AkFlywheel *blanking = &front->chroma_blanking[channel - 1];
  AkStretch stretch = stretch_of (front, span, channel);
  AkStretch porch = { channel, stretch.position + 4 * stretch.step,
    stretch.step, { 1 } };
  gfloat points[PORCH_POINTS];
  gdouble early, late;

  ak_resample (
      finder->input, finder->filter, &porch, G_MAXFLOAT, points, PORCH_POINTS);
  early = ak_mean_of (points, PORCH_POINTS / 2);
  late = ak_mean_of (points + PORCH_POINTS / 2, PORCH_POINTS / 2);
  /* Where sync is lost, a dropout may cover the porch too. */
  if (span->has_sync || front->n_lines == 1) {
    ak_flywheel_advance (blanking);
    ak_flywheel_correct (blanking, (early + late) / 2 - blanking->value,
        (early - late) * (early - late) / 4);
  }

  stretch.scale.gain *= extra_gain;
  stretch.scale.offset = -blanking->value * stretch.scale.gain;
  return stretch;
}

static void
read_first_channel (AkFront *front, const AkSpan *span, AkLine *line)
{
  AkStretch stretch = stretch_of (front, span, 0);

  stretch.scale.offset = -span->blanking * front->gain;
  ak_sound_read_line (&front->sound, front->lock.sync.finder.input,
      &front->sharp, &stretch, &line->luma);
  ak_droop_restore (
      &front->droop, span, front->gain, front->raster.samples, &line->luma);
}

static void
read_other_channels (AkFront *front, const AkSpan *span, AkLine *line)
{
  const AkInput *input = front->lock.sync.finder.input;
  AkStretch stretch;

  if (input->sampling.connection == AK_CONNECTION_SVIDEO) {
    stretch = clamp_stretch (front, span, 1, 1);
    ak_resample_line (input, &front->sharp, &stretch, &line->subcarrier);
    return;
  }
  for (guint c = 1; c < input->sampling.connection; c++) {
    stretch = clamp_stretch (front, span, c, AK_CHROMA_SPAN / AK_WHITE_SPAN);
    ak_resample (input, &front->half_band, &stretch, AK_CODE_LIMIT,
        c == 1 ? line->chroma.re : line->chroma.im, AK_PLANE_SIZE);
  }
}

static void
update_signal (AkFront *front)
{
  guint health = front->lock.sync.health;
  gboolean had_signal = front->status.signal;

  ak_color_allow (&front->color, ak_front_candidates (front));
  front->status.signal = front->color.norm != AK_NORM_AUTO &&
      health >= (had_signal ? 1 : RECOVERED_HEALTH);
  if (front->status.signal != had_signal)
    AK_DEBUG ("The signal %s at sample %.0f", had_signal ? "ends" : "starts",
        front->lock.sync.edge.value);
}

static gboolean
is_monochrome (const AkFront *front)
{
  return !front->color.identified &&
      sampling_of (front)->connection != AK_CONNECTION_COMPONENT;
}

static void
describe_color (const AkFront *front, AkLine *line)
{
  gboolean killed = is_monochrome (front) &&
      (front->settings->color_killer || !has_subcarrier (front));

  ak_color_describe (
      &front->color, front->settings->acc ? nominal_burst (front) : 0, line);
  line->has_color = line->kind == AK_LINE_PICTURE && !killed;
  line->has_setup = has_ntsc_levels (front) && ak_norm_info (line->norm)->setup;
}

/* Only a composite signal can have come through a tuner. */
static void
look_for_sound (AkFront *front, const AkSpan *span)
{
  AkStretch stretch = stretch_of (front, span, 0);

  if (!span->has_sync || !has_subcarrier (front) ||
      sampling_of (front)->connection != AK_CONNECTION_COMPOSITE)
    return;
  stretch.scale.offset = -span->blanking * front->gain;
  ak_sound_add_tip (
      &front->sound, &front->lock.sync.finder, &front->sharp, &stretch);
}

/* Returns the peak of the picture, in the input's units. */
static gdouble
measure_extremes (AkFront *front, const AkSpan *span)
{
  AkExtremes extremes = ak_extremes_measure (&front->lock.sync.finder, span);

  /* Only home computers lack a porch, and they do not interlace. */
  if (ak_format_is_single_field (front->lock.counter.format))
    ak_porch_add_line (&front->porch, span, &extremes);
  return span->blanking + extremes.peak;
}

/* Settles the blanking level and depth of @span, and sets the gain. */
static void
level_line (AkFront *front, AkSpan *span, gboolean is_picture, gboolean agc)
{
  gboolean has_peak = is_picture && span->has_sync &&
      front->n_lines % AK_EXTREMES_INTERVAL == 0;
  gdouble peak = has_peak ? measure_extremes (front, span) : 0;

  ak_droop_add_line (&front->droop, span);
  ak_droop_correct_depth (&front->droop, span);
  ak_porch_correct (&front->porch, sync_share (front), span);
  front->gain = ak_agc_update (&front->agc, span, sync_share (front), agc);
  if (has_peak)
    ak_agc_add_peak (&front->agc, peak - span->blanking);
}

static void
read_line (AkFront *front, AkLine *line, gboolean agc)
{
  gboolean is_svideo = sampling_of (front)->connection == AK_CONNECTION_SVIDEO;
  AkSpan span = ak_sync_next_line (&front->lock.sync);

  front->n_lines++;
  update_signal (front);
  line->format = front->lock.counter.format;
  line->number = ak_line_counter_push (&front->lock.counter, &span);
  line->position = span.start;
  classify (front, line);
  if (front->status.signal) {
    level_line (front, &span, line->kind == AK_LINE_PICTURE, agc);
    if (front->n_lines % TIP_INTERVAL == 0)
      look_for_sound (front, &span);
    read_first_channel (front, &span, line);
    read_other_channels (front, &span, line);
    if (has_subcarrier (front))
      ak_color_read_line (&front->color, &span,
          is_svideo ? &line->subcarrier : &line->luma,
          line->kind == AK_LINE_PICTURE);
  }
  ak_macrovision_add_line (&front->macrovision, &span,
      line->kind == AK_LINE_DATA,
      front->color.identified && front->color.lock.striped);
  describe_color (front, line);
}

static void
end_field (AkFront *front, gboolean at_once)
{
  gdouble *burst = &front->color.lock.amplitude.value;

  ak_sound_update (&front->sound);
  ak_droop_update (&front->droop);
  front->lock.sync.scans_all = front->droop.share > 0;
  /* ACC's memory of the burst is in codes, so it follows the gain. */
  if (front->settings->agc)
    *burst *= ak_agc_end_field (&front->agc,
        front->color.identified ? *burst / nominal_burst (front) : 0, at_once);
}

static void
end_frame (AkFront *front)
{
  const AkSync *sync = &front->lock.sync;

  ak_macrovision_end_frame (&front->macrovision, &front->status);
  AK_LOG ("Frame ends at sample %.0f: line %.3f samples, sync %.4g deep, noise "
          "%.2g, health %u, burst %.1f codes, %.3f cycles a line",
      sync->edge.value, sync->edge.rate, sync->clamp.depth.value,
      sqrt (ak_clamp_noise_power (&sync->clamp)), sync->health,
      front->color.lock.amplitude.value, front->color.lock.cycles);
}

void
ak_front_read_line (AkFront *front, AkLine *line, AkLine *previous)
{
  read_line (front, line, front->settings->agc);
  if (previous->norm == line->norm)
    previous->cycles = front->color.lock.cycles;

  if (line->number == front->raster.video[0].last ||
      line->number == front->raster.video[1].last)
    end_field (front, FALSE);
  if (line->number == front->raster.lines)
    end_frame (front);
}

static gboolean
can_preview (const AkSync *sync, guint lines)
{
  return lines < AK_PREVIEW_LINES && sync->health > 0 &&
      ak_sync_has_line (sync);
}

/* The first look ahead, at sync alone, finds what must be corrected before gain
 * and colour can be measured. */
static void
preview_faults (AkFront *front)
{
  AkSync sync = front->lock.sync;

  sync.scans_all = TRUE;
  front->droop = (AkDroop){ 0 };
  front->porch = (AkPorch){ 0 };
  front->sound = (AkSound){ 0 };
  for (guint lines = 0; can_preview (&sync, lines); lines++) {
    AkSpan span = ak_sync_next_line (&sync);

    front->gain = AK_WHITE_SPAN * sync_share (front) / span.depth;
    ak_droop_add_line (&front->droop, &span);
    if (lines % FIRST_TIP_INTERVAL == 0)
      look_for_sound (front, &span);
    if (span.has_sync && lines % 2 == 0 &&
        ak_format_is_single_field (front->lock.counter.format))
      measure_extremes (front, &span);
  }
  ak_sound_update (&front->sound);
  ak_droop_update (&front->droop);
  front->droop.previous.has_sync = FALSE;
  front->lock.sync.clamp.depth = sync.clamp.depth;
}

/* The second reads whole lines, for gain and colour, and then goes back. */
static void
preview_lines (AkFront *front)
{
  AkLock start = front->lock;
  gboolean agc = front->settings->agc || front->agc.white == 0;
  guint lines = 0;

  ak_agc_restart (&front->agc);
  for (; can_preview (&front->lock.sync, lines); lines++)
    read_line (front, &front->previewed, agc);
  end_field (front, TRUE);

  start.sync.clamp.depth = front->lock.sync.clamp.depth;
  front->lock = start;
  front->droop.previous.has_sync = FALSE;
  front->macrovision = (AkMacrovision){ 0 };
  ak_color_rewind (&front->color, lines);
}

void
ak_front_start (AkFront *front, const AkLock *lock)
{
  gdouble period = lock->sync.finder.period;

  front->lock = *lock;
  front->lock.sync.finder.filter = &front->smooth;
  front->raster = ak_format_raster (lock->counter.format);
  front->n_lines = 0;
  ak_resample_design_smooth (&front->smooth, period);
  ak_resample_design_sharp (&front->sharp, period / front->raster.samples);
  if (sampling_of (front)->connection == AK_CONNECTION_COMPONENT)
    ak_resample_design_sharp (
        &front->half_band, 2 * period / front->raster.samples);

  ak_color_restart (
      &front->color, front->raster.scan, sampling_of (front)->rate);
  preview_faults (front);
  preview_lines (front);
  update_signal (front);
}

gboolean
ak_front_confirm (AkFront *front, const AkLock *lock)
{
  const AkSync *sync = &front->lock.sync;
  AkLineCounter *counter = &front->lock.counter;

  if (!front->status.signal || ak_sync_is_doubtful (sync) ||
      lock->sync.finder.polarity != sync->finder.polarity ||
      fabs (lock->sync.edge.value - sync->edge.value) > sync->edge.rate / 50 ||
      lock->counter.format.scan != counter->format.scan ||
      lock->counter.format.lines != counter->format.lines ||
      lock->counter.line != counter->line)
    return FALSE;
  *counter = lock->counter;
  return TRUE;
}

gboolean
ak_front_is_doubtful (const AkFront *front)
{
  return !front->status.signal || ak_sync_is_doubtful (&front->lock.sync) ||
      !ak_line_counter_is_locked (&front->lock.counter);
}

AkStatus
ak_front_get_status (const AkFront *front)
{
  AkStatus status = front->status;
  gdouble volt;

  if (!status.signal)
    return (AkStatus){ .clock_mode = AK_CLOCK_FIXED };

  /* At 0 dB, sync to white spans half the range of the sample format. */
  volt = AK_WHITE_SPAN * (1 + sync_share (front)) / front->gain;
  status.gain = 20 * log10 (front->lock.sync.finder.input->half_range / volt);
  status.norm = front->color.norm;
  status.monochrome = is_monochrome (front);
  status.peak_agc = ak_agc_follows_peak (&front->agc);
  status.vertical_lock = ak_line_counter_is_locked (&front->lock.counter);
  status.interlaced = front->raster.n_fields == 2;
  status.clock_mode = AK_CLOCK_LINE_LOCKED;
  return status;
}
