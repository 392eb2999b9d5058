/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Output lines through /dev/gpiochipN. */

#include "common/bus/gpiod-compat.h"
#include "common/bus/kernel.h"
#include "common/bus/node.h"

#define CHIP_PREFIX "gpiochip"

typedef struct
{
  AkLine parent;
  gchar *name;
  AkGpiodChip *chip;
  guint offset;
  AkGpiodOutput *output;
} Gpio;

static const AkNodeKind kind = { "GPIO chip",
  "Name one that 'gpiodetect' lists" };

static AkGpiodChip *
open_chip (const gchar *node, GError **error)
{
  g_autofree gchar *path = g_canonicalize_filename (node, "/dev");
  AkGpiodChip *chip = gpiod_chip_open (path);

  /* For a device of another kind, libgpiod 1 says ENOTTY and 2 says ENODEV. */
  if (!chip)
    ak_node_set_error (error, &kind, path, errno == ENODEV ? ENOTTY : errno);
  return chip;
}

/* @place is gpiochipN:offset. */
static gboolean
open_place (Gpio *self, const gchar *place, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (place, ":", 2);
  guint64 offset;

  if (!parts[1] ||
      !g_ascii_string_to_unsigned (
          parts[1], 10, 0, G_MAXUINT16, &offset, NULL)) {
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
        "'%s' is no GPIO line. Give a line's name, or gpiochipN:offset.",
        self->name);
    return FALSE;
  }
  self->offset = offset;
  self->chip = open_chip (parts[0], error);
  return self->chip != NULL;
}

/* Adds each line of the chip that is called @name, as gpiochipN:offset. */
static void
search_chip (
    const gchar *node, const gchar *name, GPtrArray *matches, GError **error)
{
  g_autoptr (AkGpiodChip) chip = open_chip (node, error);

  for (guint offset = 0; chip; offset++) {
    g_auto (AkGpiodInfo) info = { NULL };

    if (!ak_gpiod_get_info (chip, offset, &info))
      break;
    if (g_strcmp0 (info.name, name) == 0)
      g_ptr_array_add (matches, g_strdup_printf ("%s:%u", node, offset));
  }
}

/* @error tells of the first chip that could not be searched. */
static GStrv
search_chips (const gchar *name, GError **error)
{
  g_autoptr (GDir) dev = g_dir_open ("/dev", 0, NULL);
  GPtrArray *matches = g_ptr_array_new ();
  const gchar *node;

  while (dev && (node = g_dir_read_name (dev))) {
    g_autofree gchar *path = g_build_filename ("/dev", node, NULL);

    /* A link, which Raspberry Pi OS has, would show a chip's lines twice. */
    if (g_str_has_prefix (node, CHIP_PREFIX) &&
        !g_file_test (path, G_FILE_TEST_IS_SYMLINK))
      search_chip (node, name, matches, *error ? NULL : error);
  }
  g_ptr_array_add (matches, NULL);
  return (GStrv) g_ptr_array_free (matches, FALSE);
}

/* Returns the gpiochipN:offset of the line called @name. The kernel does not
 * keep names unique, and a guess might drive the wrong pin. */
static gchar *
locate (const gchar *name, GError **error)
{
  g_autoptr (GError) unsearched = NULL;
  g_auto (GStrv) matches = search_chips (name, &unsearched);

  if (matches[0] && !matches[1])
    return g_strdup (matches[0]);

  if (matches[0])
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_SETTINGS,
        "Both %s and %s are called '%s'. Give the one you mean in that form.",
        matches[0], matches[1], name);
  else if (unsearched)
    g_propagate_prefixed_error (error, g_steal_pointer (&unsearched),
        "Cannot look for the GPIO line '%s'. ", name);
  else
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
        "No GPIO line is called '%s'. Give a name that 'gpioinfo' lists, or "
        "gpiochipN:offset.",
        name);
  return NULL;
}

static gboolean
find (Gpio *self, GError **error)
{
  gboolean is_place = g_str_has_prefix (self->name, CHIP_PREFIX) ||
      g_str_has_prefix (self->name, "/dev/");
  g_autofree gchar *place =
      is_place ? g_strdup (self->name) : locate (self->name, error);

  return place && open_place (self, place, error);
}

static gboolean
request (Gpio *self, gboolean high, GError **error)
{
  g_auto (AkGpiodInfo) info = { NULL };

  if (ak_gpiod_get_info (self->chip, self->offset, &info)) {
    self->output = ak_gpiod_request (self->chip, self->offset, high);
  } else if (errno == EINVAL) {
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_NOT_FOUND,
        "The GPIO line '%s' does not exist. Give an offset that 'gpioinfo' "
        "lists.",
        self->name);
    return FALSE;
  }
  if (self->output)
    return TRUE;

  if (errno == EBUSY)
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_BUSY,
        "The GPIO line '%s' is in use by '%s'. Free it there, or leave it out "
        "here.",
        self->name, info.consumer ? info.consumer : "the kernel");
  else
    g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
        "Cannot make the GPIO line '%s' an output: %s. Check its pin's "
        "function in the device tree.",
        self->name, g_strerror (errno));
  return FALSE;
}

static gboolean
gpio_set (AkLine *line, gboolean high, GError **error)
{
  Gpio *self = (Gpio *) line;

  if (ak_gpiod_set (self->output, high))
    return TRUE;

  g_set_error (error, AK_BUS_ERROR, AK_BUS_ERROR_IO,
      "Cannot set the GPIO line '%s': %s. See the kernel's log for its chip.",
      self->name, g_strerror (errno));
  return FALSE;
}

static void
gpio_free (AkLine *line)
{
  Gpio *self = (Gpio *) line;

  g_clear_pointer (&self->output, ak_gpiod_release);
  g_clear_pointer (&self->chip, gpiod_chip_close);
  g_free (self->name);
  g_free (self);
}

AkLine *
ak_gpio_open (AkBus *bus, const gchar *name, gboolean high, GError **error)
{
  static const AkLineOps ops = { gpio_set, gpio_free };
  Gpio *self = g_new (Gpio, 1);

  *self = (Gpio){ { &ops }, g_strdup (name) };
  if (find (self, error) && request (self, high, error))
    return &self->parent;

  gpio_free (&self->parent);
  return NULL;
}
