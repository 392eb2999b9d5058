/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The bytes before the first sync. */

#include "common/tbc/leader.h"

#include "common/log/log.h"

#define AK_LOG_CATEGORY "tbcdec"

#define STEP ((gint64) AK_TBC_PROBE_SIZE / 2)

/* A chroma file's mean is within this of the middle of the range. */
#define CHROMA_OFFSET 64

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

void
ak_tbc_leader_inspect (AkTbcLeader *leader, const AkTbcWindow *window)
{
  leader->resembles_chroma = resembles_chroma (
      ak_tbc_window_data (window), ak_tbc_window_size (window));
}

gboolean
ak_tbc_leader_goes_on (const AkTbcLeader *leader, const AkTbcWindow *window,
    const AkTbcProbe *probe)
{
  return probe->start + ak_tbc_field_size (probe->system) > 2 * STEP &&
      (leader->end > leader->start ||
          ak_tbc_probe_is_flat (ak_tbc_window_data (window), STEP));
}

static void
pass (AkTbcLeader *leader, AkTbcWindow *window, gint64 size)
{
  size = MIN (size, ak_tbc_window_size (window));
  leader->has_content |=
      !ak_tbc_probe_is_flat (ak_tbc_window_data (window), size);
  leader->end += size;
  ak_tbc_window_move (window, size);
}

void
ak_tbc_leader_pass (AkTbcLeader *leader, AkTbcWindow *window)
{
  pass (leader, window, STEP);
}

void
ak_tbc_leader_close (AkTbcLeader *leader, AkTbcWindow *window,
    const AkTbcSystem *system, const AkTbcProbe *probe)
{
  gint64 size = 2 * ak_tbc_field_size (system);
  gint64 to_frame = size - window->offset % size;

  if (leader->end == leader->start)
    return;
  if (probe)
    to_frame =
        probe->start + (probe->parity == AK_TBC_SECOND_FIELD ? size / 2 : 0);
  pass (leader, window, to_frame % size);
  leader->start += (leader->end - leader->start) % size;
  AK_DEBUG ("%" G_GINT64_FORMAT " frames without sync come first",
      (leader->end - leader->start) / size);
}
