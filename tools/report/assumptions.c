/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One test for each assumption. */

#include "tools/report/assumptions.h"

/* Long enough for a chip to lose or find its lock. */
#define LOCK_TIME (600 * GST_MSECOND)
/* The driver's 240 ms for each norm that it tries, and a status interval. */
#define KILLER_TIME (280 * GST_MSECOND)
/* A 525i frame has three words. A flag that stays up gives one for each poll.
 */
#define MAX_WORDS_PER_FRAME 3.5
#define BLUE_CB 200

#define NEEDS_LOCK "needs a signal that the chip locks to"

typedef enum
{
  NOT_TESTED,
  CONFIRMED,
  CONTRADICTED,
} Outcome;

typedef struct
{
  Outcome outcome;
  const gchar *reason; /* why it was not tested */
} Verdict;

/* The board as it was before any test changed a setting. */
typedef struct
{
  Board *board;
  GstStructure *status, *registers;
  Counts counts;
  const gchar *norm;
  gboolean locked;
} Baseline;

static Verdict
holds (gboolean condition)
{
  return (Verdict){ condition ? CONFIRMED : CONTRADICTED };
}

static Verdict
not_tested (const gchar *reason)
{
  return (Verdict){ NOT_TESTED, reason };
}

static gboolean
flag (const GstStructure *status, const gchar *name)
{
  gboolean value = FALSE;

  gst_structure_get_boolean (status, name, &value);
  return value;
}

static gint
field (const Baseline *baseline, const gchar *name)
{
  gint value = 0;

  gst_structure_get_int (baseline->registers, name, &value);
  return value;
}

static gboolean
property_is (const Baseline *baseline, const gchar *name, const gchar *value)
{
  g_autofree gchar *found = board_get (baseline->board, name);

  return g_str_equal (found, value);
}

static gboolean
has_625_lines (const gchar *norm)
{
  static const gchar *const norms[] = { "pal", "pal-nc", "secam", "625p",
    NULL };

  return g_strv_contains (norms, norm);
}

/* Sets a property for @duration, and then gives the chip time to lock again.
 * Returns the status from just before that, or NULL if the board stopped. */
static GstStructure *
try_setting (Board *board, const gchar *property, const gchar *value,
    GstClockTime duration)
{
  g_autofree gchar *old = board_get (board, property);
  GstStructure *status;

  board_set (board, property, value);
  board_run (board, duration);
  status = board->stopped ? NULL : board_get_status (board);
  board_set (board, property, old);
  board_run (board, 2 * LOCK_TIME);
  return status;
}

static Verdict
test_wrong_line_count (const Baseline *baseline)
{
  g_autoptr (GstStructure) status = NULL;

  if (!baseline->locked)
    return not_tested (NEEDS_LOCK);
  status = try_setting (baseline->board, "norm",
      has_625_lines (baseline->norm) ? "ntsc" : "pal", LOCK_TIME);
  if (!status)
    return not_tested ("the pipeline stopped");
  return holds (flag (status, "signal") && !flag (status, "vertical-lock"));
}

static Verdict
test_identification (const Baseline *baseline)
{
  if (gst_structure_has_name (baseline->registers, "AK8858"))
    return not_tested ("the AK8858 is identified by the first read");
  if (!property_is (baseline, "chip", "auto"))
    return not_tested ("leave chip out of the URI");
  return holds (TRUE);
}

static Verdict
test_word_flags (const Baseline *baseline)
{
  const Counts *counts = &baseline->counts;

  if (!baseline->board->parser)
    return not_tested ("needs a byte port");
  if (!counts->register_words && !counts->caption_frames && !counts->wss_frames)
    return not_tested ("needs a signal with captions or WSS");
  return holds (counts->register_words &&
      counts->register_words <= MAX_WORDS_PER_FRAME * counts->port.buffers);
}

/* A chip that has recognised the norm is surely locked to it. */
static Verdict
test_vlock (const Baseline *baseline)
{
  if (!flag (baseline->status, "signal") || !field (baseline, "FIXED") ||
      field (baseline, "UNDEF"))
    return not_tested ("needs a signal, and norm=auto");
  return holds (field (baseline, "VLOCK") == 0);
}

static Verdict
test_blue_back (const Baseline *baseline)
{
  Board *board = baseline->board;
  g_autofree gchar *old = board_get (board, "no-signal");
  gdouble mean_cb;

  if (!baseline->locked || !baseline->counts.frames.buffers ||
      baseline->counts.mean_cb < 0)
    return not_tested ("needs a signal, and Y'CbCr frames");
  if (baseline->counts.mean_cb > BLUE_CB)
    return not_tested ("needs a picture that is not blue");
  board_set (board, "no-signal", "blue");
  board_run (board, KILLER_TIME);
  mean_cb = board_get_counts (board).mean_cb;
  board_set (board, "no-signal", old);
  return board->stopped ? not_tested ("the pipeline stopped")
                        : holds (mean_cb <= BLUE_CB);
}

static Verdict
test_color_killer (const Baseline *baseline)
{
  const gchar *norm = baseline->norm;
  gboolean is_358 = g_str_equal (norm, "ntsc") ||
      g_str_equal (norm, "ntsc-j") || g_str_equal (norm, "pal-m");
  const gchar *wrong = is_358 ? "ntsc-443" : "ntsc";
  g_autoptr (GstStructure) status = NULL;

  if (!baseline->locked || flag (baseline->status, "monochrome") ||
      !property_is (baseline, "color-killer", "true"))
    return not_tested ("needs a colour signal, and the colour killer");
  if (has_625_lines (norm))
    wrong = g_str_equal (norm, "pal") ? "pal-nc" : "pal";
  status = try_setting (baseline->board, "norm", wrong, KILLER_TIME);
  return status ? holds (flag (status, "monochrome"))
                : not_tested ("the pipeline stopped");
}

/* With the AGC on, an ordinary signal does not overflow. */
static Verdict
test_peak_white (const Baseline *baseline)
{
  if (!baseline->locked || !field (baseline, "AGC"))
    return not_tested ("needs a signal, and the AGC");
  return holds (!field (baseline, "PKWHITE"));
}

static Verdict
test_scaler (const Baseline *baseline)
{
  const Counts *counts = &baseline->counts;
  guint expected = counts->port.buffers >> field (baseline, "FRMRT");

  if (property_is (baseline, "size", "601") || !field (baseline, "FRMRT"))
    return not_tested ("add size=qvga&registers=r,FRMRT=1 to the URI");
  if (!baseline->locked || !baseline->board->parser || !expected)
    return not_tested ("needs a signal, and bytes from a byte port");
  /* A black frame in place of each one that is left out would double them. */
  return holds (
      counts->frames.buffers - counts->damaged_frames > expected / 2 &&
      counts->frames.buffers < expected * 3 / 2);
}

static Verdict
test_progressive (const Baseline *baseline)
{
  g_autoptr (GstCaps) caps = board_get_frame_caps (baseline->board);
  const gchar *mode;

  if (field (baseline, "SELSRC") != 2 || !field (baseline, "AUTODET") ||
      !flag (baseline->status, "signal") || !baseline->board->parser || !caps)
    return not_tested ("needs a component signal, norm=auto and a byte port");
  mode = gst_structure_get_string (
      gst_caps_get_structure (caps, 0), "interlace-mode");
  return holds (
      field (baseline, "ST_VSCF") == (g_strcmp0 (mode, "progressive") == 0));
}

static Verdict
test_detection_flags (const Baseline *baseline)
{
  if (!flag (baseline->status, "vertical-lock") || !field (baseline, "AUTODET"))
    return not_tested ("needs a signal, and norm=auto");
  return holds (field (baseline, "FIXED") && !field (baseline, "UNDEF"));
}

static Verdict
test_switch (const Baseline *baseline)
{
  g_autoptr (GstStructure) status = NULL;

  if (property_is (baseline, "switch-spi-device", "") &&
      property_is (baseline, "switch-select-gpios", ""))
    return not_tested ("the board has no such switch");
  if (!baseline->locked)
    return not_tested (NEEDS_LOCK);
  status = try_setting (baseline->board, "switch-input", "0", LOCK_TIME);
  return status ? holds (!flag (status, "signal"))
                : not_tested ("the pipeline stopped");
}

static const struct
{
  const gchar *chip; /* NULL for all */
  const gchar *text;
  Verdict (*test) (const Baseline *baseline);
  const gchar *by_eye; /* what to do where there is no test */
} assumptions[] = {
  { NULL,
      "A chip that is set to the wrong number of lines reports a signal "
      "without vertical lock",
      test_wrong_line_count },
  { NULL,
      "Reading beyond a chip's registers is harmless, and does not give "
      "another chip's ID",
      test_identification },
  { NULL, "A request clears its flag, and a flag rises only for a new word",
      test_word_flags },
  { "AK8851", "VLOCK is 0 when locked", test_vlock },
  { "AK8851", "BLUEBACK acts only without a signal", test_blue_back },
  { "AK8851", "Brightness and hue are neutral at 0x00", NULL,
      "send a picture of colour bars" },
  { "AK8856", "The colour killer trips on a wrong subcarrier within 240 ms",
      test_color_killer },
  { "AK8856", "Setup reaches the output", NULL,
      "send a picture of NTSC colour bars with setup" },
  { "AK8856", "PKWHITE is 1 on overflow", test_peak_white },
  { "AK8856",
      "Scaled sizes have V=0 on their rows only, and frames left out at a "
      "reduced rate have V=1 throughout",
      test_scaler },
  { "AK8858", "CSSL and CSCL are bits 1 and 2 of register 0x03", NULL,
      "send pictures of component colour bars with and without each" },
  { "AK8858", "On a component input, ST_VSCF=1 means progressive",
      test_progressive },
  { "AK8859", "Bits 7 and 6 of register 0x18 mean \"detected\" and \"unknown\"",
      test_detection_flags },
  { NULL,
      "A 3-wire or parallel selection has arrived, since neither can be read "
      "back",
      test_switch },
};

static void
print_verdict (const gchar *text, Verdict verdict, gboolean simulated)
{
  static const gchar *const words[][3] = {
    { "not tested", "confirmed", "CONTRADICTED" },
    { "not tested", "simulated", "CONTRADICTED" },
  };

  g_print ("  %-13s %s\n", words[simulated][verdict.outcome], text);
  if (verdict.reason)
    g_print ("  %-13s (%s)\n", "", verdict.reason);
}

void
print_assumptions (Board *board)
{
  g_autoptr (GstStructure) status = board_get_status (board);
  g_autoptr (GstStructure) registers = board_get_registers (board);
  const gchar *norm = gst_structure_get_string (status, "norm");
  Baseline baseline = { board, status, registers, board_get_counts (board),
    norm, flag (status, "vertical-lock") && !g_str_equal (norm, "none") };
  gboolean simulated = property_is (&baseline, "simulate", "true");

  if (!registers) {
    g_print ("  Nothing can be tested without a chip that answers.\n");
    return;
  }
  if (simulated) {
    g_print ("  The simulated board shares these assumptions, and so confirms "
             "none.\n");
    /* The test card would otherwise follow each change of norm. */
    if (baseline.locked && property_is (&baseline, "simulate-norm", "auto"))
      board_set (board, "simulate-norm", norm);
  }
  for (gsize i = 0; i < G_N_ELEMENTS (assumptions); i++)
    if (!assumptions[i].chip ||
        gst_structure_has_name (registers, assumptions[i].chip))
      print_verdict (assumptions[i].text,
          assumptions[i].test ? assumptions[i].test (&baseline)
                              : not_tested (assumptions[i].by_eye),
          simulated);
}
