/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What status registers, filled as the datasheets say, become. */

#include "tests/chip/umockdev-rig.h"

static const struct
{
  Chip chip;
  const gchar *properties, *registers, *status;
  const gchar *changes; /* how the settings follow, or NULL */
} signals[] = {
  { AK8851, "", "16=10 19=80",
      "signal=true,norm=ntsc,clock-mode=line-locked,vertical-lock=true",
      "01=C0" },
  { AK8851, "", "16=E8 18=07 19=BB",
      "norm=secam,clock-mode=frame-locked,luma-overflow=true,monochrome=true,"
      "chroma-overflow=true,macrovision-agc=true,color-stripe=(uint)3" },
  /* SECAM, whatever subcarrier is reported with it. */
  { AK8851, "", "16=10 19=98", "norm=secam" },
  { AK8859, "", "15=10 18=9A", "norm=secam" },
  { AK8856, "norm=pal", "10=16 11=02",
      "signal=true,norm=pal,peak-agc=true,luma-overflow=true,monochrome=true,"
      "macrovision-agc=false,color-stripe=(uint)2" },
  { AK8856, "norm=pal", "10=08", "signal=true,vertical-lock=false" },
  { AK8858, "", "22=14 23=20 25=85",
      "norm=pal-m,interlaced=false,peak-agc=true" },
  { AK8858, "input=ain1+ain7+ain9", "22=14 25=9D", "norm=625p" },
  { AK8859, "", "15=10 18=97", "norm=pal,monochrome=false", "02=80 04=50" },
  { AK8859, "", "15=02 18=96", "norm=pal-nc,vertical-lock=false" },
  { AK8859, "", "15=00 18=83", "norm=ntsc-443,clock-mode=fixed" },
};

static void
await_status (const gchar *fields)
{
  g_autofree gchar *text = g_strconcat ("status,", fields, NULL);
  g_autoptr (GstStructure) expected = gst_structure_new_from_string (text);
  gint64 deadline = 0;

  do {
    g_autoptr (GstStructure) status = NULL;

    g_object_get (element, "status", &status, NULL);
    if (rig_has_fields (status, expected))
      return;
  } while (rig_wait (&deadline));
  fail ("the status never had %s", fields);
}

GST_START_TEST (status_registers_are_reported)
{
  rig_fit (signals[__i__].chip);
  rig_poke (signals[__i__].registers);
  fail_unless (rig_start ("%s", signals[__i__].properties));
  await_status (signals[__i__].status);
  if (signals[__i__].changes)
    rig_await_registers (signals[__i__].changes);
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (signal_is_lost_and_found)
{
  static const guint8 status_1[] = { 0x16, 0x10, 0x22, 0x15 };

  rig_fit (__i__);
  fail_unless (rig_start ("norm=pal"));
  await_status ("signal=true");
  mock_i2c_poke (DECODER, status_1[__i__], 0x01);
  await_status ("signal=false");
  mock_i2c_poke (DECODER, status_1[__i__], 0x00);
  await_status ("signal=true");
  rig_stop ();
}
GST_END_TEST

GST_START_TEST (ak8851_gain_includes_the_amplifiers_offset)
{
  g_autoptr (GstStructure) status = NULL;
  gdouble gain = 0;

  rig_fit (AK8851);
  fail_unless (rig_start ("norm=pal agc=false registers=r,PGA1=0"));
  await_status ("signal=true");
  g_object_get (element, "status", &status, NULL);
  gst_structure_get_double (status, "gain", &gain);
  fail_unless_equals_float (gain, 0.65);
  rig_stop ();
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, status_registers_are_reported, 0, G_N_ELEMENTS (signals));
  tcase_add_test (tcase, ak8851_gain_includes_the_amplifiers_offset);
  tcase_add_loop_test (tcase, signal_is_lost_and_found, 0, N_CHIPS);
}
