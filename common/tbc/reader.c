/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cuts the bytes into fields, and pairs the fields into frames.
 *
 * Fields lie at a fixed step from an origin, which is 0 unless the file was cut
 * at the front or has lost bytes. A frame is a first field and the second field
 * after it. The programs sometimes write two fields of a kind in a row, where
 * the source skipped, and the one without a partner is left out. Each pairing
 * looks only at the next few fields, so a seek finds the same frames. */

#include "common/tbc/reader.h"

#include "common/cvbs/samples.h"
#include "common/log/log.h"
#include "common/tbc/source.h"

#define AK_LOG_CATEGORY "tbcdec"

#define MAX_FRAME_SAMPLES (2 * AK_TBC_MAX_FIELD_SIZE / AK_TBC_SAMPLE_SIZE)

/* Field sync that is out of place in this many frames in a row is reported. */
#define MISPLACED_FRAMES 2

/* A chroma file's mean is within this of the middle of the range. */
#define CHROMA_OFFSET 64

typedef enum
{
  STEP_WAIT, /* for more bytes */
  STEP_AGAIN, /* bytes were dropped */
  STEP_FRAME, /* the bytes start with a frame */
} Step;

struct AkTbcReader
{
  AkTbcSource source;
  AkTbcLayout layout; /* without a system until it is known */
  gint64 origin; /* less than a field */
  gboolean has_lost_origin;
  gboolean resembles_chroma; /* the bytes in which no video was found */

  GByteArray *bytes;
  gsize n_used; /* of those bytes */
  gint64 offset; /* of the first byte that is not used */
  gboolean is_finished, is_end_of_file;
  gboolean has_frames; /* since the last seek */
  gint64 misplaced_origin; /* as the last frame's field sync had it */
  guint n_misplaced; /* frames in a row */

  AkTbcFrame frame;
  gint16 *luma, *chroma; /* with margins */
  guint16 *staged; /* a frame as it is in a file, but aligned */
};

AkTbcReader *
ak_tbc_reader_new (AkTbcMetadata *metadata, FILE *chroma)
{
  AkTbcReader *reader = g_new0 (AkTbcReader, 1);
  gsize count = MAX_FRAME_SAMPLES + AK_TBC_MARGIN + AK_TBC_MARGIN;

  reader->source = (AkTbcSource){ metadata, chroma };
  reader->bytes = g_byte_array_new ();
  reader->luma = g_new0 (gint16, count);
  reader->chroma = chroma ? g_new0 (gint16, count) : NULL;
  reader->staged = g_new (guint16, MAX_FRAME_SAMPLES);
  reader->frame =
      (AkTbcFrame){ &reader->layout, 0, reader->luma + AK_TBC_MARGIN,
        chroma ? reader->chroma + AK_TBC_MARGIN : NULL };
  return reader;
}

static void
clear_fields (AkTbcFrame *frame)
{
  ak_tbc_field_info_clear (&frame->fields[0]);
  ak_tbc_field_info_clear (&frame->fields[1]);
}

void
ak_tbc_reader_free (AkTbcReader *reader)
{
  ak_tbc_source_clear (&reader->source);
  clear_fields (&reader->frame);
  g_byte_array_unref (reader->bytes);
  g_free (reader->luma);
  g_free (reader->chroma);
  g_free (reader->staged);
  g_free (reader);
}

void
ak_tbc_reader_seek (AkTbcReader *reader, gint64 offset)
{
  g_byte_array_set_size (reader->bytes, 0);
  reader->n_used = 0;
  reader->offset = offset;
  reader->is_finished = reader->is_end_of_file = reader->has_frames = FALSE;
  reader->n_misplaced = 0;
}

void
ak_tbc_reader_seek_blindly (AkTbcReader *reader, gint64 offset)
{
  ak_tbc_reader_seek (reader, offset);
  reader->has_lost_origin = reader->layout.system != NULL;
}

void
ak_tbc_reader_push (AkTbcReader *reader, const guint8 *data, gsize size)
{
  g_byte_array_remove_range (reader->bytes, 0, reader->n_used);
  reader->n_used = 0;
  g_byte_array_append (reader->bytes, data, size);
}

void
ak_tbc_reader_finish (AkTbcReader *reader, gboolean is_end_of_file)
{
  reader->is_finished = TRUE;
  reader->is_end_of_file = is_end_of_file;
}

static const guint8 *
held_bytes (const AkTbcReader *reader)
{
  return reader->bytes->data + reader->n_used;
}

static gint64
held_size (const AkTbcReader *reader)
{
  return (gint64) (reader->bytes->len - reader->n_used);
}

/* Whether @size bytes are held, or all that there will be. */
static gboolean
can_look_ahead (const AkTbcReader *reader, gint64 size)
{
  return held_size (reader) >= size || reader->is_finished;
}

static Step
drop (AkTbcReader *reader, gint64 size)
{
  size = MIN (size, held_size (reader));
  reader->n_used += size;
  reader->offset += size;
  return size > 0 ? STEP_AGAIN : STEP_WAIT;
}

static gboolean
probe_held (const AkTbcReader *reader, AkTbcProbe *probe)
{
  return ak_tbc_probe (held_bytes (reader),
      MIN ((gsize) held_size (reader), AK_TBC_PROBE_SIZE), probe);
}

static gint64
origin_of (const AkTbcReader *reader, const AkTbcProbe *probe)
{
  return (reader->offset + probe->start) % ak_tbc_field_size (probe->system);
}

static gboolean
is_whole_rows (const AkTbcSystem *system, gint64 size)
{
  return size % ((gint64) system->width * AK_TBC_SAMPLE_SIZE) == 0;
}

/* A subcarrier alone stays near the middle of the range, and averages to it. */
static gboolean
resembles_chroma (const guint8 *data, gint64 size)
{
  gint64 count = size / AK_TBC_SAMPLE_SIZE, sum = 0, n_near = 0;

  for (gint64 i = 0; i < count; i++, data += AK_TBC_SAMPLE_SIZE) {
    gint level = (data[0] | data[1] << 8) + G_MININT16;

    sum += level;
    n_near += ABS (level) < G_MAXINT16 / 2;
  }
  return ABS (sum) < CHROMA_OFFSET * count && n_near > count - count / 16;
}

static void
take_layout (AkTbcReader *reader, const AkTbcProbe *probe)
{
  AkTbcSource *source = &reader->source;

  reader->layout = ak_tbc_source_make_layout (source, probe);
  reader->origin = probe ? origin_of (reader, probe) : 0;
  /* Where the programs fail to track a tape, field sync is in the wrong row. */
  if (ak_tbc_source_count_fields (source) > 0 &&
      is_whole_rows (reader->layout.system, reader->origin))
    reader->origin = 0;
  if (reader->origin > 0)
    ak_tbc_source_warn (source, AK_TBC_FAULT_START,
        "The file starts inside a field, so its first %" G_GINT64_FORMAT
        " bytes are skipped%s.",
        reader->origin,
        source->metadata ? ", and the JSON file's list of fields is ignored"
                         : "");
}

/* Without sync, only the metadata can tell the layout. Failing that, the search
 * goes on further into the file. */
static Step
find_layout (AkTbcReader *reader)
{
  AkTbcProbe probe;

  if (!can_look_ahead (reader, AK_TBC_PROBE_SIZE) || held_size (reader) == 0)
    return STEP_WAIT;
  if (probe_held (reader, &probe)) {
    take_layout (reader, &probe);
    return STEP_AGAIN;
  }
  reader->resembles_chroma =
      resembles_chroma (held_bytes (reader), held_size (reader));
  if (reader->resembles_chroma || !ak_tbc_source_get_system (&reader->source))
    return drop (reader, AK_TBC_PROBE_SIZE / 2);
  take_layout (reader, NULL);
  return STEP_AGAIN;
}

static Step
find_origin (AkTbcReader *reader)
{
  AkTbcProbe probe;

  if (!can_look_ahead (reader, AK_TBC_PROBE_SIZE))
    return STEP_WAIT;
  if (probe_held (reader, &probe) && probe.system == reader->layout.system)
    reader->origin = origin_of (reader, &probe);
  reader->has_lost_origin = FALSE;
  return STEP_AGAIN;
}

/* What the field sync says of the held field at @index. */
static AkTbcParity
read_parity (const AkTbcReader *reader, gint index)
{
  const AkTbcLayout *layout = &reader->layout;
  gint64 start =
      MIN (index * ak_tbc_field_size (layout->system), held_size (reader));

  return ak_tbc_probe_parity (layout->system, held_bytes (reader) + start,
      held_size (reader) - start, (layout->sync_tip + layout->blanking) / 2);
}

/* For a frame without field sync in its place. If the rows have moved sideways,
 * bytes were lost or added. A move by whole rows may be a badly tracked tape,
 * so it is followed only if it lasts and no list of fields speaks against it.
 */
static gboolean
follow_slip (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gboolean has_lasted;
  AkTbcProbe probe;
  gint64 origin;

  if (!probe_held (reader, &probe) || probe.system != system)
    return FALSE;
  origin = origin_of (reader, &probe);
  if (origin == reader->origin)
    return FALSE;
  has_lasted = reader->n_misplaced > 0 && origin == reader->misplaced_origin;
  reader->misplaced_origin = origin;
  reader->n_misplaced++;
  if (is_whole_rows (system, origin - reader->origin) &&
      (!has_lasted || ak_tbc_source_count_fields (&reader->source) > 0))
    return FALSE;

  AK_DEBUG ("Fields lie from byte %" G_GINT64_FORMAT " on",
      reader->offset + probe.start);
  ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_SLIP,
      "Bytes are missing or added before byte %" G_GINT64_FORMAT
      ". Decoding goes on at the next whole frame.",
      reader->offset + probe.start);
  reader->origin = origin;
  reader->layout.edge = probe.edge;
  reader->n_misplaced = 0;
  return TRUE;
}

static void
check_field_sync (AkTbcReader *reader)
{
  if (reader->n_misplaced >= MISPLACED_FRAMES)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_FIELD_SYNC,
        "Field sync is out of place at byte %" G_GINT64_FORMAT ". If this is a "
        "plain capture and no .tbc file, decode it with cvbsdec.",
        reader->offset);
}

/* Pairs by field sync alone, where it is not plain. If every field is of one
 * kind, as from a games console, they pair up as they come. */
static Step
pair_unlisted (AkTbcReader *reader, const AkTbcParity seen[2])
{
  gint64 size = ak_tbc_field_size (reader->layout.system);
  AkTbcParity third;

  if (seen[0] != seen[1])
    return seen[0] == AK_TBC_FIRST_FIELD || seen[1] == AK_TBC_SECOND_FIELD
        ? STEP_FRAME
        : STEP_AGAIN;
  if (seen[0] == AK_TBC_PARITY_UNKNOWN)
    return STEP_FRAME;
  if (!can_look_ahead (reader, 3 * size))
    return STEP_WAIT;
  third = read_parity (reader, 2);
  return third != AK_TBC_PARITY_UNKNOWN && third != seen[0] ? STEP_AGAIN
                                                            : STEP_FRAME;
}

/* Whether the two held fields are a frame. Field sync decides if it shows one
 * field of each kind, and otherwise the metadata does. */
static Step
pair (AkTbcReader *reader, const AkTbcParity seen[2])
{
  const AkTbcFieldInfo *listed = reader->frame.fields;
  gboolean is_plain = seen[0] != seen[1] && seen[0] != AK_TBC_PARITY_UNKNOWN &&
      seen[1] != AK_TBC_PARITY_UNKNOWN;

  if (listed[0].parity == AK_TBC_PARITY_UNKNOWN ||
      listed[1].parity == AK_TBC_PARITY_UNKNOWN)
    return pair_unlisted (reader, seen);
  if (!is_plain)
    return listed[0].parity == AK_TBC_FIRST_FIELD &&
            listed[1].parity == AK_TBC_SECOND_FIELD
        ? STEP_FRAME
        : STEP_AGAIN;
  if (listed[0].parity != seen[0] || listed[1].parity != seen[1])
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_FIELD_ORDER,
        "The JSON file's isFirstField contradicts the field sync at field "
        "%" G_GINT64_FORMAT ". The field sync is followed.",
        reader->offset / ak_tbc_field_size (reader->layout.system) + 1);
  return pair_unlisted (reader, seen);
}

static void
read_entries (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;

  clear_fields (&reader->frame);
  for (gint i = 0; i < 2; i++)
    reader->frame.fields[i] = ak_tbc_source_read_field (&reader->source, system,
        reader->offset + i * ak_tbc_field_size (system));
}

static Step
drop_lone_field (AkTbcReader *reader)
{
  gint64 size = ak_tbc_field_size (reader->layout.system);

  AK_DEBUG (
      "Field %" G_GINT64_FORMAT " has no partner", reader->offset / size + 1);
  if (reader->has_frames)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_LONE_FIELD,
        "Field %" G_GINT64_FORMAT " has no partner to make a frame with. Such "
        "fields are left out.",
        reader->offset / size + 1);
  return drop (reader, size);
}

/* The last frame of a file can do without its spare row. */
static gboolean
holds_frame (const AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 spare = reader->is_finished ? system->width * AK_TBC_SAMPLE_SIZE : 0;

  return held_size (reader) >= 2 * ak_tbc_field_size (system) - spare;
}

static Step
find_frame (AkTbcReader *reader)
{
  gint64 size = ak_tbc_field_size (reader->layout.system);
  gint64 into_field = (reader->offset + size - reader->origin) % size;
  AkTbcParity seen[2];
  Step step;

  if (reader->has_lost_origin)
    return find_origin (reader);
  if (into_field > 0)
    return drop (reader, size - into_field);
  if (!holds_frame (reader))
    return STEP_WAIT;
  seen[0] = read_parity (reader, 0);
  seen[1] = read_parity (reader, 1);
  if (seen[0] != AK_TBC_PARITY_UNKNOWN || seen[1] != AK_TBC_PARITY_UNKNOWN)
    reader->n_misplaced = 0;
  else if (follow_slip (reader))
    return STEP_AGAIN;
  check_field_sync (reader);
  read_entries (reader);
  step = pair (reader, seen);
  return step == STEP_AGAIN ? drop_lone_field (reader) : step;
}

/* The margins repeat the first and the last sample. */
static void
convert_staged (const AkTbcReader *reader, gint16 *padded, gsize count)
{
  gint16 *samples = padded + AK_TBC_MARGIN;

  ak_sample_info (AK_SAMPLE_U16LE)
      ->convert (samples, reader->staged, (gint) count);
  for (gsize i = 0; i < AK_TBC_MARGIN; i++) {
    padded[i] = samples[0];
    samples[count + i] = samples[count - 1];
  }
}

static void
load_frame (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 field_size = ak_tbc_field_size (system);
  gint64 size = MIN (2 * field_size, held_size (reader));
  const guint8 *staged = (const guint8 *) reader->staged;
  gsize count = size / AK_TBC_SAMPLE_SIZE;

  reader->frame.offset = reader->offset;
  memcpy (reader->staged, held_bytes (reader), size);
  reader->frame.fields[0].is_padding |= ak_tbc_probe_is_flat (system, staged);
  reader->frame.fields[1].is_padding |= size == 2 * field_size &&
      ak_tbc_probe_is_flat (system, staged + field_size);
  convert_staged (reader, reader->luma, count);
  if (reader->chroma) {
    ak_tbc_source_read_chroma (
        &reader->source, reader->offset, reader->staged, count);
    convert_staged (reader, reader->chroma, count);
  }
  reader->has_frames = TRUE;
  drop (reader, size);
}

static void
check_end (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;

  ak_tbc_source_check_end (&reader->source, system, reader->origin,
      reader->offset + held_size (reader));
  /* The programs stop at any field, and then list it too. */
  if (held_size (reader) == ak_tbc_field_size (system) &&
      ak_tbc_source_count_fields (&reader->source) == 0)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_END,
        "The file ends in the middle of a frame. Every whole frame was "
        "decoded.");
}

const AkTbcFrame *
ak_tbc_reader_next (AkTbcReader *reader)
{
  Step step;

  do
    step = reader->layout.system ? find_frame (reader) : find_layout (reader);
  while (step == STEP_AGAIN);
  if (step == STEP_FRAME) {
    load_frame (reader);
    return &reader->frame;
  }
  if (reader->is_end_of_file && reader->layout.system && reader->has_frames)
    check_end (reader);
  return NULL;
}

gchar *
ak_tbc_reader_take_warning (AkTbcReader *reader)
{
  return g_queue_pop_head (&reader->source.warnings);
}

gchar *
ak_tbc_reader_explain_no_frames (const AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 size = reader->offset + held_size (reader);

  if (system)
    return g_strdup_printf ("Its %" G_GINT64_FORMAT " bytes hold no first "
                            "field with a second one after it. A frame of %s "
                            "takes %" G_GINT64_FORMAT " bytes",
        size, system->name, 2 * ak_tbc_field_size (system));
  if (size < AK_TBC_SHORT_PROBE_SIZE)
    return g_strdup_printf ("It has only %" G_GINT64_FORMAT " bytes", size);
  if (reader->resembles_chroma)
    return g_strdup ("It looks like a tape's chroma file. Open the luma file, "
                     "NAME.tbc, and NAME_chroma.tbc is read with it");
  return g_strdup ("It has no sync pulses where a .tbc file of NTSC, PAL or "
                   "PAL-M has them. Unpack a compressed file first, and decode "
                   "a plain capture with cvbsdec");
}
