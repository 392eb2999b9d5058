/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The front end. */

#include "common/cvbs/front.h"

#include <math.h>

#define REHEARSED_LINES 300
#define PORCH_POINTS 16

/* The signal is back when this many more lines have had sync than not. */
#define RECOVERED_HEALTH 8

/* WSS shares the top line of a 625-line picture, up to 42.5 µs. */
#define WSS_WIDTH 442

void
ak_front_init (AkFront *front, const AkSettings *settings)
{
  front->settings = settings;
  ak_color_init (&front->color);
}

guint
ak_front_candidates (const AkFront *front)
{
  return ak_norms_allowed (front->settings->norm, front->settings->candidates);
}

static const AkSampling *
sampling_of (const AkFront *front)
{
  return &front->lock.sync.input->sampling;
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
    { front->gain * front->lock.sync.polarity } };
}

static void
read_samples (const AkFront *front, AkStretch stretch, AkSamples *samples)
{
  ak_resample_line (front->lock.sync.input, &front->sharp, &stretch, samples);
}

/* A channel without sync, less the level of its back porch. */
static AkStretch
clamp_stretch (
    AkFront *front, const AkSpan *span, guint channel, gdouble extra_gain)
{
  const AkSync *sync = &front->lock.sync;
  AkFlywheel *blanking = &front->chroma_blanking[channel - 1];
  AkStretch stretch = stretch_of (front, span, channel);
  AkStretch porch = { channel, stretch.position + 4 * stretch.step,
    stretch.step, { 1 } };
  gfloat points[PORCH_POINTS];
  gdouble early, late;

  ak_resample (
      sync->input, sync->filter, &porch, G_MAXFLOAT, points, PORCH_POINTS);
  early = ak_mean_of (points, PORCH_POINTS / 2);
  late = ak_mean_of (points + PORCH_POINTS / 2, PORCH_POINTS / 2);
  ak_flywheel_advance (blanking);
  ak_flywheel_correct (blanking, (early + late) / 2 - blanking->value,
      (early - late) * (early - late) / 4);

  stretch.scale.gain *= extra_gain;
  stretch.scale.offset = -blanking->value * stretch.scale.gain;
  return stretch;
}

static void
read_channels (AkFront *front, const AkSpan *span, AkLine *line)
{
  AkConnection connection = sampling_of (front)->connection;
  AkStretch stretch = stretch_of (front, span, 0);

  stretch.scale.offset = -span->blanking * front->gain;
  read_samples (front, stretch, &line->luma);
  if (connection == AK_CONNECTION_SVIDEO)
    read_samples (front, clamp_stretch (front, span, 1, 1), &line->subcarrier);
  for (guint c = 1; connection == AK_CONNECTION_COMPONENT && c < 3; c++) {
    stretch = clamp_stretch (front, span, c, AK_CHROMA_SPAN / AK_WHITE_SPAN);
    ak_resample (front->lock.sync.input, &front->half_band, &stretch,
        AK_CODE_LIMIT, c == 1 ? line->chroma.re : line->chroma.im,
        AK_PLANE_SIZE);
  }
}

static void
update_signal (AkFront *front)
{
  guint health = front->lock.sync.health;

  ak_color_allow (&front->color, ak_front_candidates (front));
  front->status.signal = front->color.norm != AK_NORM_AUTO &&
      health >= (front->status.signal ? 1 : RECOVERED_HEALTH);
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

  /* From peak to peak, the burst is as high as sync is deep. */
  ak_color_describe (&front->color,
      front->settings->acc ? AK_WHITE_SPAN * sync_share (front) / 2 : 0, line);
  line->has_color = line->kind == AK_LINE_PICTURE && !killed;
  line->has_setup = has_ntsc_levels (front) && ak_norm_info (line->norm)->setup;
}

static void
read_line (AkFront *front, AkLine *line, gboolean agc)
{
  gboolean is_svideo = sampling_of (front)->connection == AK_CONNECTION_SVIDEO;
  AkSpan span = ak_sync_next_line (&front->lock.sync);

  update_signal (front);
  line->format = front->lock.counter.format;
  line->number = ak_line_counter_push (&front->lock.counter, &span);
  line->position = span.start;
  classify (front, line);
  if (front->status.signal) {
    front->gain = ak_agc_update (&front->agc, &span, sync_share (front),
        line->kind == AK_LINE_PICTURE, agc);
    read_channels (front, &span, line);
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

/* ACC's memory of the burst is in codes, so it follows the gain. */
static void
end_field (AkFront *front, gboolean at_once)
{
  if (front->settings->agc)
    front->color.lock.amplitude.value *=
        ak_agc_end_field (&front->agc, at_once);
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
    ak_macrovision_end_frame (&front->macrovision, &front->status);
}

static void
rehearse (AkFront *front)
{
  AkLock start = front->lock;
  gboolean agc = front->settings->agc || front->agc.white == 0;
  guint lines = 0;

  ak_agc_restart (&front->agc);
  for (; lines < REHEARSED_LINES && ak_sync_has_line (&front->lock.sync) &&
       front->lock.sync.health > 0;
       lines++)
    read_line (front, &front->rehearsed, agc);
  end_field (front, TRUE);

  start.sync.clamp.depth = front->lock.sync.clamp.depth;
  front->lock = start;
  front->macrovision = (AkMacrovision){ 0 };
  ak_color_rewind (&front->color, lines);
}

void
ak_front_start (AkFront *front, const AkLock *lock)
{
  gdouble period = lock->sync.period;

  front->lock = *lock;
  front->lock.sync.filter = &front->smooth;
  front->raster = ak_format_raster (lock->counter.format);
  ak_resample_design_smooth (&front->smooth, period);
  ak_resample_design_sharp (&front->sharp, period / front->raster.samples);
  if (sampling_of (front)->connection == AK_CONNECTION_COMPONENT)
    ak_resample_design_sharp (
        &front->half_band, 2 * period / front->raster.samples);

  ak_color_restart (
      &front->color, front->raster.scan, sampling_of (front)->rate);
  rehearse (front);
  update_signal (front);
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
  status.gain = 20 *
      log10 (ak_sample_info (sampling_of (front)->format)->half_range / volt);
  status.norm = front->color.norm;
  status.monochrome = is_monochrome (front);
  status.peak_agc = ak_agc_follows_peak (&front->agc);
  status.vertical_lock = ak_line_counter_is_locked (&front->lock.counter);
  status.interlaced = front->raster.n_fields == 2;
  status.clock_mode = AK_CLOCK_LINE_LOCKED;
  return status;
}
