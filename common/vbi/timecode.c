/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The layout of VITC. The high half of each byte is user bits. The low halves
 * are the units and the tens of the frames, seconds, minutes and hours, and
 * flags fill the bits that the tens leave free. */

#include "common/vbi/timecode.h"

#define DROP_FRAME 0x04 /* with the tens of frames */
#define SECOND_FIELD 0x08 /* with the tens of seconds (525) or hours (625) */

enum
{
  FRAMES,
  SECONDS,
  MINUTES,
  HOURS,
  N_NUMBERS
};

static const struct
{
  guint tens_mask, limit;
} numbers[N_NUMBERS] = { { 3, 30 }, { 7, 60 }, { 7, 60 }, { 3, 24 } };

static guint
get_number (const guint8 *bytes, gsize i)
{
  return (bytes[2 * i] & 0x0F) + 10 * (bytes[2 * i + 1] & numbers[i].tens_mask);
}

gboolean
ak_vitc_is_valid (const guint8 *bytes)
{
  for (gsize i = 0; i < N_NUMBERS; i++)
    if ((bytes[2 * i] & 0x0F) > 9 || get_number (bytes, i) >= numbers[i].limit)
      return FALSE;
  return TRUE;
}

AkTimeCode
ak_vitc_unpack (const guint8 bytes[AK_VITC_SIZE], AkScan scan)
{
  AkTimeCode time = { get_number (bytes, HOURS), get_number (bytes, MINUTES),
    get_number (bytes, SECONDS), get_number (bytes, FRAMES),
    scan == AK_SCAN_525I && bytes[2 * FRAMES + 1] & DROP_FRAME };

  for (guint i = 0; i < AK_VITC_SIZE; i++)
    time.user_bits |= (guint32) (bytes[i] >> 4) << 4 * i;
  return time;
}

void
ak_vitc_pack (const AkTimeCode *time, AkScan scan, gboolean second_field,
    guint8 bytes[AK_VITC_SIZE])
{
  const guint values[N_NUMBERS] = { time->frames, time->seconds, time->minutes,
    time->hours };

  for (guint i = 0; i < AK_VITC_SIZE; i++) {
    guint value = values[i / 2];

    bytes[i] = (time->user_bits >> 4 * i & 0x0F) << 4 |
        (i % 2 ? value / 10 & numbers[i / 2].tens_mask : value % 10);
  }
  if (time->drop_frame)
    bytes[2 * FRAMES + 1] |= DROP_FRAME;
  if (second_field)
    bytes[2 * (scan == AK_SCAN_525I ? SECONDS : HOURS) + 1] |= SECOND_FIELD;
}

void
ak_time_code_print (const AkTimeCode *time, gchar text[AK_TIME_CODE_TEXT_SIZE])
{
  g_snprintf (text, AK_TIME_CODE_TEXT_SIZE, "%02u:%02u:%02u%c%02u", time->hours,
      time->minutes, time->seconds, time->drop_frame ? ';' : ':', time->frames);
}

gboolean
ak_time_code_parse (const gchar *text, AkTimeCode *time)
{
  guint values[N_NUMBERS];

  if (strlen (text) != AK_TIME_CODE_TEXT_SIZE - 1 || text[2] != ':' ||
      text[5] != ':' || (text[8] != ':' && text[8] != ';'))
    return FALSE;
  for (gsize i = 0; i < N_NUMBERS; i++) {
    const gchar *digits = text + 3 * (HOURS - i);

    if (!g_ascii_isdigit (digits[0]) || !g_ascii_isdigit (digits[1]))
      return FALSE;
    values[i] = 10 * (digits[0] - '0') + digits[1] - '0';
    if (values[i] >= numbers[i].limit)
      return FALSE;
  }
  *time = (AkTimeCode){ values[HOURS], values[MINUTES], values[SECONDS],
    values[FRAMES], text[8] == ';', time->user_bits };
  return TRUE;
}
