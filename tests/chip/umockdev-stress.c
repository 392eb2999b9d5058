/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* State and property changes against the threads that only real devices have:
 * the one that polls the chip and the one that reads the port. */

#include "tests/elements/meddler.h"
#include "tests/elements/stage.h"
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

GST_START_TEST (element_survives_meddling)
{
  Stage *stage;

  rig_fit (AK8859);
  stage = stage_new (chains[__i__], NULL);
  for (guint i = 0; i < N_CYCLES; i++) {
    Meddler *reader = meddler_start (stage->tested, FALSE), *changer;

    stage_set_state (stage, i % 2 ? GST_STATE_NULL : GST_STATE_PAUSED);
    stage_play (stage, 1);
    meddler_stop (reader);

    changer = meddler_start (stage->tested, TRUE);
    stage_watch (stage, 3);
    meddler_stop (changer);
  }
  stage_free (stage);
}
GST_END_TEST;

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, element_survives_meddling, 0, G_N_ELEMENTS (chains));
}
