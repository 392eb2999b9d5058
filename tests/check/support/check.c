/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The main function of every suite. */

#include "tests/check/support/check.h"

GST_PLUGIN_STATIC_DECLARE (akdec);

int
main (int argc, char **argv)
{
  g_autofree gchar *name = g_path_get_basename (argv[0]);
  Suite *suite = suite_create (name);
  TCase *tcase = tcase_create ("general");

  gst_check_init (&argc, &argv);
  GST_PLUGIN_STATIC_REGISTER (akdec);
  suite_add_tcase (suite, tcase);
  add_tests (tcase);
  return gst_check_run_suite (suite, name, __FILE__);
}
