/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads XDS. libzvbi assembles the packets and checks their sums. */

#include "common/text/xds.h"

#include <libzvbi.h>
#include <string.h>

#define DESCRIPTION_ROWS 8
#define LONGEST_PACKET 32

/* libzvbi's table of packets under way has these classes and types. */
#define N_CLASSES (VBI_XDS_CLASS_MISC + 1)
#define N_TYPES VBI_XDS_MAX_SUBCLASSES

#define FIRST_YEAR 1990

struct AkXdsReader
{
  AkProgramInfo *info;
  vbi_xds_demux *demux;
  gint64 time;
  gboolean is_padded[N_CLASSES][N_TYPES]; /* its last pair had one character */
  gboolean *current; /* the entry of the packet under way, or NULL */
  gchar description[DESCRIPTION_ROWS][3 * LONGEST_PACKET + 1];
  gint hours_west; /* of standard time, or -1 */
  gboolean observes_dst;
};

static gchar *
text_of (const vbi_xds_packet *packet, guint longest)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (packet->buffer_size, longest); i++) {
    if (packet->buffer[i] >= ' ')
      g_string_append_unichar (
          text, vbi_caption_unicode (packet->buffer[i], FALSE));
  }
  return g_strstrip (g_string_free (text, FALSE));
}

static void
read_text (AkXdsReader *reader, AkProgramText which,
    const vbi_xds_packet *packet, guint longest)
{
  g_autofree gchar *text = text_of (packet, longest);

  ak_program_info_set_text (reader->info, which, text);
}

/* A new title makes the rest of the old programme's details stale. */
static void
read_title (AkXdsReader *reader, const vbi_xds_packet *packet)
{
  g_autofree gchar *title = text_of (packet, LONGEST_PACKET);
  const gchar *old = reader->info->texts[AK_PROGRAM_TITLE];

  if (*old && !g_str_equal (old, title)) {
    memset (reader->description, 0, sizeof reader->description);
    ak_program_info_set_text (reader->info, AK_PROGRAM_DESCRIPTION, "");
    ak_program_info_set_text (reader->info, AK_PROGRAM_RATING, "");
  }
  ak_program_info_set_text (reader->info, AK_PROGRAM_TITLE, title);
}

static void
read_description (AkXdsReader *reader, const vbi_xds_packet *packet)
{
  g_autofree gchar *text = text_of (packet, LONGEST_PACKET);
  g_autoptr (GString) whole = g_string_new (NULL);

  g_strlcpy (reader->description[packet->xds_subclass % DESCRIPTION_ROWS], text,
      sizeof *reader->description);
  for (guint row = 0; row < DESCRIPTION_ROWS; row++) {
    if (*reader->description[row])
      g_string_append_printf (whole, " %s", reader->description[row]);
  }
  ak_program_info_set_text (reader->info, AK_PROGRAM_DESCRIPTION, whole->str);
}

static void
read_rating (AkXdsReader *reader, const guint8 *bytes)
{
  const gchar *name;

  if (!(bytes[0] & 0x08))
    name = vbi_rating_string (VBI_RATING_AUTH_MPAA, bytes[0] & 7);
  else if (!(bytes[0] & 0x10))
    name = vbi_rating_string (VBI_RATING_AUTH_TV_US, bytes[1] & 7);
  else
    name = vbi_rating_string (
        bytes[0] & 0x20 ? VBI_RATING_AUTH_TV_CA_FR : VBI_RATING_AUTH_TV_CA_EN,
        bytes[1] & 7);
  if (name && g_utf8_validate (name, -1, NULL))
    ak_program_info_set_text (reader->info, AK_PROGRAM_RATING, name);
}

static void
read_program (AkXdsReader *reader, const vbi_xds_packet *packet)
{
  const guint8 *bytes = packet->buffer;
  guint type = packet->xds_subclass;

  if (type == VBI_XDS_PROGRAM_NAME)
    read_title (reader, packet);
  else if (type >= VBI_XDS_PROGRAM_DESCRIPTION_BEGIN)
    read_description (reader, packet);
  else if (type == VBI_XDS_PROGRAM_RATING && packet->buffer_size == 2)
    read_rating (reader, bytes);
  else if (type == VBI_XDS_PROGRAM_ID && packet->buffer_size == 4)
    ak_program_info_set_label (reader->info, bytes[3] & 15, bytes[2] & 31,
        bytes[1] & 31, bytes[0] & 63);
}

static void
read_time_of_day (AkXdsReader *reader, const guint8 *bytes)
{
  g_autoptr (GDateTime) utc = g_date_time_new_utc (FIRST_YEAR + (bytes[5] & 63),
      bytes[3] & 15, bytes[2] & 31, bytes[1] & 31, bytes[0] & 63, 0);
  gboolean is_dst = reader->observes_dst && (bytes[1] & 0x20);

  if (utc)
    ak_program_info_set_clock (reader->info, g_date_time_to_unix (utc),
        reader->hours_west < 0 ? 0 : 3600 * (is_dst - reader->hours_west),
        reader->time);
}

static void
read_miscellaneous (AkXdsReader *reader, const vbi_xds_packet *packet)
{
  guint hours = packet->buffer[0] & 31;

  if (packet->xds_subclass == VBI_XDS_TIME_OF_DAY && packet->buffer_size == 6) {
    read_time_of_day (reader, packet->buffer);
  } else if (packet->xds_subclass == VBI_XDS_LOCAL_TIME_ZONE && hours <= 12) {
    reader->hours_west = (gint) hours;
    reader->observes_dst = (packet->buffer[0] & 0x20) != 0;
  }
}

static vbi_bool
read_packet (vbi_xds_demux *demux, const vbi_xds_packet *packet, void *data)
{
  AkXdsReader *reader = data;
  gboolean is_channel = packet->xds_class == VBI_XDS_CLASS_CHANNEL;

  if (packet->xds_class == VBI_XDS_CLASS_CURRENT)
    read_program (reader, packet);
  else if (packet->xds_class == VBI_XDS_CLASS_MISC)
    read_miscellaneous (reader, packet);
  else if (is_channel && packet->xds_subclass == VBI_XDS_CHANNEL_NAME)
    read_text (reader, AK_PROGRAM_NETWORK, packet, LONGEST_PACKET);
  else if (is_channel && packet->xds_subclass == VBI_XDS_CHANNEL_CALL_LETTERS)
    read_text (reader, AK_PROGRAM_CALL_LETTERS, packet, 4);
  return TRUE;
}

AkXdsReader *
ak_xds_reader_new (AkProgramInfo *info)
{
  AkXdsReader *reader = g_new0 (AkXdsReader, 1);

  reader->info = info;
  reader->hours_west = -1;
  reader->demux = vbi_xds_demux_new (read_packet, reader);
  if (!reader->demux)
    g_error ("out of memory for an XDS decoder");
  return reader;
}

void
ak_xds_reader_free (AkXdsReader *reader)
{
  vbi_xds_demux_delete (reader->demux);
  g_free (reader);
}

/* libzvbi 0.2.41 writes out of bounds for a packet whose type is just beyond
 * its table, and for one that goes on after a pair with a single character. */
static gboolean
is_safe (AkXdsReader *reader, guint first, guint second)
{
  if (first >= 0x01 && first <= 0x0E) {
    guint class = (first - 1) / 2;

    reader->current = class < N_CLASSES && second < N_TYPES
        ? &reader->is_padded[class][second]
        : NULL;
    if (reader->current && first % 2 == 1)
      *reader->current = FALSE;
    return reader->current != NULL;
  }
  if (first >= 0x0F && first < 0x20)
    reader->current = NULL;
  if (first < 0x20 || !reader->current)
    return TRUE;
  if (*reader->current)
    return FALSE;
  *reader->current = second == 0;
  return TRUE;
}

void
ak_xds_reader_push (AkXdsReader *reader, guint16 pair, gint64 time)
{
  /* Any caption control code suspends the packet that is under way. */
  static const guint8 suspend[2] = { 0x15, 0x20 };
  const guint8 bytes[2] = { pair & 0xFF, pair >> 8 };
  gint first = vbi_unpar8 (bytes[0]), second = vbi_unpar8 (bytes[1]);

  reader->time = time;
  vbi_xds_demux_feed (reader->demux,
      first < 0 || second < 0 || is_safe (reader, first, second) ? bytes
                                                                 : suspend);
}
