/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Cuts the bytes into frames. The grid says where the fields lie, and the
 * pairing which of them belong together. */

#include "common/tbc/reader.h"

#include "common/cvbs/samples.h"
#include "common/log/log.h"
#include "common/tbc/grid.h"
#include "common/tbc/leader.h"
#include "common/tbc/pairing.h"

#define AK_LOG_CATEGORY "tbcdec"

#define MAX_FRAME_SAMPLES (2 * AK_TBC_MAX_FIELD_SIZE / AK_TBC_SAMPLE_SIZE)

/* Field sync that is out of place in this many frames in a row is reported. */
#define MISPLACED_FRAMES 2

typedef enum
{
  STEP_WAIT, /* for more bytes */
  STEP_AGAIN, /* bytes were dropped */
  STEP_FRAME, /* the bytes start with a frame */
  STEP_LEADER, /* a frame of the leader is due */
} Step;

struct AkTbcReader
{
  AkTbcSource source;
  AkTbcLayout layout; /* without a system until it is known */
  AkTbcGrid grid;
  gint64 file_size; /* or 0 */
  gboolean chroma_has_file_size;
  gboolean has_lost_origin;
  AkTbcLeader leader;

  AkTbcWindow window;
  gint64 awaited; /* bytes that the window needs for the next step */
  gint64 settled; /* the offset before which no frame is looked for again */
  gboolean is_end_of_file;
  gboolean has_frames; /* since the last seek */
  gboolean follows_frame; /* with no seek or lost bytes in between */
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
  reader->window.bytes = g_byte_array_new ();
  reader->luma = g_new0 (gint16, count);
  reader->chroma = chroma ? g_new0 (gint16, count) : NULL;
  reader->staged = g_new (guint16, MAX_FRAME_SAMPLES);
  reader->frame =
      (AkTbcFrame){ &reader->layout, .luma = reader->luma + AK_TBC_MARGIN,
        .chroma = chroma ? reader->chroma + AK_TBC_MARGIN : NULL };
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
  g_byte_array_unref (reader->window.bytes);
  g_free (reader->luma);
  g_free (reader->chroma);
  g_free (reader->staged);
  g_free (reader);
}

void
ak_tbc_reader_set_file_size (AkTbcReader *reader, gint64 size)
{
  reader->file_size = size;
  reader->chroma_has_file_size =
      ak_tbc_source_chroma_has_size (&reader->source, size);
}

void
ak_tbc_reader_seek (AkTbcReader *reader, gint64 offset)
{
  ak_tbc_window_reset (&reader->window, offset);
  reader->leader = (AkTbcLeader){ offset, offset };
  reader->awaited = 0;
  reader->settled = offset;
  reader->is_end_of_file = reader->has_frames = reader->follows_frame = FALSE;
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
  ak_tbc_window_push (&reader->window, data, size);
}

void
ak_tbc_reader_finish (AkTbcReader *reader, gboolean is_end_of_file)
{
  reader->window.is_finished = TRUE;
  reader->is_end_of_file = is_end_of_file;
}

static const guint8 *
held_bytes (const AkTbcReader *reader)
{
  return ak_tbc_window_data (&reader->window);
}

static gint64
held_size (const AkTbcReader *reader)
{
  return ak_tbc_window_size (&reader->window);
}

static Step
drop (AkTbcReader *reader, gint64 size)
{
  size = MIN (size, held_size (reader));
  ak_tbc_window_move (&reader->window, size);
  return size > 0 ? STEP_AGAIN : STEP_WAIT;
}

static Step
await_fields (AkTbcReader *reader, gint count)
{
  reader->awaited = count * ak_tbc_field_size (reader->layout.system);
  return STEP_WAIT;
}

static void
take_layout (AkTbcReader *reader, const AkTbcProbe *probe)
{
  AkTbcSource *source = &reader->source;
  gint64 n_listed;

  reader->layout = ak_tbc_source_make_layout (source, probe);
  n_listed = ak_tbc_source_count_fields (source);
  reader->grid = ak_tbc_grid_make (
      &reader->layout, probe, reader->window.offset, n_listed > 0);
  reader->grid.is_file_whole = n_listed > 0 &&
      reader->file_size == n_listed * ak_tbc_field_size (reader->layout.system);
  if (reader->grid.origin > 0)
    ak_tbc_source_warn (source, AK_TBC_FAULT_START,
        "The file starts inside a field, so its first %" G_GINT64_FORMAT
        " bytes are skipped%s.",
        reader->grid.origin,
        source->metadata ? ", and the JSON file's list of fields is ignored"
                         : "");
}

static void
close_leader (AkTbcReader *reader, const AkTbcProbe *probe)
{
  ak_tbc_leader_close (
      &reader->leader, &reader->window, reader->layout.system, probe);
  reader->settled = reader->window.offset;
  if (reader->leader.has_content)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_LEADER,
        "No whole frame with sync comes before byte %" G_GINT64_FORMAT
        ". That part gets the no-signal picture.",
        reader->window.offset);
}

/* Without sync, only the metadata can tell the layout. Failing that, the search
 * goes on further into the file. */
static Step
find_layout (AkTbcReader *reader)
{
  AkTbcWindow *window = &reader->window;
  AkTbcLeader *leader = &reader->leader;
  gboolean has_system = ak_tbc_source_get_system (&reader->source) != NULL;
  gboolean has_sync;
  AkTbcProbe probe;

  if (!ak_tbc_window_reaches (window, AK_TBC_PROBE_SIZE) ||
      held_size (reader) == 0)
    return STEP_WAIT;
  has_sync = ak_tbc_window_probe (window, &probe);
  if (!has_sync)
    ak_tbc_leader_inspect (leader, window);
  if (has_sync ? ak_tbc_leader_goes_on (leader, window, &probe)
               : leader->resembles_chroma || !has_system) {
    ak_tbc_leader_pass (leader, window);
    return STEP_AGAIN;
  }
  take_layout (reader, has_sync ? &probe : NULL);
  close_leader (reader, has_sync ? &probe : NULL);
  return STEP_AGAIN;
}

static Step
find_origin (AkTbcReader *reader)
{
  if (!ak_tbc_window_reaches (&reader->window, AK_TBC_PROBE_SIZE))
    return STEP_WAIT;
  ak_tbc_grid_find (&reader->grid, &reader->window, &reader->layout);
  reader->has_lost_origin = FALSE;
  return STEP_AGAIN;
}

/* The frame that lost bytes was taken at its full size, so the next whole one
 * may start behind the window's position. */
static void
go_back_to_frame (AkTbcReader *reader)
{
  AkTbcWindow *window = &reader->window;
  gint64 size = ak_tbc_field_size (reader->layout.system);

  for (gint64 back = ak_tbc_grid_phase (
           &reader->grid, reader->layout.system, window->offset);
       back < 2 * size && window->offset - back >= reader->settled;
       back += size) {
    if (ak_tbc_window_read_parity (window, &reader->layout, -back) ==
        AK_TBC_FIRST_FIELD) {
      AK_DEBUG ("The next frame starts %" G_GINT64_FORMAT " bytes back", back);
      reader->settled = window->offset;
      ak_tbc_window_move (window, -back);
      return;
    }
  }
}

static Step
follow_slip (AkTbcReader *reader)
{
  ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_SLIP,
      "Bytes are missing or added near byte %" G_GINT64_FORMAT
      ". Decoding goes on at the next whole frame%s.",
      reader->window.offset,
      reader->source.metadata ? ", without the JSON file's list of fields"
                              : "");
  reader->n_misplaced = 0;
  reader->follows_frame = FALSE;
  go_back_to_frame (reader);
  return STEP_AGAIN;
}

static void
check_field_sync (
    AkTbcReader *reader, AkTbcGridCheck check, const AkTbcParity seen[2])
{
  if (check == AK_TBC_GRID_MISSES_SYNC)
    reader->n_misplaced++;
  else if (seen[0] != AK_TBC_PARITY_UNKNOWN || seen[1] != AK_TBC_PARITY_UNKNOWN)
    reader->n_misplaced = 0;
  if (reader->n_misplaced >= MISPLACED_FRAMES)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_FIELD_SYNC,
        "Field sync is out of place at byte %" G_GINT64_FORMAT ". If this is a "
        "plain capture and no .tbc file, decode it with cvbsdec.",
        reader->window.offset);
}

static void
read_entries (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;

  clear_fields (&reader->frame);
  for (gint i = 0; i < 2; i++)
    reader->frame.fields[i] = ak_tbc_source_read_field (&reader->source, system,
        reader->window.offset + i * ak_tbc_field_size (system));
}

static Step
drop_lone_field (AkTbcReader *reader)
{
  gint64 size = ak_tbc_field_size (reader->layout.system);

  AK_DEBUG ("Field %" G_GINT64_FORMAT " has no partner",
      reader->window.offset / size + 1);
  if (reader->follows_frame)
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_LONE_FIELD,
        "Field %" G_GINT64_FORMAT " has no partner to make a frame with. Such "
        "fields are left out.",
        reader->window.offset / size + 1);
  return drop (reader, size);
}

/* The last frame of a file can do without its spare row. */
static gboolean
holds_frame (const AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 spare = reader->window.is_finished ? ak_tbc_row_size (system) : 0;

  return held_size (reader) >= 2 * ak_tbc_field_size (system) - spare;
}

static Step
pair_fields (AkTbcReader *reader, const AkTbcParity seen[2])
{
  AkTbcPair pair;

  read_entries (reader);
  pair = ak_tbc_pair (&reader->source, &reader->window, &reader->layout, seen,
      reader->frame.fields);
  if (pair == AK_TBC_PAIR_NEEDS_MORE)
    return await_fields (reader, 3);
  return pair == AK_TBC_PAIR_FRAME ? STEP_FRAME : drop_lone_field (reader);
}

/* Less than a frame at the end of a file is checked too, as it may be the rest
 * of a frame that starts further back. */
static Step
judge_fields (AkTbcReader *reader)
{
  AkTbcWindow *window = &reader->window;
  AkTbcLayout *layout = &reader->layout;
  AkTbcParity seen[2] = { ak_tbc_window_read_parity (window, layout, 0),
    ak_tbc_window_read_parity (
        window, layout, ak_tbc_field_size (layout->system)) };
  AkTbcGridCheck check =
      ak_tbc_grid_check (&reader->grid, window, layout, seen);

  if (check == AK_TBC_GRID_NEEDS_MORE)
    return await_fields (reader, AK_TBC_GRID_FIELDS);
  if (check == AK_TBC_GRID_MOVED)
    return follow_slip (reader);
  if (!holds_frame (reader))
    return STEP_WAIT;
  check_field_sync (reader, check, seen);
  return pair_fields (reader, seen);
}

static Step
find_frame (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 size = ak_tbc_field_size (system);
  gint64 into_field =
      ak_tbc_grid_phase (&reader->grid, system, reader->window.offset);

  if (reader->leader.start < reader->leader.end)
    return STEP_LEADER;
  if (reader->has_lost_origin)
    return find_origin (reader);
  if (into_field > 0)
    return drop (reader, size - into_field);
  if (!ak_tbc_window_reaches (
          &reader->window, MAX (2 * size, reader->awaited)) ||
      held_size (reader) == 0)
    return STEP_WAIT;
  reader->awaited = 0;
  return judge_fields (reader);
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

/* A chroma file of another size than the luma file has not lost its bytes. */
static gint64
find_chroma (const AkTbcReader *reader)
{
  return reader->chroma_has_file_size
      ? reader->window.offset
      : ak_tbc_grid_trace_back (
            &reader->grid, reader->layout.system, reader->window.offset);
}

static void
load_frame (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 field_size = ak_tbc_field_size (system);
  gint64 size = MIN (2 * field_size, held_size (reader));
  const guint8 *staged = (const guint8 *) reader->staged;
  gsize count = size / AK_TBC_SAMPLE_SIZE;

  reader->frame.offset = reader->window.offset;
  reader->frame.follows_break = !reader->follows_frame;
  memcpy (reader->staged, held_bytes (reader), size);
  reader->frame.fields[0].is_padding |=
      ak_tbc_probe_is_flat (staged, field_size);
  reader->frame.fields[1].is_padding |= size == 2 * field_size &&
      ak_tbc_probe_is_flat (staged + field_size, field_size);
  convert_staged (reader, reader->luma, count);
  if (reader->chroma) {
    ak_tbc_source_read_chroma (
        &reader->source, find_chroma (reader), reader->staged, count);
    convert_staged (reader, reader->chroma, count);
  }
  reader->has_frames = reader->follows_frame = TRUE;
  /* A few added bytes must not give this frame again. */
  reader->settled =
      MAX (reader->settled, reader->window.offset + field_size / 16);
  drop (reader, size);
}

static void
load_leader_frame (AkTbcReader *reader)
{
  clear_fields (&reader->frame);
  reader->frame.fields[0].is_padding = reader->frame.fields[1].is_padding =
      TRUE;
  reader->frame.offset = reader->leader.start;
  reader->leader.start += 2 * ak_tbc_field_size (reader->layout.system);
}

static void
check_end (AkTbcReader *reader)
{
  const AkTbcSystem *system = reader->layout.system;
  gint64 size = reader->window.offset + held_size (reader);

  if (ak_tbc_grid_explains_size (&reader->grid, &reader->layout, size)) {
    ak_tbc_source_warn (&reader->source, AK_TBC_FAULT_SLIP,
        "Bytes are missing or added within the file, a few samples in all. "
        "Every frame was decoded.");
    return;
  }
  ak_tbc_source_check_end (&reader->source, system, reader->grid.origin, size);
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
  if (step == STEP_FRAME)
    load_frame (reader);
  else if (step == STEP_LEADER)
    load_leader_frame (reader);
  if (step != STEP_WAIT)
    return &reader->frame;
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
  gint64 size = reader->window.offset + held_size (reader);

  if (system)
    return g_strdup_printf ("Its %" G_GINT64_FORMAT " bytes hold no first "
                            "field with a second one after it. A frame of %s "
                            "takes %" G_GINT64_FORMAT " bytes",
        size, system->name, 2 * ak_tbc_field_size (system));
  if (size < AK_TBC_SHORT_PROBE_SIZE)
    return g_strdup_printf ("It has only %" G_GINT64_FORMAT " bytes", size);
  if (reader->leader.resembles_chroma)
    return g_strdup ("It looks like a tape's chroma file. Open the luma file, "
                     "NAME.tbc, and NAME_chroma.tbc is read with it");
  return g_strdup ("It has no sync pulses where a .tbc file of NTSC, PAL or "
                   "PAL-M has them. Unpack a compressed file first, and decode "
                   "a plain capture with cvbsdec");
}
