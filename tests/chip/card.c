/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the test card looks like, and what it says. */

#include "tests/chip/card.h"

#define TOLERANCE 2

gint
card_sample (Rig *rig, guint component, gdouble x, gdouble y)
{
  const GstVideoInfo *info = &rig->info;
  gsize column = x * GST_VIDEO_INFO_COMP_WIDTH (info, component);
  gsize row = y * GST_VIDEO_INFO_COMP_HEIGHT (info, component);
  guint8 value = 0;

  gst_buffer_extract (rig->frame,
      GST_VIDEO_INFO_COMP_OFFSET (info, component) +
          row * GST_VIDEO_INFO_COMP_STRIDE (info, component) +
          column * GST_VIDEO_INFO_COMP_PSTRIDE (info, component),
      &value, 1);
  return value;
}

void
assert_bar (Rig *rig, Bar bar, gint first, gint second, gint third)
{
  const gint wanted[] = { first, second, third };

  for (guint i = 0; i < 3; i++) {
    gint found = card_sample (rig, i, (bar + 0.5) / N_BARS, 0.3);

    fail_unless (ABS (found - wanted[i]) <= TOLERANCE,
        "component %u of bar %d is %d, not %d", i, bar, found, wanted[i]);
  }
}

void
assert_bars (Rig *rig)
{
  for (Bar bar = WHITE; bar < N_BARS; bar++) {
    gdouble level = bar == WHITE ? 1 : 0.75;
    gdouble r = level * !(bar & 2), g = level * !(bar & 4),
            b = level * !(bar & 1), y = 0.299 * r + 0.587 * g + 0.114 * b;

    if (GST_VIDEO_INFO_IS_RGB (&rig->info))
      assert_bar (rig, bar, 16.5 + 219 * r, 16.5 + 219 * g, 16.5 + 219 * b);
    else
      assert_bar (rig, bar, 16.5 + 219 * y, 128.5 + 224 * (b - y) / 1.772,
          128.5 + 224 * (r - y) / 1.402);
  }
}

static gboolean
is_white (Rig *rig, gdouble x, gdouble eighths)
{
  return card_sample (rig, 0, x / 720, eighths / 8) > 128;
}

gint
card_number (Rig *rig)
{
  for (gint number = 0; number < CARD_PERIOD; number++)
    if (is_white (rig, 8 * number + 5, 6.5))
      return number;
  return NONE;
}

/* They are 24 samples wide, and as far apart. */
static gint
count_squares (Rig *rig, gint first, gint step)
{
  gint n = 0;

  while (n < 7 && is_white (rig, first + n * step, 7.5))
    n++;
  return n;
}

gint
card_pin (Rig *rig)
{
  return count_squares (rig, 36, 48);
}

gint
card_switch_input (Rig *rig)
{
  return count_squares (rig, 720 - 36, -48);
}

gint
card_pair (guint field, guint number)
{
  /* Resume loading, erase the hidden memory, row 15, the text, and swap. */
  static const gchar *const scripts[2][2] = {
    { "\024 \024 \024.\024.\024r\024rAKDEC TEST CARD.\024/\024/",
        "\024 \024 \024.\024.\024r\024rCAPTIONS ON LINE 21.\024/\024/" },
    { "\025 \025 \025.\025.\024r\024rSECOND FIELD\025/\025/",
        "\025 \025 \025.\025.\024r\024rCAPTIONS ON LINE 284\025/\025/" },
  };
  const gchar *script = scripts[field][number % CARD_PERIOD / 40];
  gsize at = number % 40 * 2;
  gint pair = 0;

  for (guint i = 0; i < 2; i++) {
    guint character = at < strlen (script) ? script[at + i] : 0;

    pair |= (character | (__builtin_parity (character) ? 0 : 0x80)) << 8 * i;
  }
  return pair;
}
