/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads VPS (ETSI EN 300 231) and packet 8/30 (EN 300 706), and joins XDS. */

#include "common/text/program.h"

#include "common/text/xds.h"

#include <libzvbi.h>
#include <string.h>

/* Packet 8/30 ends with a text for the viewer, mostly the programme's name. */
#define STATUS_START 22
#define STATUS_SIZE 20

struct AkProgramReader
{
  AkProgramInfo info;
  AkXdsReader *xds;
  vbi_decoder *networks; /* knows their names; made when it is first needed */
  gboolean has_vps;
  /* The last reading of each. */
  vbi_pil label;
  gchar status[STATUS_SIZE + 1];
  gint64 clock, clock_time;
  gint utc_offset;
};

AkProgramReader *
ak_program_reader_new (void)
{
  AkProgramReader *reader = g_new0 (AkProgramReader, 1);

  reader->xds = ak_xds_reader_new (&reader->info);
  return reader;
}

void
ak_program_reader_free (AkProgramReader *reader)
{
  g_clear_pointer (&reader->networks, vbi_decoder_delete);
  ak_xds_reader_free (reader->xds);
  g_free (reader);
}

/* libzvbi calls this once it has had the same number twice. */
static void
take_network (vbi_event *event, void *user_data)
{
  AkProgramInfo *info = user_data;
  const vbi_network *network = &event->ev.network;
  g_autofree gchar *name =
      g_utf8_make_valid ((const gchar *) network->name, -1);
  guint cni = network->cni_vps ? network->cni_vps
      : network->cni_8302      ? network->cni_8302
                               : network->cni_8301;

  if (cni == 0)
    return;
  info->has_changed |= cni != info->cni;
  if (*name || cni != info->cni)
    ak_program_info_set_text (info, AK_PROGRAM_NETWORK, name);
  info->cni = cni;
}

static void
identify_network (
    AkProgramReader *reader, guint service, const guint8 *data, gsize size)
{
  vbi_sliced line = { service };

  if (!reader->networks) {
    reader->networks = vbi_decoder_new ();
    if (!reader->networks)
      g_error ("out of memory for a VBI decoder");
    vbi_event_handler_register (reader->networks,
        VBI_EVENT_NETWORK | VBI_EVENT_NETWORK_ID, take_network, &reader->info);
  }
  memcpy (line.data, data, size);
  vbi_decode (reader->networks, &line, 1, 0);
}

static void
take_label (AkProgramReader *reader, vbi_pil label)
{
  if (label == reader->label)
    ak_program_info_set_label (&reader->info, VBI_PIL_MONTH (label),
        VBI_PIL_DAY (label), VBI_PIL_HOUR (label), VBI_PIL_MINUTE (label));
  reader->label = label;
}

static void
read_vps (AkProgramReader *reader, const guint8 *vps)
{
  vbi_program_id id;

  reader->has_vps = TRUE;
  identify_network (reader, VBI_SLICED_VPS, vps, AK_VPS_SIZE);
  if (vbi_decode_vps_pdc (&id, vps))
    take_label (reader, id.pil);
}

static void
read_clock (AkProgramReader *reader, const guint8 *packet, gint64 time)
{
  gint64 elapsed = (time - reader->clock_time) / AK_TEXT_SECOND;
  time_t clock;
  gint utc_offset;

  if (!vbi_decode_teletext_8301_local_time (&clock, &utc_offset, packet))
    return;
  if (ABS (clock - reader->clock - elapsed) <= 2 && clock > 0 &&
      utc_offset == reader->utc_offset)
    ak_program_info_set_clock (&reader->info, clock, utc_offset, time);
  reader->clock = clock;
  reader->clock_time = time;
  reader->utc_offset = utc_offset;
}

/* Parity vouches for the first text, and a change has to come twice. */
static void
read_status (AkProgramReader *reader, const guint8 *bytes)
{
  gchar status[STATUS_SIZE + 1] = "";

  for (guint i = 0; i < STATUS_SIZE; i++) {
    gint character = vbi_unpar8 (bytes[i]);

    if (character < 0)
      return;
    status[i] = (gchar) (g_ascii_isgraph (character) ? character : ' ');
  }
  if (!*reader->status || g_str_equal (status, reader->status))
    ak_program_info_set_text (&reader->info, AK_PROGRAM_TITLE, status);
  memcpy (reader->status, status, sizeof status);
}

static void
read_packet (AkProgramReader *reader, const guint8 *packet, gint64 time)
{
  gint designation = vbi_unham8 (packet[2]);
  vbi_program_id id;

  if (vbi_unham8 (packet[0]) != 0 || vbi_unham8 (packet[1]) != 30 / 2 ||
      designation < 0 || designation > 3)
    return;
  identify_network (reader, VBI_SLICED_TELETEXT_B, packet, AK_TELETEXT_SIZE);
  read_status (reader, packet + STATUS_START);
  if (designation < 2)
    read_clock (reader, packet, time);
  else if (!reader->has_vps && vbi_decode_teletext_8302_pdc (&id, packet))
    take_label (reader, id.pil);
}

const AkProgramInfo *
ak_program_reader_push (AkProgramReader *reader, const AkTextFrame *frame)
{
  reader->info.has_changed = FALSE;
  for (guint i = 0; i < frame->n_pairs[1]; i++)
    ak_xds_reader_push (reader->xds, frame->pairs[1][i], frame->time);
  if (frame->vps)
    read_vps (reader, frame->vps);
  for (gsize n = 0; n < frame->n_packets; n++)
    read_packet (reader, frame->packets + n * AK_TELETEXT_SIZE, frame->time);
  return reader->info.has_changed ? &reader->info : NULL;
}
