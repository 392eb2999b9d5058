/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* State and property changes against the threads that only real devices have:
 * the one that polls the chip and the one that reads the port. */

#include "tests/elements/accessor.h"
#include "tests/elements/playback.h"
#include "tests/chip/umockdev-rig.h"

/* Each start waits as long as the chip would need. */
#define N_CYCLES 20

static const gchar *const chains[] = {
  "akdecsrc name=tested device=/dev/zero norm=ntsc i2c-device=" MOCK_I2C,
  /* Not live: that source can stall when it plays right after a pause. */
  "videotestsrc name=source pattern=black "
  "! video/x-raw,format=UYVY,width=720,height=480,framerate=30000/1001 "
  "! akdeccontrol name=tested norm=ntsc i2c-device=" MOCK_I2C,
};

GST_START_TEST (element_survives_changes)
{
  Playback *playback;

  rig_fit (AK8859);
  playback = playback_new (chains[__i__], NULL);
  for (guint i = 0; i < N_CYCLES; i++) {
    Accessor *reader = accessor_start (playback->tested, FALSE), *changer;

    playback_set_state (playback, i % 2 ? GST_STATE_NULL : GST_STATE_PAUSED);
    playback_play (playback, 1);
    accessor_stop (reader);

    changer = accessor_start (playback->tested, TRUE);
    playback_watch (playback, 3);
    accessor_stop (changer);
  }
  playback_free (playback);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, element_survives_changes, 0, G_N_ELEMENTS (chains));
}
