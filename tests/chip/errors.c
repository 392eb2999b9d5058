/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Settings that cannot work fail at the start, and say what would. */

#include "tests/support/error.h"

#define SETTINGS GST_RESOURCE_ERROR_SETTINGS
#define NOT_FOUND GST_RESOURCE_ERROR_NOT_FOUND
#define ON(chip) "simulate=true simulate-chip=" #chip " "

static const struct
{
  const gchar *properties;
  GstResourceError code;
  const gchar *message;
} cases[] = {
  { "", SETTINGS, "No i2c-device is set*simulate=true" },
  { "i2c-device=/nonexistent/i2c-1", NOT_FOUND, "*/nonexistent/i2c-1*" },
  { "i2c-device=/nonexistent/i2c-1 chip=ak8859 bus-width=24", SETTINGS,
      "The AK8859 has no bus-width 24 (RGB). It has 8" },
  { ON (ak8856) "norm=secam", SETTINGS,
      "The AK8856 cannot decode secam. It has ntsc, ntsc-j, ntsc-443, pal, "
      "pal-m, pal-nc, pal-60" },
  { ON (ak8856) "norm-candidates=secam+625p", SETTINGS,
      "The AK8856 cannot decode any of the norm-candidates. It has ntsc*" },
  { ON (ak8858) "norm=525p input=ain1", SETTINGS,
      "The AK8858 cannot decode 525p from ain1. It has ntsc*secam" },
  { ON (ak8858) "norm=secam input=ain1+ain7+ain9", SETTINGS,
      "*cannot decode secam from ain1+ain7+ain9. It has *525p, 625p" },
  { ON (ak8851) "bus-width=24", SETTINGS, "*It has 8, 16" },
  { ON (ak8858) "size=cif", SETTINGS, "*no scaler for size cif. It has 601" },
  { ON (ak8851) "no-signal=noise", SETTINGS, "*It has black, blue" },
  { ON (ak8859) "input=ain3", SETTINGS,
      "The AK8859 has no input 'ain3'. It has ain1, ain2 for composite; "
      "ain1+ain2 for S-Video" },
  { ON (ak8858) "input=ain7+ain1", SETTINGS,
      "*+(ain7, ain8)+(ain9, ain10) for component" },
  { ON (ak8856) "input=ain1+", SETTINGS, "*It has ain1, ain2 for composite" },
  { ON (ak8859) "registers=r,SEPIA=1", SETTINGS,
      "The AK8859 has no field 'SEPIA' that can be set. It has *YCSEP*" },
  { ON (ak8859) "registers=r,NOSIG=1", SETTINGS,
      "*no field 'NOSIG' that can*" },
  { ON (ak8859) "registers=r,YCSEP=3", SETTINGS,
      "The AK8859's YCSEP cannot be 3. It takes 0 to 2" },
  { ON (ak8859) "registers=r,YCSEP=comb", SETTINGS, "*cannot be comb*" },
  { ON (ak8859) "registers=r,ACTSTA=4", SETTINGS, "*It takes -3 to 3" },
  { ON (ak8859) "registers=r,ND525L=1,ND625L=1", SETTINGS,
      "The AK8859 forbids ND525L=1 together with ND625L=1" },
  { ON (ak8858) "norm=pal registers=r,CSCAN=1", SETTINGS, "*forbids CSCAN=1*" },
  { ON (ak8858) "chip=ak8859", NOT_FOUND, "*is an AK8858, not an AK8859*" },
  { ON (ak8859) "i2c-address=0x20", SETTINGS, "*It has 0x44 (0x88) and 0x45*" },
  { ON (ak8856) "chip=ak8856 i2c-address=0x45", SETTINGS, "*has 0x44 (0x88)" },
  { ON (ak8859) "reset-gpio=RESET", SETTINGS, "*It has powerdown-gpio*" },
  { ON (ak8859) "simulate-faults=no-answer", NOT_FOUND,
      "No answer at address 0x44*" },
  { ON (ak8859) "switch-input=2", SETTINGS, "There is no switch to route*" },
  { ON (ak8859) "switch-address=0x14", SETTINGS, "*0x10*0x13*" },
  { "simulate-signal=x", SETTINGS, "simulate-signal needs simulate=true" },
  { ON (ak8859) "simulate-signal=/nonexistent/x", NOT_FOUND,
      "*/nonexistent/x*" },
  { ON (ak8859) "simulate-signal=/dev/null", SETTINGS, "*regular file*" },
};

/* Each element is tried twice, since a failure must leave it fit to start. */
GST_START_TEST (start_fails_with_the_cause)
{
  g_autofree gchar *description = g_strdup_printf ("%s %s",
      __i__ % 2 ? "akdeccontrol" : "akdecsrc", cases[__i__ / 2].properties);
  GstElement *element = gst_parse_launch (description, NULL);
  g_autoptr (GstBus) bus = gst_bus_new ();

  gst_element_set_bus (element, bus);
  for (guint attempt = 0; attempt < 2; attempt++) {
    g_autoptr (GstMessage) message = NULL;
    GError *error = NULL;

    assert_equals_int (gst_element_set_state (element, GST_STATE_PAUSED),
        GST_STATE_CHANGE_FAILURE);
    message = gst_bus_pop_filtered (bus, GST_MESSAGE_ERROR);
    gst_message_parse_error (message, &error, NULL);
    assert_error (&error, GST_RESOURCE_ERROR, cases[__i__ / 2].code,
        cases[__i__ / 2].message);
    gst_element_set_state (element, GST_STATE_NULL);
    gst_bus_set_flushing (bus, TRUE);
    gst_bus_set_flushing (bus, FALSE);
  }
  gst_object_unref (element);
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_loop_test (
      tcase, start_fails_with_the_cause, 0, 2 * G_N_ELEMENTS (cases));
}
