/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Feeds the file to the software decoder, a frame's worth at a time. */

#include "common/sim/recording.h"

#include "common/bus/node.h"
#include "common/cvbs/input.h"
#include "common/sim/controls.h"
#include "common/sim/gather.h"
#include "common/vbi/slicer.h"

#include <sys/stat.h>

#define BLOCK_SIZE (64 << 10)
/* After this many samples without a frame, one goes out with no signal. */
#define NO_SIGNAL_SAMPLES \
  (AK_INPUT_LOOKAHEAD + 2 * AK_MAX_LINES * AK_MAX_PERIOD)

typedef struct
{
  AkSimSignal signal;
  gchar *path;
  gint fd;
  AkSampling sampling;
  gboolean capturing;

  AkCvbsDecoder *decoder;
  off_t offset;
  gboolean finished, has_given_frame;
  GQueue frames; /* of AkSimFrame: they come in a burst while it locks */
  AkSimGather gather;
  guint8 block[BLOCK_SIZE];
} Recording;

static const AkNodeKind kind = { "signal file",
  "Set simulate-signal to a regular file of ADC samples" };

static void
queue_frame (Recording *self)
{
  AkSimFrame *frame = g_memdup2 (&self->gather.frame, sizeof *frame);

  frame->status = ak_cvbs_decoder_get_status (self->decoder);
  g_queue_push_tail (&self->frames, frame);
  self->has_given_frame = TRUE;
}

static void
take_line (const AkCvbsLine *line, gpointer data)
{
  Recording *self = data;

  if (ak_sim_gather_add (&self->gather, line))
    queue_frame (self);
}

static void
stop_decoder (Recording *self)
{
  g_clear_pointer (&self->decoder, ak_cvbs_decoder_free);
  g_queue_clear_full (&self->frames, g_free);
}

static void
start_decoder (Recording *self, const AkSimTuning *tuning, off_t offset)
{
  stop_decoder (self);
  self->sampling.connection = tuning->pins.n_pins;
  self->decoder = ak_cvbs_decoder_new (&self->sampling, take_line, self);
  self->offset = offset - offset % (off_t) ak_sampling_stride (&self->sampling);
  self->finished = self->has_given_frame = FALSE;
  self->capturing = tuning->capturing;
  ak_sim_gather_init (&self->gather);
}

static gboolean
has_ended (Recording *self)
{
  return self->finished && g_queue_is_empty (&self->frames);
}

/* Part of a frame counts only when the file holds nothing more. */
static void
finish (Recording *self)
{
  ak_cvbs_decoder_finish (self->decoder);
  if (!self->has_given_frame && self->gather.has_lines)
    queue_frame (self);
  self->finished = TRUE;
}

static gboolean
decode (Recording *self, GError **error)
{
  off_t limit =
      self->offset + NO_SIGNAL_SAMPLES * ak_sampling_stride (&self->sampling);

  while (!self->finished && g_queue_is_empty (&self->frames) &&
      self->offset < limit) {
    gssize size = pread (self->fd, self->block, BLOCK_SIZE, self->offset);

    if (size < 0) {
      g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
          "Cannot read the %s %s: %s", kind.name, self->path,
          g_strerror (errno));
      return FALSE;
    }
    self->offset += size;
    if (size)
      ak_cvbs_decoder_push (self->decoder, self->block, size);
    else
      finish (self);
  }
  return TRUE;
}

static void
explain_end (Recording *self, GError **error)
{
  g_autofree gchar *cause = ak_cvbs_decoder_explain_no_signal (self->decoder);

  if (cause)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
        "No video in %s. %s. Here simulate-sample-format gives the format, "
        "and the pins of input the connection",
        self->path, cause);
}

static void
slice_words (AkSimFrame *frame)
{
  guint n_slots;
  const AkVbiSlot *slots = ak_vbi_slots (frame->scan, &n_slots);

  for (const AkVbiSlot *slot = slots; slot < slots + n_slots; slot++) {
    guint8 luma[AK_WIDTH];

    for (guint x = 0; x < AK_WIDTH; x++)
      luma[x] = frame->lines[slot->line - 1][2 * x + 1];
    ak_vbi_slice_line (frame->scan, slot->line, luma, &frame->words);
  }
}

/* Shows @decoded as far as a chip with @tuning can lock to it. */
static void
present (
    const AkSimFrame *decoded, const AkSimTuning *tuning, AkSimFrame *frame)
{
  AkStatus *status = &frame->status;
  AkScan own_scan = frame->scan;

  if (!decoded->status.signal)
    return;
  *frame = *decoded;
  frame->has_setup = tuning->pins.n_pins != AK_COMPONENT_PINS &&
      ak_norm_info (status->norm)->setup;
  status->monochrome &= tuning->color_killer;
  if (ak_sim_tuning_allows (tuning, decoded->scan)) {
    slice_words (frame);
  } else {
    frame->scan = own_scan;
    status->vertical_lock = FALSE;
  }
  if (!status->vertical_lock)
    status->norm = AK_NORM_AUTO;
}

static gboolean
next_frame (AkSimSignal *signal, const AkSimTuning *tuning, AkSimFrame *frame,
    GError **error)
{
  Recording *self = (Recording *) signal;
  g_autofree AkSimFrame *decoded = NULL;

  if (!self->decoder || (!self->capturing && tuning->capturing))
    start_decoder (self, tuning, 0);
  else if (tuning->pins.n_pins != self->sampling.connection)
    start_decoder (self, tuning, self->offset);

  ak_sim_configure_decoder (self->decoder, tuning);
  if (!decode (self, error))
    return FALSE;
  if (has_ended (self) && !tuning->capturing) {
    start_decoder (self, tuning, 0);
    ak_sim_configure_decoder (self->decoder, tuning);
    if (!decode (self, error))
      return FALSE;
  }
  if (has_ended (self) && tuning->capturing) {
    explain_end (self, error);
    return FALSE;
  }
  decoded = g_queue_pop_head (&self->frames);
  if (decoded)
    present (decoded, tuning, frame);
  return TRUE;
}

static void
free_recording (AkSimSignal *signal)
{
  Recording *self = (Recording *) signal;

  stop_decoder (self);
  close (self->fd);
  g_free (self->path);
  g_free (self);
}

AkSimSignal *
ak_sim_recording_new (const gchar *path, AkSampleFormat format, GError **error)
{
  gint fd = ak_node_open (&kind, path, O_RDONLY, error);
  struct stat status = { 0 };
  Recording *self;

  if (fd < 0)
    return NULL;
  fstat (fd, &status);
  if (!S_ISREG (status.st_mode)) {
    ak_node_set_error (error, &kind, path, ENOTTY);
    close (fd);
    return NULL;
  }
  self = g_new0 (Recording, 1);
  self->signal = (AkSimSignal){ next_frame, free_recording };
  self->path = g_strdup (path);
  self->fd = fd;
  self->sampling.format = format;
  return &self->signal;
}
