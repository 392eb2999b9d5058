/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The main function of every suite. */

#include "tests/support/check.h"

GST_PLUGIN_STATIC_DECLARE (akdec);

/* GLib and GStreamer lose a few of the blocks that they allocate as they start.
 * Suppressions could not tell those from ours, since both come from g_malloc(),
 * so LeakSanitizer looks away from before the libraries load. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

static void (*const look_away) (void)
    __attribute__ ((used, section (".preinit_array"))) = __lsan_disable;
#define watch_for_leaks __lsan_enable
#else
#define watch_for_leaks()
#endif

int
main (int argc, char **argv)
{
  g_autofree gchar *name = g_path_get_basename (argv[0]);
  Suite *suite = suite_create (name);
  TCase *tcase = tcase_create ("general");

  gst_check_init (&argc, &argv);
  watch_for_leaks ();
  GST_PLUGIN_STATIC_REGISTER (akdec);
  suite_add_tcase (suite, tcase);
  add_tests (tcase);
  return gst_check_run_suite (suite, name, __FILE__);
}
