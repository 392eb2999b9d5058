/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Every field of every decoder, by the name and at the bits that its datasheet
 * gives it. */

#include "tests/chip/umockdev-rig.h"

static gint
read_field (const gchar *name)
{
  g_autoptr (GstStructure) values = NULL;
  gint value = 0;

  g_object_get (element, "register-values", &values, NULL);
  fail_unless (gst_structure_get_int (values, name, &value), "no %s", name);
  return value;
}

static void
check_value (Chip chip, const Field *field, guint value, guint8 running)
{
  g_autofree gchar *term = g_strdup_printf (" %s=%u ", field->name, value);
  guint mask = (1 << field->width) - 1;
  /* The AK8858's component input brings its own UTONE and VTONE. */
  g_autofree gchar *change =
      g_strdup_printf ("%02X=%02X%s", field->reg->address,
          (running & ~(mask << field->shift)) | value << field->shift,
          g_str_equal (term, " SELSRC=2 ") ? " 15=70 16=9D" : "");
  gboolean reserved = strstr (datasheets[chip].reserved_values, term) != NULL;
  gboolean started;

  rig_fit (chip);
  mock_clear_log ();
  started = rig_start ("norm=ntsc-j registers=\"r,%s=%u\"", field->name, value);
  fail_unless (started != reserved, "%s:%s", datasheets[chip].nick, term);
  if (reserved) {
    g_autofree gchar *writes = mock_events ("*=*");

    rig_await_message (GST_MESSAGE_ERROR, "* cannot be *. It takes *");
    fail_unless_equals_string (writes, "");
  } else {
    rig_await_registers (change);
    fail_unless_equals_int (read_field (field->name) & mask, value);
  }
  rig_stop ();
}

/* Every value of a narrow field, and every bit of a wide one. */
GST_START_TEST (settings_reach_their_bits_unless_reserved)
{
  g_autoptr (GArray) fields = rig_list_fields (__i__);
  guint8 running[256];

  rig_fit (__i__);
  fail_unless (rig_start ("norm=ntsc-j"));
  rig_await_registers ("");
  for (guint reg = 0; reg < sizeof running; reg++)
    running[reg] = mock_i2c_peek (DECODER, reg);
  rig_stop ();

  for (guint i = 0; i < fields->len; i++) {
    const Field *field = &g_array_index (fields, Field, i);
    gboolean wide = field->width > 3;

    if (field->reg->access != 'w')
      continue;
    for (guint value = wide; value < 1u << field->width;
         value += wide ? value : 1)
      check_value (__i__, field, value, running[field->reg->address]);
  }
}
GST_END_TEST

GST_START_TEST (status_is_read_from_its_bits)
{
  g_autoptr (GArray) fields = rig_list_fields (__i__);

  rig_fit (__i__);
  fail_unless (rig_start ("norm=pal"));
  for (guint i = 0; i < fields->len; i++) {
    const Field *field = &g_array_index (fields, Field, i);

    for (guint bit = 0; field->reg->access == 'r' && bit < field->width;
         bit++) {
      mock_i2c_poke (DECODER, field->reg->address, 1 << (field->shift + bit));
      fail_unless_equals_int (read_field (field->name), 1 << bit);
    }
  }
  rig_stop ();
}
GST_END_TEST

void
add_tests (TCase *tcase)
{
  tcase_add_checked_fixture (tcase, mock_set_up, mock_tear_down);
  tcase_add_loop_test (
      tcase, settings_reach_their_bits_unless_reserved, 0, N_CHIPS);
  tcase_add_loop_test (tcase, status_is_read_from_its_bits, 0, N_CHIPS);
}
